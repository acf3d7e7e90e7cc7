//! Boundary conditions, sub-regions and sections, as patches, regions and node sets. Equal names merge.

use std::collections::{HashMap, HashSet};

use super::Assembly;
use super::group::Element;
use super::part::{FaceSet, Members, Part, ZoneGrid};
use super::sections::Sections;
use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::cgns::options::FAMILIES;
use crate::formats::cgns::standard::boundary_types::{is_special, kind_of};
use crate::formats::cgns::standard::elements::is_plain_section_name;
use crate::formats::cgns::standard::index_space::{GridLocation, PointSet};
use crate::formats::cgns::zone::salvage::or_skip;
use crate::formats::cgns::zone::{Boundary, type_of_family};
use crate::mesh::{Label, Listed, Lists, NO_FACE, Name, PatchKind};
use crate::topology::{direction, reverse_loop, sorted_keys};

/// Sets by name, in the order in which the names came.
pub struct Named<T> {
    pub sets: Vec<(Label, T)>,
    index: HashMap<String, usize>,
}

impl<T> Default for Named<T> {
    fn default() -> Self {
        Self { sets: Vec::new(), index: HashMap::new() }
    }
}

/// Sets of one name and different types or families stay apart, so that no face changes either.
pub fn merging_key(label: &Label) -> String {
    [&label.name, &label.type_name, &label.family].map(Name::as_str).join("/")
}

impl<T: Default> Named<T> {
    pub fn entry(&mut self, label: &Label) -> &mut T {
        let at = *self.index.entry(merging_key(label)).or_insert(self.sets.len());
        if at == self.sets.len() {
            self.sets.push((label.clone(), T::default()));
        }
        &mut self.sets[at].1
    }
}

#[derive(Default)]
pub struct GatheredSets {
    patches: Named<FaceSet>,
    regions: Named<Vec<i32>>,
    pub node_sets: Named<Vec<i32>>,
    /// Boundary conditions on vertices, whose faces are still to be found.
    pub on_vertices: Vec<(Label, Vec<i32>)>,
}

pub fn plain(name: &str) -> Label {
    Label::new(name, 0, PatchKind::Unspecified)
}

fn label_of(boundary: &Boundary, job: &Job) -> Label {
    let takes_its_family = job.flag(&FAMILIES) && !boundary.family().is_empty();
    let (name, id) =
        if takes_its_family { (boundary.family(), None) } else { (boundary.name(), boundary.ordinal) };
    Label {
        family: boundary.family.clone(),
        ..typed(name, boundary.type_name(), boundary.kind, id.unwrap_or(0))
    }
}

/// A zone's boundary conditions and then its sub-regions, each with its label and whether it is of the former.
pub fn labelled_sets<'p>(part: &'p Part, job: &Job) -> impl Iterator<Item = (&'p Boundary, Label, bool)> {
    let subsets = part.zone.subsets.iter().map(|subset| {
        let (type_name, id) = (subset.family.clone(), subset.ordinal.unwrap_or(0));
        (subset, Label { type_name, id, ..plain(subset.name()) }, false)
    });
    part.zone.boundaries.iter().map(|boundary| (boundary, label_of(boundary, job), true)).chain(subsets)
}

fn typed(name: &str, type_name: &str, kind: PatchKind, id: i64) -> Label {
    Label {
        type_name: Name::new(type_name),
        has_special_type: is_special(type_name),
        ..Label::new(name, id, kind)
    }
}

impl GatheredSets {
    pub fn collect(assembly: &Assembly, job: &Job) -> Result<Self> {
        let mut sets = Self::default();
        for part in &assembly.parts {
            // A zone that is alone says nothing that its sections do not.
            if assembly.parts.len() > 1 || part.zone.size.is_structured {
                let (label, first) = (
                    Label { type_name: part.zone.family.clone(), ..plain(part.zone.name()) },
                    part.first_cell as i32,
                );
                memory::absorb(
                    sets.regions.entry(&label),
                    memory::collect(first..first + part.cell_count() as i32)?,
                )?;
            }
            let (mut used, mut on_vertices) = (HashSet::new(), Vec::new());
            for (set, label, is_boundary) in labelled_sets(part, job) {
                let path = || format!("{:?} of {}", set.name, part.node.path());
                let Some(mut members) = or_skip(part.spanned_by(&reinterpreted(part, set)), path, job)?
                else {
                    continue;
                };
                used.extend(members.groups.iter().copied());
                if is_boundary && set.points.location == GridLocation::Vertex && !members.nodes.is_empty() {
                    on_vertices.push((label.clone(), std::mem::take(&mut members.nodes)));
                }
                sets.add(&label, members)?;
            }
            if let ZoneGrid::Unstructured(sections) = &part.grid {
                let others = part
                    .zone
                    .fields
                    .iter()
                    .filter_map(|field| field.points.as_ref())
                    .chain(part.zone.connections.iter().map(|connection| &connection.points));
                let elements = others
                    .filter(|points| points.location != GridLocation::Vertex)
                    .flat_map(|points| &points.indices);
                used.extend(elements.filter_map(|&index| Some(sections.locate(i64::from(index) + 1)?.0)));
                sets.add_sections(assembly, (part, sections), &used, &mut on_vertices)?;
            }
            sets.on_vertices.extend(on_vertices);
        }
        Ok(sets)
    }

