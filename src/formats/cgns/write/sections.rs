//! A mesh's cells and faces as sections, and the element numbers that they get.

use std::sync::Arc;

use super::boundary_style::BoundaryStyle;
use super::layout::{ZoneLayout, index_array};
use super::names::spelt;
use super::ragged::{RaggedRows, SignedFaces, ragged};
use super::stored_faces::{FaceNumbers, FaceSection, number_by_stored};
use crate::base::error::{Result, counted};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::cgns::document::{Content, Data, ROOT};
use crate::formats::cgns::options::{ELEMENTS, VERSION, stamp, types_are_in_families};
use crate::formats::cgns::tree::{STAMP_LABEL, STAMP_NAME};
use crate::formats::common::refuse_cells_beyond_rebuilding;
use crate::formats::contract::{Capacity, Rule};
use crate::mesh::{CellType, Lists, Location, Mesh, NO_CELL, NO_FACE, Renumbering};
use crate::topology::curved_face;

const CELLS_OF_A_FACE_LIST: Capacity = Capacity {
    title: "a list of faces",
    standard_cells: Rule::<CellType>::only("all but lines", |cell_type, _, _| cell_type.dimension() > 1),
    general_cells: Rule::ALL,
    ..Capacity::NOTHING
};

/// Where the mesh's items are in the file.
#[derive(Default)]
pub struct ElementNumbers {
    /// The mesh's cell at each place among the cells.
    pub cell_order: Arc<Renumbering>,
    cell_places: Renumbering,
    first_cell: i64,
    /// The element of each face, or 0. Empty where all faces come first, in order.
    faces: Vec<i64>,
    /// Whether each face's element points against it. Empty where none does.
    pub turned_faces: Vec<bool>,
    /// The elements of each patch.
    pub patches: Vec<Vec<i64>>,
}

impl ElementNumbers {
    pub fn cell(&self, cell: i32) -> i64 {
        self.first_cell + i64::from(self.cell_places.place_of(cell as usize))
    }

    pub fn face(&self, face: i32) -> i64 {
        self.faces.get(face as usize).copied().unwrap_or(i64::from(face) + 1)
    }
}

struct SectionPlanner<'w, 'a> {
    layout: &'w mut ZoneLayout<'a>,
    mesh: &'a Mesh,
    has_offsets: bool,
    next: i64,
    numbers: ElementNumbers,
}

/// VTK shows patches of polygons only with offsets, so `boundary_types=families` brings them unless a version is given.
pub fn new_file_has_offsets(mesh: &Mesh, job: &Job) -> bool {
    let has_polygon_faces = mesh.dimension == 3
        && (job.given(&ELEMENTS).is_some_and(|form| form != "cells")
            || mesh.cell_type_counts().any(|(cell_type, _)| cell_type == CellType::POLYHEDRON));
    stamp(job) >= 4.0 || (has_polygon_faces && types_are_in_families(job) && job.given(&VERSION).is_none())
}

