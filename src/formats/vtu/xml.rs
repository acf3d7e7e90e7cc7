//! VTK's XML, and the raw bytes after it that hold the arrays.

use std::borrow::Cow;
use std::path::Path;

use bytemuck::Pod;

use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::memory;
use crate::io::{Output, Sink};

const PIECE: usize = 1 << 20;

/// How each of our files starts. No file is deleted that does not.
pub const OUR_MARK: &str = "<?xml version=\"1.0\"?>\n<!-- written by meshferry -->\n";

/// A file's text up to and including the tag of its dataset.
pub fn opening(kind: &str) -> String {
    let order = if cfg!(target_endian = "big") { "BigEndian" } else { "LittleEndian" };
    format!(
        "{OUR_MARK}<VTKFile type=\"{kind}\" version=\"1.0\" byte_order=\"{order}\" header_type=\"UInt64\">\n<{kind}>\n"
    )
}

/// A whole file without arrays.
pub fn enclosed(kind: &str, content: &str) -> String {
    format!("{}{content}</{kind}>\n</VTKFile>\n", opening(kind))
}

pub fn save_text(text: &str, path: &Path, job: &Job) -> Result<()> {
    let mut output = Output::create(path)?;
    output.put(text.as_bytes())?;
    Output::commit([output], job)
}

/// XML cannot hold control characters at all, and VTK needs some name.
pub fn spell(name: &str) -> String {
    let is_barred = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    if name.is_empty() { "_".into() } else { name.replace(is_barred, "_") }
}

/// As the value of an attribute.
pub fn escaped(name: &str) -> String {
    let escape = |letter: char| match letter {
        '&' | '<' | '>' | '"' => format!("&#{};", u32::from(letter)),
        _ => letter.to_string(),
    };
    spell(name).chars().map(escape).collect()
}

pub trait VtkNumber: Pod {
    const NAME: &'static str;
}

macro_rules! numbers {
    ($($number:ty: $name:literal),+) => {$(
        impl VtkNumber for $number {
            const NAME: &'static str = $name;
        }
    )+};
}

numbers!(u8: "UInt8", i32: "Int32", i64: "Int64", f64: "Float64");

trait Bytes {
    fn bytes(&self) -> &[u8];
}

impl<T: VtkNumber> Bytes for Cow<'_, [T]> {
    fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(self)
    }
}

#[derive(Default)]
pub struct VtuFile<'a> {
    /// Each array, after the XML that leads up to its offset.
    arrays: Vec<(String, Box<dyn Bytes + 'a>)>,
    xml: String,
}

impl<'a> VtuFile<'a> {
    pub fn text(&mut self, text: &str) {
        self.xml += text;
    }

    pub fn section(&mut self, tag: &str, fill: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.text(&format!("<{tag}>\n"));
        fill(self).map(|()| self.text(&format!("</{tag}>\n")))
    }

    pub fn number(&mut self, name: &str, value: i64) {
        self.text(&format!(
            "<DataArray type=\"Int64\" Name=\"{}\" NumberOfComponents=\"1\" NumberOfTuples=\"1\" format=\"ascii\">{value}</DataArray>\n",
            escaped(name)
        ));
    }

    pub fn array<T: VtkNumber>(&mut self, name: &str, components: usize, values: Cow<'a, [T]>) -> Result<()> {
        let shape =
            format!(" NumberOfComponents=\"{components}\" NumberOfTuples=\"{}\"", values.len() / components);
        self.append(name, &shape, values)
    }

    /// An array of the cells' structure. meshio cannot use those that have components.
    pub fn list<T: VtkNumber>(&mut self, name: &str, values: Vec<T>) -> Result<()> {
        self.append(name, "", values.into())
    }

    fn append<T: VtkNumber>(&mut self, name: &str, shape: &str, values: Cow<'a, [T]>) -> Result<()> {
        let (kind, name) = (T::NAME, escaped(name));
        self.text(&format!(
            "<DataArray type=\"{kind}\" Name=\"{name}\"{shape} format=\"appended\" offset=\""
        ));
        let before = std::mem::replace(&mut self.xml, "\"/>\n".into());
        memory::push(&mut self.arrays, (before, Box::new(values)))
    }

    /// Counts as `rows` of those that the job expects.
    ///
    /// The last array's bytes come first. meshio goes through the bytes, looks for the first tag with their offset,
    /// and gives that tag another offset. In the usual order, it may later take such a tag for another array's.
    pub fn save(self, path: &Path, rows: usize, job: &Job) -> Result<()> {
        let stored = |array: &dyn Bytes| size_of::<u64>() + array.bytes().len();
        let mut offset: usize = self.arrays.iter().map(|(_, array)| stored(&**array)).sum();
        let (pieces, mut written) = (offset / PIECE + self.arrays.len() + 1, 0);
        let mut output = Output::create(path)?;
        output.put(opening("UnstructuredGrid").as_bytes())?;
        for (before, array) in &self.arrays {
            offset -= stored(&**array);
            output.put(format!("{before}{offset}").as_bytes())?;
        }
        output
            .put(format!("{}</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_", self.xml).as_bytes())?;
        for bytes in self.arrays.iter().rev().map(|(_, array)| array.bytes()) {
            output.put(&(bytes.len() as u64).to_ne_bytes())?;
            for piece in bytes.chunks(PIECE) {
                output.put(piece)?;
                job.wrote_rows(rows / pieces).map(|()| written += rows / pieces)?;
            }
        }
        job.wrote_rows(rows - written)?;
        output.put(b"\n</AppendedData>\n</VTKFile>\n")?;
        Output::commit([output], job)
    }
}