    fn add(&mut self, label: &Label, members: Members) -> Result<()> {
        if members.faces.len() > 0 {
            self.patches.entry(label).append(&members.faces)?;
        }
        if !members.cells.is_empty() {
            memory::absorb(self.regions.entry(label), members.cells)?;
        }
        if !members.nodes.is_empty() {
            memory::append(self.node_sets.entry(&plain(label.name.as_str())), &members.nodes)?;
        }
        Ok(())
    }

    /// Sections of cells are regions. One of faces that nothing refers to gives its faces to the boundary
    /// condition that lists exactly its nodes, or else is a patch of its own.
    fn add_sections(
        &mut self,
        assembly: &Assembly,
        (part, sections): (&Part, &Sections),
        used: &HashSet<usize>,
        on_vertices: &mut Vec<(Label, Vec<i32>)>,
    ) -> Result<()> {
        let with_cells = sections.groups.iter().filter(|group| group.cells().next().is_some()).count();
        on_vertices.iter_mut().for_each(|(_, nodes)| sort_distinct(nodes));
        let interior = interior_by_name(assembly, part, sections);
        let mut lists_by_node = Vec::new();
        for (list, (_, nodes)) in on_vertices.iter().enumerate() {
            nodes.iter().try_for_each(|&node| memory::push(&mut lists_by_node, (node, list)))?;
        }
        lists_by_node.sort_unstable();
        for (at, group) in sections.groups.iter().enumerate() {
            let name = group.section.node.name();
            if group.cells().next().is_some() {
                let label = Label { type_name: part.zone.family.clone(), ..plain(name) };
                if !is_plain_section_name(name) && (with_cells > 1 || assembly.parts.len() == 1) {
                    memory::absorb(self.regions.entry(&label), group.cells_from(part.first_cell as i32)?)?;
                }
                continue;
            }
            let is_inner =
                || group.parents().is_ok_and(|parents| parents.iter().any(|pair| !pair.contains(&0)));
            if used.contains(&at) || is_plain_section_name(name) || interior.contains(&at) || is_inner() {
                continue;
            }
            let members = part.group_members(sections, at)?;
            if members.faces.entries.iter().any(|&entry| assembly.is_interior(entry)) {
                continue;
            }
            // A high-order face lists more than its corners.
            let mut nodes = memory::collect(
                group.section.rows.values().iter().map(|node| node + part.first_node as i32),
            )?;
            sort_distinct(&mut nodes);
            let first = nodes.first().copied().unwrap_or(-1);
            let at_first = lists_by_node[lists_by_node.partition_point(|&(node, _)| node < first)..].iter();
            let mut lists = at_first.take_while(|&&(node, _)| node == first).map(|&(_, list)| list);
            // In a mesh one cell thick the flat sides list every node, which says nothing about a section.
            let holds_it = |(label, listed): &(Label, Vec<i32>)| {
                let is_namesake = || label.name.as_str().to_lowercase().contains(&name.to_lowercase());
                (listed.len() < part.node_count() || is_namesake())
                    && nodes.iter().all(|node| listed.binary_search(node).is_ok())
            };
            if let Some(exact) = lists.clone().find(|&list| on_vertices[list].1 == nodes) {
                on_vertices[exact].1.clear();
                self.add(&on_vertices[exact].0, members)?;
            } else if !lists.any(|list| holds_it(&on_vertices[list])) && !assembly.lies_on_a_join(&nodes)? {
                // A family of the section's name may have its type.
                let word = type_of_family(part.node, name).unwrap_or_default();
                self.add(&typed(name, &word, kind_of(&word), 0), members)?;
            }
        }
        on_vertices.retain(|(_, nodes)| !nodes.is_empty());
        Ok(())
    }

    /// Gives the draft the patches and regions that are complete.
    pub fn hand_over(&mut self, assembly: &mut Assembly) -> Result<()> {
        for (label, mut faces) in std::mem::take(&mut self.patches.sets) {
            assembly.merged.renumber(faces.loops.values_mut());
            let listed = match faces.entries.contains(&NO_FACE) {
                true => Listed::Nodes(once_on_joins(faces, label.kind, assembly)?),
                false => {
                    let mut seen = HashSet::new();
                    let ids =
                        faces.entries.iter().map(|&entry| assembly.face_places.place_of(entry as usize));
                    Listed::Faces(memory::collect(
                        ids.filter(|&face| assembly.merged.is_empty() || seen.insert(face)),
                    )?)
                }
            };
            assembly.draft.add_patch(label, listed)?;
        }
        for (label, cells) in std::mem::take(&mut self.regions.sets) {
            assembly.draft.add_region(label, cells)?;
        }
        Ok(())
    }

