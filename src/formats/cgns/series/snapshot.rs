//! A base at one time, sorted into what belongs to the step and what to the mesh.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::error::{Result, error};
use crate::formats::cgns::tree::{Content, Document, ROOT, Record, Storage};
use crate::formats::cgns::zone::FIELD_HOLDERS;

/// The series keeps its own.
const TIMELINE: [&str; 3] = ["BaseIterativeData_t", "ZoneIterativeData_t", "SimulationType_t"];

pub struct Snapshot<'s> {
    pub source: &'s Document<'s>,
    pub base: usize,
    pub zones: Vec<usize>,
}

/// What tells whether a later step has the same zone: its sizes and elements, and its coordinates.
#[derive(Clone, Copy, PartialEq)]
pub struct Fingerprint {
    pub cells: u64,
    pub grid: u64,
}

fn hash_below(document: &Document, index: usize, state: &mut DefaultHasher) -> Result<()> {
    let Record { content, children, .. } = &document.records[index];
    (content.data_type as i32, &content.dimensions).hash(state);
    content.with_reader(document, |reader| {
        reader.in_pieces(0..content.len(), |_, bytes| {
            state.write(bytes);
            Ok(())
        })
    })?;
    children.iter().try_for_each(|&child| hash_below(document, child, state))
}

pub fn hash_of(document: &Document, indices: impl IntoIterator<Item = usize>) -> Result<u64> {
    let mut state = DefaultHasher::new();
    indices.into_iter().try_for_each(|index| hash_below(document, index, &mut state))?;
    Ok(state.finish())
}

impl<'s> Snapshot<'s> {
    pub fn of(source: &'s Document<'s>) -> Result<Self> {
        let labelled = |parent: usize, label: &str| {
            Vec::from_iter(
                source.records[parent]
                    .children
                    .iter()
                    .copied()
                    .filter(|&child| source.records[child].label.as_str() == label),
            )
        };
        match labelled(ROOT, "CGNSBase_t")[..] {
            [base] if !labelled(base, "Zone_t").is_empty() => {
                Ok(Self { source, base, zones: labelled(base, "Zone_t") })
            }
            _ => Err(error!(Argument, "a step needs a tree with one base that has zones")),
        }
    }

    pub fn label(&self, index: usize) -> &'s str {
        self.source.records[index].label.as_str()
    }

    pub fn is_of_step(&self, index: usize) -> bool {
        let has_values = self.source.first_labelled(index, "DataArray_t").is_some();
        FIELD_HOLDERS.contains(&self.label(index)) && (has_values || self.label(index) != "ZoneSubRegion_t")
    }

    pub fn is_of_mesh(&self, index: usize) -> bool {
        !self.is_of_step(index) && !TIMELINE.contains(&self.label(index))
    }

    pub fn grid(&self, zone: usize) -> Option<usize> {
        self.source.child(zone, "GridCoordinates")
    }

    pub fn fingerprint(&self, zone: usize) -> Result<Fingerprint> {
        let sections = self.source.records[zone]
            .children
            .iter()
            .copied()
            .filter(|&child| self.label(child) == "Elements_t");
        let mut state = DefaultHasher::new();
        (self.source.read::<i64>(zone)?, hash_of(self.source, sections)?).hash(&mut state);
        Ok(Fingerprint { cells: state.finish(), grid: hash_of(self.source, self.grid(zone))? })
    }

    pub fn mesh_file(&self) -> Result<Document<'s>> {
        self.selection(&|index| self.is_of_mesh(index))
    }

    /// `moved_grids` has a flag for each zone.
    pub fn step_file(&self, moved_grids: &[bool]) -> Result<Document<'s>> {
        let has_moved = |index: usize| {
            let zone = self.source.records[index].parent;
            self.grid(zone) == Some(index) && self.zones.binary_search(&zone).is_ok_and(|at| moved_grids[at])
        };
        let is_frame = |index| {
            ["CGNSLibraryVersion_t", "CGNSBase_t", "Zone_t", "ZoneType_t"].contains(&self.label(index))
        };
        self.selection(&|index| is_frame(index) || self.is_of_step(index) || has_moved(index))
    }

    /// The source with only some of the children of the root, the base and the zones.
    fn selection(&self, is_chosen: &dyn Fn(usize) -> bool) -> Result<Document<'s>> {
        let (mut chosen, mut waiting) = (Document::new(), vec![(ROOT, ROOT)]);
        while let Some((from, to)) = waiting.pop() {
            let is_sorted = ["", "CGNSBase_t", "Zone_t"].contains(&self.label(from)) || from == ROOT;
            for &child in
                self.source.records[from].children.iter().filter(|&&child| !is_sorted || is_chosen(child))
            {
                let Record { name, label, content, .. } = &self.source.records[child];
                let storage = Storage::Elsewhere(self.source, child);
                let content =
                    Content { data_type: content.data_type, dimensions: content.dimensions.clone(), storage };
                waiting.push((child, chosen.push(to, Record::new(name.clone(), label.clone(), content))?));
            }
        }
        Ok(chosen)
    }
}
