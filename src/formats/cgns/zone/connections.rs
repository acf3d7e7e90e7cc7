//! A zone's connections and overset holes.

use super::coordinates::radians_per_unit;
use super::fields::points_of;
use super::{Connection, ConnectionType, Hole, ZoneArray};
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::formats::cgns::standard::elements::required;
use crate::formats::cgns::standard::index_space::{GridLocation, PointSet, ZoneSize, is_transform};
use crate::formats::cgns::tree::Node;
use crate::formats::cgns::zone::salvage::or_skip;
use crate::mesh::Name;

pub fn read_connection(node: Node, zone: Node, size: &ZoneSize, job: &Job) -> Result<Connection> {
    let points = points_of(node, zone, size)?
        .ok_or_else(|| node.with_node_path(error!(Format, "it has no PointRange or PointList")))?;
    let mut connection = Connection {
        name: Name::new(node.name()),
        donor: Name::new(&node.text()?),
        connection_type: ConnectionType::OneToOne,
        points,
        donor_points: None,
        transform: Vec::new(),
        interpolants: ZoneArray::default(),
        periodic: read_periodic(node)?,
    };
    if node.label()? == "GridConnectivity1to1_t" {
        connection.donor_points = Some(read_donors(required(node, "PointRangeDonor")?, &connection.points)?);
        connection.transform = read_transform(node, size.dimension())?;
        return Ok(connection);
    }
    connection.connection_type =
        match node.first_labelled("GridConnectivityType_t")?.map(Node::text).transpose()?.as_deref() {
            Some("Abutting1to1") => ConnectionType::OneToOne,
            Some("Overset") | None => ConnectionType::Overset,
            Some(_) => ConnectionType::Mismatched,
        };
    let donors = ["PointListDonor", "CellListDonor", "PointRangeDonor"]
        .iter()
        .find_map(|name| node.child(name).transpose());
    if let Some(donors) =
        donors.transpose()?.filter(|donors| donors.label().is_ok_and(|label| label.starts_with("Index")))
    {
        connection.donor_points = or_skip(read_donors(donors, &connection.points), || donors.path(), job)?;
    }
    if let Some(weights) = node.child("InterpolantsDonor")? {
        let (values, components) =
            (weights.read::<f64>()?, weights.dimensions()?.first().map_or(1, |&count| count.max(1)));
        connection.interpolants =
            ZoneArray { sizes: vec![values.len() / components], values, components, ..ZoneArray::default() };
    }
    Ok(connection)
}

/// The donor may have other index directions than this zone, and its array tells how many.
fn read_donors(node: Node, own: &PointSet) -> Result<PointSet> {
    let location = if node.name() == "CellListDonor" { GridLocation::CellCenter } else { own.location };
    let dimension = match (node.dimensions()?, node.label()?) {
        (&[dimension @ 1..=3, _], _) => dimension,
        (_, "IndexRange_t") => own.dimension,
        (&[count], _) if count == own.len() => 1,
        (dimensions, _) => {
            return Err(node.with_node_path(error!(
                Format,
                "its dimensions are {dimensions:?}; expected a list of indices"
            )));
        }
    };
    PointSet::read(node, dimension, location)
}

fn read_transform(connection: Node, dimension: usize) -> Result<Vec<i32>> {
    let Some(node) = connection.child("Transform")? else { return Ok((1..=dimension as i32).collect()) };
    match node.read::<i64>()? {
        transform if transform.len() == dimension && is_transform(&transform) => {
            Ok(transform.iter().map(|&image| image as i32).collect())
        }
        _ => {
            Err(node
                .with_node_path(error!(Format, "expected each of {dimension} index directions at most once")))
        }
    }
}

fn read_periodic(connection: Node) -> Result<Option<[[f64; 3]; 3]>> {
    let property = connection.first_labelled("GridConnectivityProperty_t")?;
    let Some(periodic) =
        property.map(|property| property.first_labelled("Periodic_t")).transpose()?.flatten()
    else {
        return Ok(None);
    };
    let mut motion = [[0.0; 3]; 3];
    for (row, name) in motion.iter_mut().zip(["RotationCenter", "RotationAngle", "Translation"]) {
        let Some(array) = periodic.child(name)? else { continue };
        let (values, factor) =
            (array.read::<f64>()?, if name == "RotationAngle" { radians_per_unit(array) } else { 1.0 });
        match values[..] {
            // A plane has one angle, which writers put in either place.
            [first, second] if name == "RotationAngle" => row[2] = (first + second) * factor,
            _ => row.iter_mut().zip(values).for_each(|(place, value)| *place = value * factor),
        }
    }
    Ok(Some(motion))
}

pub fn read_holes(node: Node, size: &ZoneSize) -> Result<Vec<Hole>> {
    let (location, sets) = (
        GridLocation::of(node)?,
        [node.children_labelled("IndexRange_t")?, node.children_labelled("IndexArray_t")?],
    );
    let hole = |set: Node| {
        Ok(Hole { name: Name::new(node.name()), points: PointSet::read(set, size.dimension(), location)? })
    };
    sets.into_iter().flatten().map(hole).collect()
}
