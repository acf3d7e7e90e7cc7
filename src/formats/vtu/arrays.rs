//! The XML that describes arrays, and the raw bytes after it that hold them.

use std::borrow::Cow;
use std::path::Path;

use bytemuck::Pod;

use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::memory;
use crate::io::{Output, Sink};

const PIECE: usize = 1 << 20;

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
    xml: String,
    arrays: Vec<Box<dyn Bytes + 'a>>,
    offset: usize,
}

/// XML cannot hold control characters at all.
fn escaped(name: &str) -> String {
    let escape = |letter: char| match letter {
        '&' | '<' | '>' | '"' => format!("&#{};", u32::from(letter)),
        _ if letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}') => "_".into(),
        _ => letter.to_string(),
    };
    name.chars().map(escape).collect()
}

impl<'a> VtuFile<'a> {
    pub fn text(&mut self, text: &str) {
        self.xml += text;
    }

    pub fn section(&mut self, tag: &str, fill: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.text(&format!("<{tag}>\n"));
        fill(self).map(|()| self.text(&format!("</{tag}>\n")))
    }

    pub fn array<T: VtkNumber>(&mut self, name: &str, components: usize, values: Cow<'a, [T]>) -> Result<()> {
        let (name, rows) = (escaped(if name.is_empty() { "_" } else { name }), values.len() / components);
        self.text(&format!(
            "<DataArray type=\"{}\" Name=\"{name}\" NumberOfComponents=\"{components}\" NumberOfTuples=\"{rows}\" format=\"appended\" offset=\"{}\"/>\n",
            T::NAME, self.offset
        ));
        self.offset += size_of::<u64>() + values.bytes().len();
        memory::push(&mut self.arrays, Box::new(values))
    }

    pub fn save(self, path: &Path, job: &Job) -> Result<()> {
        let order = if cfg!(target_endian = "big") { "BigEndian" } else { "LittleEndian" };
        job.expect_rows(self.arrays.iter().map(|array| array.bytes().len().div_ceil(PIECE)).sum())?;
        let mut output = Output::create(path)?;
        let start = format!(
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"{order}\" header_type=\"UInt64\">\n\
             <UnstructuredGrid>\n{}</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_",
            self.xml
        );
        output.put(start.as_bytes())?;
        for bytes in self.arrays.iter().map(|array| array.bytes()) {
            output.put(&(bytes.len() as u64).to_ne_bytes())?;
            bytes.chunks(PIECE).try_for_each(|piece| output.put(piece).and_then(|()| job.wrote_rows(1)))?;
        }
        output.put(b"\n</AppendedData>\n</VTKFile>\n")?;
        Output::commit([output], job)
    }
}
