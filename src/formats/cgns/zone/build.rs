//! Makes a structured zone from a solver's arrays. Each call checks and copies its own, or changes nothing.

use super::{Boundary, Connection, ConnectionType, Zone, ZoneArray};
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::formats::cgns::document::name_fault;
use crate::formats::cgns::standard::index_space::{
    GridLocation, PointSet, Rind, ZoneSize, is_transform, transformed,
};
use crate::mesh::{Name, Numbering, PatchKind, Steps, check_count, length_unit};

fn checked_name<'a>(name: &str, mut taken: impl Iterator<Item = &'a Name>) -> Result<Name> {
    match name_fault(name.as_bytes()) {
        Some(fault) => Err(error!(Argument, "{fault}")),
        None if taken.any(|other| other.as_str() == name) => {
            Err(error!(Argument, "the name {name:?} is taken"))
        }
        None => Ok(Name::new(name)),
    }
}

impl Zone {
    /// Starts a structured zone with this many vertices in each of 1 to 3 directions. Every index given to it
    /// counts from `base`, 0 or 1. A direction with one vertex has one layer of flat cells.
    pub fn new(name: &str, vertex_sizes: &[usize], base: i32) -> Result<Self> {
        if !(1..=3).contains(&vertex_sizes.len())
            || vertex_sizes.contains(&0)
            || vertex_sizes.iter().all(|&count| count < 2)
        {
            return Err(error!(
                Argument,
                "the sizes are {vertex_sizes:?}; expected 1 to 3 directions, none empty and one with 2 or more vertices"
            ));
        }
        check_count(
            vertex_sizes.iter().fold(1, |total: u64, &count| total.saturating_mul(count as u64)),
            "nodes",
        )?;
        Ok(Self {
            name: checked_name(name, [].into_iter())?,
            family: Name::default(),
            size: ZoneSize { vertices: vertex_sizes.to_vec(), cells: Vec::new(), is_structured: true }
                .with_flat_cells(),
            coordinates: ZoneArray::default(),
            length_unit: None,
            fields: Vec::new(),
            search: Default::default(),
            left_behind: Default::default(),
            boundaries: Vec::new(),
            connections: Vec::new(),
            holes: Vec::new(),
            subsets: Vec::new(),
            steps: Steps::default(),
            warnings: Vec::new(),
            numbering: Numbering::new(base)?,
        })
    }

    /// Sets `columns` coordinates for each vertex, in place of any before. `rind` is empty, or gives the extra
    /// planes below and above in each direction, which `values` then includes.
    pub fn set_coordinates(&mut self, columns: usize, rind: &[usize], values: &[f64]) -> Result<()> {
        if !(self.size.dimension()..=3).contains(&columns) {
            return Err(error!(
                Argument,
                "{columns} coordinates per vertex; expected {} to 3",
                self.size.dimension()
            ));
        }
        let array = self.checked_array("the coordinates", GridLocation::Vertex, rind, columns, values)?;
        self.coordinates.replace_with(array)
    }

    /// Says what unit the coordinates are in, by its size in metres.
    pub fn set_length_unit(&mut self, metres: f64) -> Result<()> {
        self.length_unit = Some(length_unit::checked(metres)?);
        Ok(())
    }

    /// Adds `components` values for each vertex, cell or face of one direction, with `rind` as for the
    /// coordinates. Where the zone has the quantity already, under any name that [`find_field`](Self::find_field)
    /// takes for it, the new values go in its place and need its rind.
    pub fn add_field(
        &mut self,
        name: &str,
        location: GridLocation,
        rind: &[usize],
        components: usize,
        values: &[f64],
    ) -> Result<()> {
        let array = self.checked_array(&format!("field {name:?}"), location, rind, components, values)?;
        self.attach_field(Name::new(name).as_str(), location, array)
    }

    /// Adds a boundary condition on a range of vertices: the first index, then the last. `type_name` is one of
    /// the standard's that fits the kind, such as `BCWallViscous`, or empty. Boundaries of all zones that name
    /// one `family` are grouped; an empty one stands for `name`.
    pub fn add_boundary(
        &mut self,
        name: &str,
        kind: PatchKind,
        type_name: &str,
        family: &str,
        range: &[i64],
    ) -> Result<()> {
        let written = crate::formats::cgns::standard::boundary_types::type_of(kind, type_name);
        if !type_name.is_empty() && written != type_name {
            return Err(error!(
                Argument,
                "{type_name:?} is no CGNS boundary type of the kind {}",
                kind.name()
            ));
        }
        let boundary = Boundary {
            name: checked_name(name, self.boundaries.iter().map(|other| &other.name))?,
            kind,
            type_name: Name::new(written),
            family: checked_name(if family.is_empty() { name } else { family }, [].into_iter())?,
            ordinal: None,
            states_its_location: true,
            points: self.checked_range(range, Some(&self.size.vertices))?,
        };
        memory::push(&mut self.boundaries, boundary)
    }

