//! Vectors as ParaView knows them: one array of three components.

use crate::base::error::Result;
use crate::base::memory;
use crate::mesh::{Field, Mesh};

/// The fields to show: some of the mesh's own, and vectors that are made from the others.
pub struct ShownFields<'m> {
    own: Vec<&'m Field>,
    made: Vec<Field>,
}

fn is_a_plane_vector(field: &Field, mesh: &Mesh) -> bool {
    field.components == 2 && mesh.cell_dimension() == 2 && mesh.fills_space()
}

fn with_zero_z(field: &Field, name: &str) -> Result<Field> {
    let values = memory::collect(field.values.chunks_exact(2).flat_map(|row| [row[0], row[1], 0.0]))?;
    Ok(Field::new(name, field.location, field.ids().map(memory::copied).transpose()?, 3, values))
}

impl<'m> ShownFields<'m> {
    /// Each vector takes the place of what it is made from.
    pub fn with_vectors_instead(mesh: &'m Mesh) -> Result<Self> {
        let (joined, others) = mesh.vectors_and_other_fields()?;
        let mut shown = Self::new(others, joined, "", mesh)?;
        shown.own.retain(|field| !is_a_plane_vector(field, mesh));
        Ok(shown)
    }

    /// Every field stays as it is, for scripts that ask for it.
    pub fn with_vectors_beside(mesh: &'m Mesh) -> Result<Self> {
        Self::new(memory::collect(&mesh.fields)?, mesh.vectors_and_other_fields()?.0, "_3d", mesh)
    }

    /// `ending` follows the name of one of `own` that gets a third component.
    fn new(own: Vec<&'m Field>, mut made: Vec<Field>, ending: &str, mesh: &Mesh) -> Result<Self> {
        for vector in made.iter_mut().filter(|vector| is_a_plane_vector(vector, mesh)) {
            *vector = with_zero_z(vector, vector.name())?;
        }
        for field in own.iter().filter(|field| is_a_plane_vector(field, mesh)) {
            memory::push(&mut made, with_zero_z(field, &format!("{}{ending}", field.name()))?)?;
        }
        Ok(Self { own, made })
    }

    /// The mesh's own come first, and so have first choice of names.
    pub fn iter(&self) -> impl Iterator<Item = &Field> {
        self.own.iter().copied().chain(&self.made)
    }
}
