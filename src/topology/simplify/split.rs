//! The mesh of a mesh's pieces, with its sets, periodic pairs and fields.

use std::iter::repeat_n;

use super::carry::{carried, copied, successor};
use super::pieces::{Pieces, cannot_split};
use crate::base::error::{Result, counted};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::field_names::{follows_face_normal, is_total_over_face};
use crate::mesh::{Field, Listed, Lists, Location, Mesh, NO_FACE, NodeSet, Nodes, Patch, Periodic, Region};
use crate::topology::geometry::loop_area;
use crate::topology::periodic::link_periodic;
use crate::topology::{direction, find_faces, reverse_loop};

struct Split<'m> {
    old: &'m Mesh,
    new: Mesh,
    pieces: Pieces,
    /// The new mesh's face for each piece of an old face.
    places: Vec<i32>,
}

pub fn split(old: &Mesh, job: &Job) -> Result<Mesh> {
    old.faces_during(job)?;
    let mut pieces = Pieces::of(old)?;
    let nodes = Nodes::new(old.space_dimension(), std::mem::take(&mut pieces.coordinates));
    let new = successor(old, nodes, std::mem::take(&mut pieces.cells));
    let mut split = Split { old, new, pieces, places: Vec::new() };
    split.add_sets()?;
    split.places = find_faces(&split.new, split.new.faces_during(job)?, split.pieces.faces.iter())?;
    split.check_conformity()?;
    old.periodics.iter().try_for_each(|periodic| split.add_periodic(periodic, job))?;
    for field in &old.fields {
        match split.field(field)? {
            Some(field) => memory::push(&mut split.new.fields, field)?,
            None => job.warn(format!(
                "dropped the field {:?}, which lies at {}",
                field.name,
                field.location.name()
            )),
        }
    }
    old.ancestry_in_words().for_each(|what| job.warn(format!("dropped {what}")));
    job.remark(format!("split {} into {}", counted(old.cell_count(), "cell"), split.new.cell_count()));
    Ok(split.new)
}

