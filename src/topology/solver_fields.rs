//! The fields that a solver adds to a mesh, checked against it, and a field's values on one patch.

use crate::base::error::{Result, counted, error};
use crate::base::memory;
use crate::mesh::{Field, Index, Location, Mesh, Numbering, item};

impl Mesh {
    /// Adds `components` values for each item at a location, or for each of `ids`. At [`Location::CellNodes`] the
    /// items are cells, and each has a row for each of its nodes.
    ///
    /// Where the mesh has this quantity on the same items, it takes the new values in place, as a solver's next step
    /// needs. That holds under any name that [`find_field`](Self::find_field) takes for it. Values on some items
    /// also go into a field that has those among others, and the other way round.
    pub fn add_field(
        &mut self,
        name: &str,
        location: Location,
        ids: Option<&[i32]>,
        components: usize,
        values: &[f64],
    ) -> Result<()> {
        let field = self.checked_field(
            name,
            location,
            ids.map(|ids| (ids, Numbering::FROM_ZERO)),
            components,
            values,
        )?;
        self.attach_fields(vec![field])
    }

    /// The rows of a field at faces for each face of a patch, in the patch's order. It is an error if one has none.
    ///
    /// Since 0.2.0.
    pub fn patch_values(&self, patch: usize, field: &Field) -> Result<Vec<f64>> {
        let (patch_name, name) = (&item(&self.patches, patch, "patch")?.label.name, &field.name);
        if field.location != Location::Faces {
            return Err(error!(
                Argument,
                "field {name:?} is at {}; expected one at faces",
                field.location.name()
            ));
        }
        let faces = self.patch_faces(patch)?;
        let rows = field.rows_of(faces)?;
        if rows.len() < faces.len() {
            let (lacking, all) = (faces.len() - rows.len(), counted(faces.len(), "face"));
            return Err(error!(
                Argument,
                "field {name:?} has no value on {lacking} of the {all} of patch {patch_name:?}"
            ));
        }
        let width = field.components;
        memory::collect(rows.iter().flat_map(|&row| &field.values[row * width..][..width]).copied())
    }

    /// How many items it has there, and what one is called.
    pub(crate) fn count_at(&self, location: Location) -> Result<(usize, &'static str)> {
        Ok(match location {
            Location::Nodes => (self.node_count(), "node"),
            Location::Cells | Location::CellNodes => (self.cell_count(), "cell"),
            Location::Faces => (self.faces()?.len(), "face"),
            Location::Edges if self.dimension == 3 => (self.edges()?.len(), "edge"),
            Location::Edges => {
                return Err(error!(
                    Argument,
                    "only solids have fields at edges; those of a 2D mesh are its faces"
                ));
            }
            Location::Regions => (self.regions.len(), "region"),
            Location::CellEdges => {
                return Err(error!(Argument, "fields at {} come only from DF-ISE files", location.name()));
            }
        })
    }

    pub(crate) fn checked_field<I: Index>(
        &self,
        name: &str,
        location: Location,
        ids: Option<(&[I], Numbering)>,
        components: usize,
        values: &[f64],
    ) -> Result<Field> {
        let (items, is_at_cell_nodes) = (self.count_at(location)?, location == Location::CellNodes);
        let ids = ids.map(|(ids, numbering)| {
            numbering.indices(ids, items, |at| format!("entry {} of field {name:?}", numbering.number(at)))
        });
        let mut ids = ids.transpose()?;
        // A cell may be given once for each of its rows, as a field's own ids have it.
        ids.iter_mut().filter(|_| is_at_cell_nodes).for_each(Vec::dedup);
        if let Some(at) = ids.as_deref().map_or(Ok(None), |ids| first_repeat(ids, items.0))? {
            return Err(error!(
                Argument,
                "field {name:?} lists a {} twice, among its first {} ids",
                items.1,
                at + 1
            ));
        }
        if is_at_cell_nodes {
            let cells = ids.map_or_else(|| memory::collect(0..items.0 as i32), Ok)?;
            let once_for_each_node =
                |&cell: &i32| std::iter::repeat_n(cell, self.cells.nodes.row(cell as usize).len());
            ids = Some(memory::collect(cells.iter().flat_map(once_for_each_node))?);
        }
        let rows = ids.as_ref().map_or(items.0, Vec::len);
        if components == 0 || rows.checked_mul(components) != Some(values.len()) {
            let (found, items) = (values.len(), location.name());
            let fault = error!(
                Argument,
                "field {name:?} has {found} values in rows of {components}, for {rows} {items}"
            );
            let rule = "a cell has a row for each of its nodes; other layouts come only from DF-ISE files";
            return Err(if is_at_cell_nodes { fault.remarking(rule) } else { fault });
        }
        Ok(Field::new(name, location, ids, components, memory::copied(values)?))
    }
}

/// The place of the first id that an earlier one equals. Ids are below `count`.
fn first_repeat(ids: &[i32], count: usize) -> Result<Option<usize>> {
    // A few ids must not cost as much as all items.
    if ids.len() < count / 256 {
        let mut sorted = memory::collect(ids.iter().zip(0..))?;
        sorted.sort_unstable();
        return Ok(sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| pair[1].1).min());
    }
    let mut seen = memory::zeroed::<bool>(count)?;
    Ok(ids.iter().position(|&id| std::mem::replace(&mut seen[id as usize], true)))
}
