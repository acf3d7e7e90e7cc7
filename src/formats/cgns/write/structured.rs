//! Lays out a structured zone as nodes.

use std::collections::hash_map::{Entry, HashMap};

use super::{ZoneLayout, free_name};
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::cgns::document::{Data, Document};
use crate::formats::cgns::standard::index_space::{GridLocation, PointSet, Rind};
use crate::formats::cgns::zone::{Connection, ConnectionType, Zone, ZoneArray, flat};

impl Zone {
    /// A document with one base that holds this zone and its families.
    pub(crate) fn document<'z>(&'z self, job: &'z Job) -> Result<Document<'z>> {
        if !self.size.is_structured {
            return Err(error!(
                Argument,
                "zone {:?} is unstructured and has no elements; add it as a mesh", self.name
            ));
        } else if self.coordinates.values.is_empty() {
            return Err(error!(Argument, "zone {:?} has no coordinates", self.name));
        }
        let cells = self.size.vertices.iter().map(|count| count.saturating_sub(1));
        let sizes: Vec<_> = self.size.vertices.iter().copied().chain(cells).collect();
        let mut layout = ZoneLayout::new(
            self.name(),
            &sizes,
            [self.size.dimension(), self.coordinates.components],
            true,
            job,
        )?;
        layout.add_length_unit(self.length_unit)?;
        let grid = layout.add_grid(
            &self.coordinates.values,
            self.coordinates.components,
            &self.coordinates.sizes,
        )?;
        self.add_rind(&mut layout, grid, &self.coordinates.held_rind())?;
        layout.add_family_name(layout.zone, self.family.as_str(), None)?;
        for boundary in &self.boundaries {
            let node = layout.add_boundary(
                boundary.name(),
                boundary.kind,
                boundary.type_name(),
                boundary.family(),
            )?;
            add_points(&mut layout, node, &boundary.points)?;
        }
        self.connections.iter().try_for_each(|connection| add_connection(&mut layout, connection))?;
        for hole in &self.holes {
            let holder = layout.connections()?;
            let node = layout.document.add(
                holder,
                &free_name(&layout.document, holder, hole.name()),
                "OversetHoles_t",
                Data::empty(),
            )?;
            add_points(&mut layout, node, &hole.points)?;
        }
        for subset in &self.subsets {
            let node = layout.add_subregion(subset.name(), self.size.dimension())?;
            add_points(&mut layout, node, &subset.points)?;
        }
        self.add_fields(&mut layout)?;
        layout.finish()
    }

    fn add_rind(&self, layout: &mut ZoneLayout, parent: usize, rind: &Rind) -> Result<()> {
        if !rind.is_none() {
            layout.document.add(
                parent,
                "Rind",
                "Rind_t",
                Data::numbers(&rind.counts(self.size.dimension()))?,
            )?;
        }
        Ok(())
    }

    /// A node for arrays over the whole zone.
    fn add_solution(&self, layout: &mut ZoneLayout, location: GridLocation, rind: Rind) -> Result<usize> {
        let (label, rind) = flat::holder_for(&self.size, location, rind);
        let holder =
            layout.add_near(layout.zone, &format!("{}Solution", location.name()), label, Data::empty())?;
        layout.add_location(holder, location)?;
        self.add_rind(layout, holder, &rind).map(|()| holder)
    }

    /// Fields share a solution where they agree in location and rind, and a sub-region where they came from one.
    fn add_fields<'z>(&'z self, layout: &mut ZoneLayout<'z>) -> Result<()> {
        let mut holders = HashMap::new();
        for field in &self.fields {
            let rind = field.array.held_rind();
            let key = (field.location, rind.0, field.points.as_ref().map(|_| field.holder.as_str()));
            if let Entry::Vacant(vacant) = holders.entry(key) {
                let holder = match &field.points {
                    Some(points) => {
                        let holder = layout.add_subregion(field.holder.as_str(), self.size.dimension())?;
                        add_points(layout, holder, points)?;
                        self.add_rind(layout, holder, &rind).map(|()| holder)?
                    }
                    None => self.add_solution(layout, field.location, rind)?,
                };
                vacant.insert(holder);
            }
            let ZoneArray { values, components, sizes, .. } = &field.array;
            layout.add_field(holders[&key], field.name(), sizes, (values, *components), |row| row)?;
        }
        Ok(())
    }
}

fn indices(points: &PointSet) -> Result<Data> {
    let numbers = memory::collect(points.indices.iter().map(|index| index.saturating_add(1)))?;
    Data::numbers(&numbers)?.with_dimensions(&[points.dimension, numbers.len() / points.dimension])
}

fn add_points(layout: &mut ZoneLayout, parent: usize, points: &PointSet) -> Result<()> {
    layout.add_location(parent, points.location)?;
    let (name, label) =
        if points.is_range { ("PointRange", "IndexRange_t") } else { ("PointList", "IndexArray_t") };
    layout.document.add(parent, name, label, indices(points)?).map(drop)
}

fn add_connection(layout: &mut ZoneLayout, connection: &Connection) -> Result<()> {
    let holder = layout.connections()?;
    let label = if connection.transform.is_empty() { "GridConnectivity_t" } else { "GridConnectivity1to1_t" };
    let name = free_name(&layout.document, holder, connection.name());
    let node = layout.document.add_text(holder, &name, label, connection.donor())?;
    add_points(layout, node, &connection.points)?;
    let document = &mut layout.document;
    if let Some(donors) = &connection.donor_points {
        let (name, label) = match donors.is_range {
            true => ("PointRangeDonor", "IndexRange_t"),
            false
                if donors.location == GridLocation::CellCenter
                    && connection.points.location != donors.location =>
            {
                ("CellListDonor", "IndexArray_t")
            }
            false if !connection.interpolants.values.is_empty() => ("CellListDonor", "IndexArray_t"),
            false => ("PointListDonor", "IndexArray_t"),
        };
        document.add(node, name, label, indices(donors)?)?;
    }
    if connection.transform.is_empty() {
        let word = match connection.connection_type {
            ConnectionType::OneToOne => "Abutting1to1",
            ConnectionType::Mismatched => "Abutting",
            ConnectionType::Overset => "Overset",
        };
        document.add_text(node, "GridConnectivityType", "GridConnectivityType_t", word)?;
    } else {
        document.add(node, "Transform", "\"int[IndexDimension]\"", Data::numbers(&connection.transform)?)?;
    }
    let ZoneArray { values: weights, components, .. } = &connection.interpolants;
    if !weights.is_empty() {
        let weights = Data::numbers(weights)?.with_dimensions(&[*components, weights.len() / components])?;
        document.add(node, "InterpolantsDonor", "DataArray_t", weights)?;
    }
    connection.periodic.iter().try_for_each(|motion| layout.add_periodic(node, motion))
}