    /// Their nodes have not been joined yet.
    pub fn add_node_sets(self, assembly: &mut Assembly) -> Result<()> {
        for (label, mut nodes) in self.node_sets.sets {
            assembly.merged.renumber(&mut nodes);
            let mut seen = HashSet::new();
            nodes.retain(|&node| seen.insert(node));
            assembly.draft.add_node_set(label.name.as_str(), nodes)?;
        }
        Ok(())
    }
}

pub fn sort_distinct(ids: &mut Vec<i32>) {
    ids.sort_unstable();
    ids.dedup();
}

/// The groups that are named as inner faces, and whose first face does lie between two cells.
fn interior_by_name(assembly: &Assembly, part: &Part, sections: &Sections) -> HashSet<usize> {
    let mut by_corner = HashMap::<i32, Vec<(usize, Vec<i32>, usize)>>::new();
    for (at, group) in sections.groups.iter().enumerate() {
        let is_named_so = group.section.node.name().to_lowercase().contains("interior");
        if let (true, Element::Face(corners, _)) = (is_named_so, sections.element((at, 0))) {
            let mut corners = Vec::from_iter(corners.iter().map(|node| node + part.first_node as i32));
            assembly.merged.renumber(&mut corners);
            by_corner.entry(corners[0]).or_default().push((at, corners, 0));
        }
    }
    let count = if by_corner.is_empty() { 0 } else { part.cell_count() };
    for nodes in
        (part.first_cell..part.first_cell + count).map(|cell| assembly.draft.mesh().cells.nodes.row(cell))
    {
        for node in nodes {
            for (_, corners, cells) in by_corner.get_mut(node).into_iter().flatten() {
                *cells += usize::from(corners.iter().all(|corner| nodes.contains(corner)));
            }
        }
    }
    by_corner.into_values().flatten().filter(|&(.., cells)| cells > 1).map(|(at, ..)| at).collect()
}

/// The places in `ZoneCells::faces` of those that a wall lists.
pub fn wall_entries(parts: &[Part]) -> HashSet<i32> {
    let mut entries = HashSet::new();
    for part in parts {
        let walls = part.zone.boundaries.iter().filter(|boundary| boundary.kind == PatchKind::Wall);
        // `collect` reports those that are malformed.
        let members = walls.filter_map(|wall| part.members(&reinterpreted(part, wall)).ok());
        entries.extend(members.flat_map(|members| members.faces.entries));
    }
    entries
}

/// Old writers give element numbers as points and no location. They show by passing the last vertex, or by
/// being exactly a section of faces. If the location is stated, that section must have the set's name.
pub fn reinterpreted(part: &Part, set: &Boundary) -> PointSet {
    let points = &set.points;
    let (ZoneGrid::Unstructured(sections), Some([low, high])) = (&part.grid, points.bounds()) else {
        return points.clone();
    };
    let group = sections.locate(low[0] + 1).map(|(group, _)| &sections.groups[group]);
    let is_a_section = group.filter(|_| points.is_range || points.len() > 2).is_some_and(|group| {
        group.dimension + 1 == sections.dimension
            && group.section.numbers == (low[0] + 1..high[0] + 2)
            && points.len() == group.len()
            && (!set.states_its_location || group.section.node.name() == set.name())
    });
    let means_elements = points.location == GridLocation::Vertex
        && sections.dimension > 1
        && (is_a_section || high[0] >= part.node_count() as i64);
    PointSet {
        location: if means_elements { GridLocation::FaceCenter } else { points.location },
        ..points.clone()
    }
}

/// A face on a join that both zones list would become a thin wall. Unless it is a wall, it stays one face.
fn once_on_joins(mut faces: FaceSet, kind: PatchKind, assembly: &Assembly) -> Result<Lists> {
    if assembly.merged.is_empty() || kind == PatchKind::Wall {
        return Ok(faces.loops);
    }
    let on_joins = memory::collect(
        (0..faces.len()).filter(|&row| assembly.merged.are_all_shared(faces.loops.row(row))),
    )?;
    let (keys, order) = sorted_keys(&faces.loops.select(on_joins.iter().copied())?)?;
    let repeats: HashSet<_> = order
        .windows(2)
        .filter(|pair| keys.row(pair[0]) == keys.row(pair[1]))
        .map(|pair| on_joins[pair[1]])
        .collect();
    for row in on_joins {
        if !direction(faces.loops.row(row)) {
            reverse_loop(faces.loops.row_mut(row));
        }
    }
    faces.loops.select((0..faces.len()).filter(|row| !repeats.contains(row)))
}