pub fn add_sections<'a>(
    layout: &mut ZoneLayout<'a>,
    mesh: &'a Mesh,
    has_offsets: bool,
    stored_faces: Option<&'a [FaceSection]>,
) -> Result<ElementNumbers> {
    let (job, has_polyhedra) =
        (layout.job, mesh.cell_type_counts().any(|(cell_type, _)| cell_type == CellType::POLYHEDRON));
    let form = job.given(&ELEMENTS).unwrap_or(ELEMENTS.default);
    let mut writer =
        SectionPlanner { layout, mesh, has_offsets, next: 1, numbers: ElementNumbers::default() };
    if form == "cells" && !has_polyhedra {
        writer.add_cells()?;
        match stored_faces.filter(|_| mesh.dimension > 1) {
            Some(sections) => writer.add_stored_faces(sections)?,
            None => writer.add_named_faces()?,
        }
        return Ok(writer.numbers);
    }
    CELLS_OF_A_FACE_LIST.refuse_cell_types(mesh, job)?;
    if form == "faces" || mesh.dimension == 2 {
        refuse_cells_beyond_rebuilding(mesh, "a list of faces")?;
    }
    let standard: usize = mesh
        .cell_type_counts()
        .filter(|(cell_type, _)| cell_type.node_count().is_some())
        .map(|(_, count)| count)
        .sum();
    if form == "cells" && standard > 0 {
        job.warn(format!(
            "wrote {} as polyhedra, since readers take no mix of the two",
            counted(standard, "standard cell")
        ));
    }
    if has_offsets && stamp(job) < 4.0 {
        // The oldest stamp under which libcgns takes offsets.
        writer.layout.document.set(ROOT, STAMP_NAME, STAMP_LABEL, Data::numbers(&[3.4f32])?)?;
    }
    if !has_offsets && mesh.dimension == 3 {
        writer.layout.boundary_style = BoundaryStyle::unseen(mesh);
        if types_are_in_families(job) && !mesh.patches.is_empty() {
            job.remark(
                "ignored boundary_types, since VTK shows no patch of polygons under a stamp before 3.4"
                    .into(),
            );
        }
    }
    writer.add_all_faces(form != "faces", form != "cells").map(|()| writer.numbers)
}