    /// Adds a one-to-one connection between two ranges of vertices. `transform` gives, for each direction, the
    /// donor's direction that it runs along, from 1 and with a sign. The donor needs the reverse connection.
    pub fn add_connection(
        &mut self,
        name: &str,
        donor: &str,
        range: &[i64],
        donor_range: &[i64],
        transform: &[i64],
    ) -> Result<()> {
        let (points, donor_points) =
            (self.checked_range(range, Some(&self.size.vertices))?, self.checked_range(donor_range, None)?);
        if transform.len() != points.dimension || !is_transform(transform) {
            return Err(error!(
                Argument,
                "the transform is {transform:?}; expected each of {} directions once, with a sign",
                points.dimension
            ));
        }
        let ends = points.ends().zip(donor_points.ends());
        if ends.is_none_or(|([first, last], [donor_first, donor_last])| {
            transformed(last, first, donor_first, transform) != donor_last
        }) {
            return Err(error!(
                Argument,
                "the transform {transform:?} does not take the range {range:?} to {donor_range:?}"
            ));
        }
        let connection = Connection {
            name: checked_name(name, self.connections.iter().map(|other| &other.name))?,
            donor: checked_name(donor, [].into_iter())?,
            connection_type: ConnectionType::OneToOne,
            points,
            donor_points: Some(donor_points),
            transform: transform.iter().map(|&image| image as i32).collect(),
            interpolants: ZoneArray::default(),
            periodic: None,
        };
        memory::push(&mut self.connections, connection)
    }

    /// Makes a connection periodic. `motion` is as [`Connection::periodic`] gives it.
    pub fn set_periodic(&mut self, connection: &str, motion: [[f64; 3]; 3]) -> Result<()> {
        let found = self.connections.iter_mut().find(|known| known.name.as_str() == connection);
        found.ok_or_else(|| error!(Argument, "no connection is named {connection:?}"))?.periodic =
            Some(motion);
        Ok(())
    }

    fn checked_range(&self, range: &[i64], extents: Option<&[usize]>) -> Result<PointSet> {
        let dimension = self.size.dimension();
        let index = |(at, &number): (usize, &i64)| {
            self.numbering.index(number, extents.map_or(i32::MAX as usize, |extents| extents[at % dimension]))
        };
        match range.iter().enumerate().map(index).collect::<Option<Vec<_>>>() {
            Some(indices) if indices.len() == 2 * dimension => {
                Ok(PointSet { location: GridLocation::Vertex, dimension, is_range: true, indices })
            }
            _ => {
                let (first, sizes) = (self.numbering.number(0), &self.size.vertices);
                Err(error!(
                    Argument,
                    "the range is {range:?}; expected a first and a last vertex, from {first}, of a zone of {sizes:?}"
                ))
            }
        }
    }

    fn checked_array(
        &self,
        what: &str,
        location: GridLocation,
        planes: &[usize],
        components: usize,
        values: &[f64],
    ) -> Result<ZoneArray> {
        let core = self
            .size
            .extents_at(location)
            .ok_or_else(|| error!(Argument, "{what} cannot lie at {}", location.name()))?;
        if ![0, 2 * core.len()].contains(&planes.len())
            || planes.iter().any(|&count| count > i32::MAX as usize)
        {
            return Err(error!(
                Argument,
                "the rind of {what} is {planes:?}; expected {} counts",
                2 * core.len()
            ));
        }
        let mut rind = Rind::default();
        rind.0.as_flattened_mut()[..planes.len()].copy_from_slice(planes);
        let sizes = rind.around(&core);
        if components == 0
            || sizes.iter().try_fold(components, |count, &size| count.checked_mul(size)) != Some(values.len())
        {
            return Err(error!(
                Argument,
                "{} values are given for {what}; expected {components} for each of {sizes:?}",
                values.len()
            ));
        }
        Ok(ZoneArray { values: memory::copied(values)?, components, sizes, rind, has_rind: true })
    }
}

impl ZoneArray {
    /// Values are replaced in place, so that views of them stay valid.
    fn replace_with(&mut self, new: Self) -> Result<()> {
        if self.values.is_empty() {
            *self = new;
        } else if (&self.sizes, self.components) == (&new.sizes, new.components) {
            self.values.copy_from_slice(&new.values);
            (self.rind, self.has_rind) = (new.rind, true);
        } else {
            return Err(error!(
                Argument,
                "the new values have another shape than the {:?} x {} that they replace",
                self.sizes,
                self.components
            ));
        }
        Ok(())
    }
}