impl Split<'_> {
    fn add_sets(&mut self) -> Result<()> {
        let Self { old, new, pieces, .. } = self;
        for (index, patch) in old.patches.iter().enumerate() {
            let mut loops = Lists::default();
            for (&face, corners) in old.patch_faces(index)?.iter().zip(old.patch_nodes(index)?.iter()) {
                if face == NO_FACE {
                    loops.push(corners)?;
                }
                pieces
                    .face_parents
                    .pieces_of(face)
                    .try_for_each(|piece| loops.push(pieces.faces.row(piece)))?;
            }
            let mut label = patch.label.clone();
            label.settings.carry(old.patch_faces(index)?.iter().enumerate().flat_map(|(row, &face)| {
                repeat_n(row, if face == NO_FACE { 1 } else { pieces.face_parents.pieces_of(face).len() })
            }))?;
            memory::push(&mut new.patches, Patch::new(label, Listed::Nodes(loops)))?;
        }
        for Region { label, cells } in &old.regions {
            let (mut label, rows) = (label.clone(), cells.iter().enumerate());
            label.settings.carry(
                rows.flat_map(|(row, &cell)| repeat_n(row, pieces.cell_parents.pieces_of(cell).len())),
            )?;
            let cells = cells.iter().flat_map(|&cell| pieces.cell_parents.pieces_of(cell));
            let cells = memory::collect(cells.map(|cell| cell as i32))?;
            memory::push(&mut new.regions, Region { label, cells })?;
        }
        old.node_sets.iter().try_for_each(|NodeSet { name, nodes }| {
            memory::push(&mut new.node_sets, NodeSet { name: name.clone(), nodes: memory::copied(nodes)? })
        })
    }

    /// A boundary face that is no piece of an old face is a gap within a cell.
    fn check_conformity(&self) -> Result<()> {
        let table = self.new.faces()?;
        let mut is_piece = memory::zeroed::<bool>(table.len())?;
        self.places.iter().filter(|&&face| face != NO_FACE).for_each(|&face| is_piece[face as usize] = true);
        match (table.interior..table.len()).find(|&face| !is_piece[face] && self.new.fills_space()) {
            None => Ok(()),
            Some(gap) => {
                let cell = self.pieces.cell_parents.0[table.cells[gap][0] as usize];
                Err(cannot_split(self.old, cell as usize, "its faces do not close it"))
            }
        }
    }

    fn add_periodic(&mut self, periodic: &Periodic, job: &Job) -> Result<()> {
        let Pieces { faces, face_parents, face_middles, .. } = &self.pieces;
        let middle = |face: i32| {
            face_middles.binary_search_by_key(&face, |&(face, _)| face).ok().map(|at| face_middles[at].1)
        };
        let middles = periodic.faces.iter().filter_map(|pair| Some([middle(pair[0])?, middle(pair[1])?]));
        let mut images = memory::collect(periodic.nodes.iter().copied().chain(middles))?;
        images.sort_unstable();
        let pieces = periodic.faces.iter().flat_map(|pair| face_parents.pieces_of(pair[0]));
        let (mut shadows, mut is_whole) = (faces.select(pieces.clone())?, true);
        for node in shadows.values_mut() {
            match images.binary_search_by_key(node, |pair| pair[0]) {
                Ok(at) => *node = images[at][1],
                Err(_) => is_whole = false,
            }
        }
        (0..shadows.len()).for_each(|row| reverse_loop(shadows.row_mut(row)));
        let shadows = find_faces(&self.new, self.new.faces()?, shadows.iter())?;
        let pairs = memory::collect(pieces.zip(shadows).map(|(piece, shadow)| [self.places[piece], shadow]))?;
        if !is_whole || pairs.as_flattened().contains(&NO_FACE) {
            let [name, shadow] = periodic.patches.map(|patch| &self.old.patches[patch].label.name);
            job.warn(format!(
                "dropped the periodic link of {name:?} and {shadow:?}, whose faces split unlike"
            ));
        } else if link_periodic(&mut self.new, periodic.patches, pairs, true, job)? {
            self.new.periodics.last_mut().into_iter().for_each(|new| new.transform = periodic.transform);
        }
        Ok(())
    }

    fn field(&self, field: &Field) -> Result<Option<Field>> {
        let Self { old, new, pieces, .. } = self;
        Ok(Some(match field.location {
            Location::Nodes => carried(field, [old.node_count(), new.node_count()], |node| {
                let added = node.checked_sub(old.node_count());
                let around = added.map_or(&[][..], |added| pieces.surroundings.row(added));
                let own = added.is_none().then_some((node as i32, 1.0));
                around.iter().map(|&node| (node, 1.0 / around.len() as f64)).chain(own)
            })?,
            Location::Cells => carried(field, [old.cell_count(), new.cell_count()], |cell| {
                [(pieces.cell_parents.0[cell], 1.0)]
            })?,
            Location::Faces => self.face_field(field)?,
            Location::Regions => copied(field)?,
            _ => return Ok(None),
        }))
    }

    /// A total over a face is shared by area, and a flow follows each piece's direction.
    fn face_field(&self, field: &Field) -> Result<Field> {
        let (old, new) = (self.old.faces()?, self.new.faces()?);
        let (is_total, is_flow) = (is_total_over_face(field.name()), follows_face_normal(field.name()));
        let parents = &self.pieces.face_parents;
        let area = |piece: usize| loop_area(&self.new.nodes, self.pieces.faces.row(piece)).length();
        let mut sources = memory::filled(new.len(), None)?;
        for (piece, &face) in self.places.iter().enumerate().filter(|(_, face)| **face != NO_FACE) {
            let (parent, mut weight) = (parents.0[piece], 1.0);
            if is_total && parents.pieces_of(parent).len() > 1 {
                weight = area(piece) / parents.pieces_of(parent).map(area).sum::<f64>();
            }
            if is_flow && direction(self.pieces.faces.row(piece)) != direction(new.nodes.row(face as usize)) {
                weight = -weight;
            }
            sources[face as usize] = Some((parent, weight));
        }
        carried(field, [old.len(), new.len()], |face| sources[face])
    }
}
