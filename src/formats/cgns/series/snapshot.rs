//! A base at one time, sorted into what belongs to the step and what to the mesh.

use std::collections::{BTreeMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::base::error::{Result, error};
use crate::formats::cgns::document::{Content, Document, ROOT, Record, Storage};
use crate::formats::cgns::standard::boundary_types::FAMILY_NOTE;
use crate::formats::cgns::zone::FIELD_HOLDERS;
use crate::mesh::CellType;

/// The series keeps its own.
const TIMELINE: [&str; 3] = ["BaseIterativeData_t", "ZoneIterativeData_t", "SimulationType_t"];

/// Beside its fields, these nodes of a zone belong to a step.
const CHANGING: [&str; 3] = ["RigidGridMotion_t", "ArbitraryGridMotion_t", "IntegralData_t"];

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
    // Releases differ in which of these two nodes names a wall's family.
    let names = children.iter().map(|&child| document.records[child].name.as_str());
    names.for_each(|name| if name == FAMILY_NOTE { "FamilyName" } else { name }.hash(state));
    content.with_reader(document, |reader| {
        reader.in_pieces(0..content.len(), |_, bytes| {
            state.write(bytes);
            Ok(())
        })
    })?;
    children.iter().try_for_each(|&child| hash_below(document, child, state))
}

/// Without `offsets`, each row comes after its length. It stops at a row that does not fit.
fn sort_each_row(mut values: &mut [i64], offsets: Option<&[i64]>) {
    let mut lengths = offsets.map(|offsets| offsets.windows(2).map(|ends| ends[1].saturating_sub(ends[0])));
    while let Some(&first) = values.first() {
        let (skipped, length) = lengths.as_mut().map_or((1, Some(first)), |lengths| (0, lengths.next()));
        let length = length.and_then(|length| usize::try_from(length).ok());
        let Some((row, rest)) = length.and_then(|length| values[skipped..].split_at_mut_checked(length))
        else {
            return;
        };
        row.sort_unstable();
        values = rest;
    }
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
        let (label, is_in_zone) =
            (self.label(index), self.label(self.source.records[index].parent) == "Zone_t");
        (is_in_zone && CHANGING.contains(&label))
            || (FIELD_HOLDERS.contains(&label) && (has_values || label != "ZoneSubRegion_t"))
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
        self.source.read::<i64>(zone)?.hash(&mut state);
        for section in sections {
            self.hash_section(section, &mut state)?;
        }
        Ok(Fingerprint { cells: state.finish(), grid: hash_of(self.source, self.grid(zone))? })
    }

    /// A face may start at any corner, and a polyhedron list its faces in any order, as in a mesh that was read back.
    fn hash_section(&self, section: usize, state: &mut DefaultHasher) -> Result<()> {
        let source = self.source;
        let [range, connectivity, offsets, parents] =
            ["ElementRange", "ElementConnectivity", "ElementStartOffset", "ParentElements"]
                .map(|name| source.child(section, name));
        let code = source.read::<i32>(section)?.first().copied();
        (code, hash_of(source, [range, offsets, parents].into_iter().flatten())?).hash(state);
        let Some(connectivity) = connectivity else { return Ok(()) };
        match code.and_then(CellType::from_code) {
            Some(face_type @ (CellType::TRI_3 | CellType::QUAD_4)) => {
                let corners = face_type.node_count().unwrap_or(1);
                for face in source.read::<i32>(connectivity)?.chunks_exact_mut(corners) {
                    let lowest = (0..corners).min_by_key(|&at| face[at]).unwrap_or(0);
                    face.rotate_left(lowest);
                    face.hash(state);
                }
            }
            Some(CellType::POLYHEDRON) => {
                let mut faces = source.read::<i64>(connectivity)?;
                let offsets = offsets.map(|offsets| source.read::<i64>(offsets)).transpose()?;
                sort_each_row(&mut faces, offsets.as_deref());
                faces.hash(state);
            }
            _ => hash_below(source, connectivity, state)?,
        }
        Ok(())
    }

    /// By name, the other children of the base or a zone that are written once.
    pub fn settings(&self, parent: usize) -> Result<BTreeMap<String, u64>> {
        let is_setting = |&child: &usize| {
            self.is_of_mesh(child)
                && !["Zone_t", "Elements_t"].contains(&self.label(child))
                && self.grid(parent) != Some(child)
        };
        let children = self.source.records[parent].children.iter().copied().filter(is_setting);
        children
            .map(|child| {
                Ok((self.source.records[child].name.as_str().to_owned(), hash_of(self.source, [child])?))
            })
            .collect()
    }

    /// Whether the base has several steps of its own, which would all end up in one.
    pub fn has_steps(&self) -> bool {
        let steps = self.source.first_labelled(self.base, "BaseIterativeData_t");
        steps
            .and_then(|steps| self.source.read::<i64>(steps).ok()?.first().copied())
            .is_some_and(|count| count > 1)
    }

    pub fn mesh_file(&self) -> Result<Document<'s>> {
        self.selection(&|index| self.is_of_mesh(index))
    }

    pub fn step_file(&self, moved_zones: &HashSet<usize>) -> Result<Document<'s>> {
        let has_moved = |index: usize| {
            let zone = self.source.records[index].parent;
            self.grid(zone) == Some(index) && moved_zones.contains(&zone)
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