impl<'a> SectionPlanner<'_, 'a> {
    fn section(
        &mut self,
        name: &str,
        cell_type: CellType,
        count: usize,
        connectivity: Content<'a>,
    ) -> Result<usize> {
        let (zone, first) = (self.layout.zone, self.next);
        self.next += count as i64;
        let section = self.layout.add_near(
            zone,
            name,
            "Elements_t",
            Data::numbers(&[i32::from(cell_type.code()), 0])?,
        )?;
        let range = index_array(&[2], self.next as usize - 1, move |end| first + (end * (count - 1)) as i64);
        self.layout.document.add(section, "ElementRange", "IndexRange_t", range)?;
        self.layout.document.add(section, "ElementConnectivity", "DataArray_t", connectivity).map(|_| section)
    }

    fn fixed_section(
        &mut self,
        name: &str,
        cell_type: CellType,
        nodes: impl AsRef<[i32]> + Send + Sync + 'a,
    ) -> Result<usize> {
        let len = nodes.as_ref().len();
        self.section(
            name,
            cell_type,
            len / cell_type.node_count().unwrap_or(1),
            Content::counted_from_one(nodes),
        )
    }

    fn ragged_section(
        &mut self,
        name: &str,
        cell_type: CellType,
        rows: impl RaggedRows + 'a,
    ) -> Result<usize> {
        let (count, len, rows) = (rows.count(), rows.start(rows.count()), Arc::new(rows));
        let section = self.section(
            name,
            cell_type,
            count,
            ragged(rows.clone(), self.has_offsets, if self.has_offsets { len } else { 0 }),
        )?;
        if self.has_offsets {
            let offsets = index_array(&[count + 1], len, move |row| rows.start(row) as i64);
            self.layout.document.add(section, "ElementStartOffset", "DataArray_t", offsets)?;
        }
        Ok(section)
    }

    /// A section for each type, in the order in which the types first occur.
    fn add_cells(&mut self) -> Result<()> {
        let (mesh, mut order) = (self.mesh, Vec::new());
        let mut types: Vec<_> = mesh.cell_type_counts().map(|(cell_type, _)| cell_type).collect();
        // VTK puts polygons last whatever the file does, and would then mismatch cells and values.
        types.sort_by_cached_key(|&cell_type| {
            (cell_type == CellType::POLYGON, mesh.cell_types().iter().position(|&own| own == cell_type))
        });
        let is_grouped = types.len() == 1
            || mesh.cell_types().chunk_by(PartialEq::eq).map(|run| run[0]).eq(types.iter().copied());
        self.numbers.first_cell = self.next;
        for cell_type in types {
            let ids = (0..mesh.cell_count()).filter(|&cell| mesh.cell_types()[cell] == cell_type);
            match cell_type {
                CellType::POLYGON => {
                    self.ragged_section("NGON_n", cell_type, mesh.cells.nodes.select(ids.clone())?)?
                }
                _ => self.fixed_section(cell_type.name(), cell_type, mesh.cells.nodes_of_type(cell_type)?)?,
            };
            if !is_grouped {
                ids.into_iter().try_for_each(|cell| memory::push(&mut order, cell as i32))?;
            }
        }
        if !is_grouped {
            self.layout.job.remark("renumbered the cells, to group them by type".into());
            self.numbers.cell_order = Renumbering::new(order).into();
            self.numbers.cell_places = self.numbers.cell_order.inverse(mesh.cell_count())?;
        }
        Ok(())
    }

    fn add_stored_faces(&mut self, sections: &'a [FaceSection]) -> Result<()> {
        let FaceNumbers { faces, turned, patches } =
            number_by_stored(self.mesh, sections, self.next, self.layout.job)?;
        (self.numbers.faces, self.numbers.turned_faces, self.numbers.patches) = (faces, turned, patches);
        for FaceSection { name, face_type, nodes } in sections {
            match *face_type {
                CellType::POLYGON => self.ragged_section(name, *face_type, nodes)?,
                _ => self.fixed_section(name, *face_type, nodes.values())?,
            };
        }
        Ok(())
    }

    /// Only the faces that a patch or a field needs become elements. Points, the faces of lines, need none.
    fn add_named_faces(&mut self) -> Result<()> {
        let (mesh, job) = (self.mesh, self.layout.job);
        let on_faces = mesh.fields.iter().filter(|field| field.location == Location::Faces);
        if mesh.dimension == 1 || (mesh.patches.is_empty() && on_faces.clone().count() == 0) {
            return Ok(());
        }
        let is_linear = mesh.cell_type_counts().all(|(cell_type, _)| !cell_type.is_high_order());
        let needs_no_table = is_linear && on_faces.clone().count() == 0;
        if let Some(loops) = needs_no_table.then(|| mesh.plain_patch_loops(job)).transpose()?.flatten() {
            for (patch, loops) in mesh.patches.iter().zip(loops) {
                let numbers = self.add_faces(patch.name(), &memory::filled(loops.len(), NO_FACE)?, &loops)?;
                self.numbers.patches.push(numbers);
            }
            return Ok(());
        }
        let table = mesh.faces_during(job)?;
        self.numbers.faces = memory::zeroed(table.len())?;
        for (at, patch) in mesh.patches.iter().enumerate() {
            let numbers = self.add_faces(patch.name(), mesh.patch_faces(at)?, mesh.patch_nodes(at)?)?;
            self.numbers.patches.push(numbers);
        }
        let mut is_needed =
            memory::zeroed::<bool>(if on_faces.clone().count() == 0 { 0 } else { table.len() })?;
        on_faces.for_each(|field| match field.ids() {
            Some(ids) => ids.iter().for_each(|&face| is_needed[face as usize] = true),
            None => is_needed.fill(true),
        });
        let rest = memory::collect((0..is_needed.len() as i32).filter(|&face| is_needed[face as usize]))?;
        self.add_faces("", &rest, &table.nodes.select(rest.iter().map(|&face| face as usize))?).map(drop)
    }

    /// Numbers the faces that have no number yet, in a section for each type, and returns the numbers of all.
    fn add_faces(&mut self, name: &str, faces: &[i32], loops: &Lists) -> Result<Vec<i64>> {
        let (mesh, mut by_type) = (self.mesh, Vec::<(CellType, Vec<usize>, Lists)>::new());
        let mut numbers = memory::collect(
            faces.iter().map(|&face| if face == NO_FACE { 0 } else { self.numbers.face(face) }),
        )?;
        for (row, corners) in loops.iter().enumerate().filter(|(row, _)| numbers[*row] == 0) {
            let owner = (mesh.derived.faces.get().and_then(|table| table.cells.get(faces[row] as usize)))
                .map(|cells| cells[0] as usize)
                .filter(|&owner| mesh.cell_types()[owner].is_high_order());
            let curved = owner.and_then(|owner| {
                curved_face(mesh.cell_types()[owner], mesh.cell_nodes().row(owner), corners)
            });
            let (face_type, nodes) =
                curved.as_ref().map_or((CellType::of_loop(corners.len()), corners), |(face_type, nodes)| {
                    (*face_type, nodes)
                });
            let at = by_type.iter().position(|(known, ..)| *known == face_type).unwrap_or(by_type.len());
            if at == by_type.len() {
                by_type.push((face_type, Vec::new(), Lists::default()));
            }
            memory::push(&mut by_type[at].1, row)?;
            by_type[at].2.push(nodes)?;
        }
        let is_mixed = by_type.len() > 1;
        for (face_type, rows, nodes) in by_type {
            for (row, number) in rows.into_iter().zip(self.next..) {
                numbers[row] = number;
                self.numbers.faces.get_mut(faces[row] as usize).into_iter().for_each(|place| *place = number);
            }
            let name = match name {
                "" => face_type.name().to_owned(),
                _ => spelt(name, &if is_mixed { format!("_{}", face_type.name()) } else { String::new() }),
            };
            match face_type {
                CellType::POLYGON => self.ragged_section(&name, face_type, nodes)?,
                _ => self.fixed_section(&name, face_type, memory::copied(nodes.values())?)?,
            };
        }
        Ok(numbers)
    }

    /// Every face in the order of the face table, and then the cells if they are to be elements.
    fn add_all_faces(&mut self, has_cells: bool, has_parents: bool) -> Result<()> {
        let (mesh, job) = (self.mesh, self.layout.job);
        let (table, cell_faces) = (mesh.faces_during(job)?, mesh.cell_faces()?);
        let section = match mesh.dimension {
            2 => self.fixed_section("BAR_2", CellType::BAR_2, table.nodes.values())?,
            _ => self.ragged_section("NGON_n", CellType::POLYGON, &table.nodes)?,
        };
        // Even cells that are no elements count on from the faces: VTK takes no other parents.
        self.numbers.first_cell = self.next;
        match (has_cells, mesh.dimension) {
            (false, _) => self.layout.document.add_text(
                self.layout.zone,
                "ZoneElementsType",
                "ZoneElementsType_t",
                "FaceBased",
            )?,
            (true, 2) => self.ragged_section("NGON_n", CellType::POLYGON, mesh.cell_nodes())?,
            (true, _) => {
                self.ragged_section("NFACE_n", CellType::POLYHEDRON, SignedFaces(cell_faces, table))?
            }
        };
        if has_parents {
            let (count, first) = (table.len(), self.numbers.first_cell);
            let parent =
                move |at: usize| Some(table.cells[at % count][at / count]).filter(|&cell| cell != NO_CELL);
            let position = move |at: usize| {
                cell_faces.row(parent(at)? as usize).iter().position(|&face| face as usize == at % count)
            };
            let greatest = count + mesh.cell_count();
            let parents = index_array(&[count, 2], greatest, move |at| {
                parent(at).map_or(0, |cell| first + i64::from(cell))
            });
            let positions = index_array(&[count, 2], greatest, move |at| {
                position(at).map_or(0, |place| place as i64 + 1)
            });
            self.layout.document.add(section, "ParentElements", "DataArray_t", parents)?;
            self.layout.document.add(section, "ParentElementsPosition", "DataArray_t", positions)?;
        }
        for (at, patch) in mesh.patches.iter().enumerate() {
            let faces = mesh.patch_faces(at)?;
            let numbers = memory::collect(
                faces.iter().filter(|&&face| face != NO_FACE).map(|&face| i64::from(face) + 1),
            )?;
            if numbers.len() < faces.len() {
                job.warn(format!(
                    "dropped {} of patch {:?} that no cell has",
                    counted(faces.len() - numbers.len(), "face"),
                    patch.label.name
                ));
            }
            self.numbers.patches.push(numbers);
        }
        Ok(())
    }
}
