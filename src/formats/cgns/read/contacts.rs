//! Sorts the connections between zones into those that join nodes, periodic ones, and open interfaces.

use std::collections::HashMap;

use once_cell::unsync::OnceCell;

use super::part::{FaceSet, Part};
use crate::base::error::{Result, error, listed};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::cgns::options::JOIN;
use crate::formats::cgns::standard::index_space::{GridLocation, PointSet, transformed};
use crate::formats::cgns::zone::salvage::or_skip;
use crate::formats::cgns::zone::{Connection, ConnectionType};
use crate::mesh::{Lists, Nodes};
use crate::topology::ZoneCells;
use crate::topology::{NodeMerger, curved_twins};

/// Single precision leaves gaps of this share of a coordinate.
const ROUNDING: f64 = 2.5e-7;
/// Far from the origin rounding would explain any gap, so it is held to this share of a connection's size.
const MOST_ROUNDING: f64 = 1e-3;
/// A node is further than this share of an edge from its neighbours, and nearer than that to its twin.
const LARGEST_GAP: f64 = 0.4;

/// The two sides of a one-to-one connection, item for item.
pub enum Pairing {
    Nodes(Vec<[i32; 2]>),
    Faces(Box<[FaceSet; 2]>),
}

/// A connection that stays a boundary of the mesh.
pub struct Contact {
    pub part: usize,
    pub connection: usize,
    /// Where its sides lie apart, and so may be periodic.
    pub pairing: Option<Pairing>,
}

pub struct Contacts {
    pub merger: NodeMerger,
    pub open: Vec<Contact>,
}

struct Matcher<'a> {
    nodes: &'a Nodes,
    zone_cells: &'a ZoneCells,
    shortest_edges: OnceCell<Vec<f64>>,
}

pub fn sort_contacts(parts: &[Part], nodes: &Nodes, zone_cells: &ZoneCells, job: &Job) -> Result<Contacts> {
    let by_name: HashMap<_, _> = parts.iter().map(|part| (part.zone.name(), part)).collect();
    let base = parts
        .first()
        .and_then(|part| part.node.parent())
        .map_or(String::new(), |base| format!("{}/", base.name()));
    let matcher = Matcher { nodes, zone_cells, shortest_edges: OnceCell::new() };
    let (mut contacts, mut overset) =
        (Contacts { merger: NodeMerger::new(nodes.len()), open: Vec::new() }, Vec::new());
    let mut joined_faces = [Lists::default(), Lists::default()];
    for (at, part) in parts.iter().enumerate() {
        overset.extend(part.zone.holes.iter().map(|hole| hole.name()));
        for (index, connection) in part.zone.connections.iter().enumerate() {
            let donor = connection.donor().trim_start_matches('/');
            let donor = by_name.get(donor.strip_prefix(&base).unwrap_or(donor));
            let pairings = match (connection.connection_type, donor) {
                (ConnectionType::Overset, _) => {
                    overset.push(connection.name());
                    continue;
                }
                (ConnectionType::OneToOne, Some(donor)) => {
                    let path = || format!("the donors of {:?} in {}", connection.name, part.node.path());
                    or_skip(pairings(part, donor, connection), path, job)?.unwrap_or_default()
                }
                _ => Vec::new(),
            };
            let candidates = pairings.iter().take(if connection.periodic.is_none() { usize::MAX } else { 0 });
            let twins =
                candidates.map(|pairing| matcher.twins(pairing)).find_map(Result::transpose).transpose()?;
            match twins {
                Some(twins) if job.flag(&JOIN) => {
                    contacts.merger.unite(&twins)?;
                    if let [Pairing::Faces(sides)] = &pairings[..] {
                        joined_faces
                            .iter_mut()
                            .zip(&**sides)
                            .try_for_each(|(all, side)| all.append(&side.loops))?;
                    }
                }
                Some(_) => contacts.open.push(Contact { part: at, connection: index, pairing: None }),
                None => contacts.open.push(Contact {
                    part: at,
                    connection: index,
                    pairing: pairings.into_iter().next(),
                }),
            }
        }
    }
    let curved = curved_twins(nodes, &zone_cells.listed, &joined_faces)?;
    if !curved.is_empty() {
        contacts.merger.unite(&curved)?;
    }
    if !overset.is_empty() {
        let names = listed(overset.iter().map(|name| format!("{name:?}")));
        job.warn(format!(
            "left out the overset connections and holes {names}; a zone that is read alone has them"
        ));
    }
    Ok(contacts)
}

/// The ways to read a connection, the likeliest first.
fn pairings(part: &Part, donor: &Part, connection: &Connection) -> Result<Vec<Pairing>> {
    let Some(donors) = &connection.donor_points else { return Ok(Vec::new()) };
    let own = part.members(&connection.points)?;
    let pair_nodes = |donors: &PointSet| match donor.members(donors)?.nodes {
        others if others.len() == own.nodes.len() => {
            memory::collect(own.nodes.iter().zip(others).map(|(&own, other)| [own, other]))
                .map(Pairing::Nodes)
        }
        others => Err(error!(Format, "they are {}, for {} points", others.len(), own.nodes.len())),
    };
    if connection.points.location == GridLocation::Vertex && connection.transform.is_empty() {
        return Ok(vec![pair_nodes(donors)?]);
    } else if connection.points.location == GridLocation::Vertex {
        let candidates = donor_lists(connection, donors)?;
        return candidates.iter().map(pair_nodes).collect();
    }
    // Faces of constant i may meet the donor's faces of constant j, and the file does not say so.
    let others = donor.members(&facing(donor, donors))?;
    if own.faces.len() != connection.points.len() || own.faces.len() != others.faces.len() {
        return Err(error!(Unsupported, "they are not one face for each face"));
    }
    Ok(vec![Pairing::Faces([own.faces, others.faces].into())])
}

fn facing(donor: &Part, donors: &PointSet) -> PointSet {
    let (sizes, [low, high]) = (&donor.zone.size.vertices, donors.bounds().unwrap_or_default());
    let flat = |at_end: bool| {
        (0..sizes.len()).find(|&axis| {
            low[axis] == high[axis] && low[axis] == if at_end { sizes[axis] as i64 - 1 } else { 0 }
        })
    };
    let stated = donors.location.across().filter(|&axis| low[axis] == high[axis] && low[axis] == 0);
    let across = flat(true).or(stated).or(flat(false)).filter(|_| donor.zone.size.is_structured);
    let location = across.map_or(donors.location, |axis| GridLocation::FACES_ACROSS[axis]);
    PointSet { location, ..donors.clone() }
}

/// The donor of each point of a range. Writers get the signs of the transform or the direction of a range wrong,
/// so where the two disagree, each gets its turn.
fn donor_lists(connection: &Connection, donors: &PointSet) -> Result<Vec<PointSet>> {
    let (Some([first, last]), Some([donor_first, donor_last])) = (connection.points.ends(), donors.ends())
    else {
        return Err(error!(Format, "they are no range"));
    };
    let stated: Vec<i64> = connection.transform.iter().map(|&image| image.into()).collect();
    let (mut by_ranges, mut start, mut runs_backwards) = (stated.clone(), donor_first, false);
    for (axis, image) in by_ranges.iter_mut().enumerate().filter(|(_, image)| **image != 0) {
        let other = image.unsigned_abs() as usize - 1;
        let (step, donor_step) = (last[axis] - first[axis], donor_last[other] - donor_first[other]);
        if step.abs() != donor_step.abs() {
            return Err(error!(Format, "the transform {stated:?} does not take its range to theirs"));
        } else if step * donor_step * image.signum() < 0 {
            (*image, start[other]) = (-*image, donor_last[other]);
            runs_backwards |= step < 0 || donor_step < 0;
        }
    }
    let mut readings = vec![(donor_first, by_ranges)];
    if readings[0].1 != stated {
        readings.insert(usize::from(runs_backwards), (start, stated));
    }
    let list = |(start, transform): (_, Vec<i64>)| {
        let points = connection.points.iter().map(|point| transformed(point, first, start, &transform));
        let indices = memory::collect(
            points.flat_map(|point| point.into_iter().take(donors.dimension).map(|index| index as i32)),
        )?;
        Ok(PointSet { is_range: false, indices, ..*donors })
    };
    readings.into_iter().map(list).collect()
}

impl Matcher<'_> {
    /// The pairs of nodes, if each pair lies in one place. Files leave out that a connection is periodic, and
    /// merging such nodes would fold the mesh.
    fn twins(&self, pairing: &Pairing) -> Result<Option<Vec<[i32; 2]>>> {
        let pairs = match pairing {
            Pairing::Nodes(pairs) => memory::copied(pairs)?,
            Pairing::Faces(sides) => {
                let mut pairs = Vec::new();
                for (own, other) in sides[0].loops.iter().zip(sides[1].loops.iter()) {
                    if own.len() != other.len() {
                        return Ok(None);
                    }
                    self.align(own, other, &mut pairs)?;
                }
                pairs
            }
        };
        let size = pairs.iter().map(|pair| self.gap([pair[0], pairs[0][0]])).fold(0.0, f64::max);
        for &pair in &pairs {
            let (gap, reach) = (self.gap(pair), self.nodes.point(pair[0]).length());
            if gap > (ROUNDING * reach).min(MOST_ROUNDING * size) {
                let shortest =
                    self.shortest_edges.get_or_try_init(|| self.zone_cells.shortest_edges(self.nodes))?;
                if gap > LARGEST_GAP * shortest[pair[0] as usize].min(shortest[pair[1] as usize]) {
                    return Ok(None);
                }
            }
        }
        Ok(Some(pairs))
    }

    fn gap(&self, [one, other]: [i32; 2]) -> f64 {
        (self.nodes.point(one) - self.nodes.point(other)).length()
    }

    /// Pairs the corners of two loops that start anywhere and run either way.
    fn align(&self, own: &[i32], other: &[i32], pairs: &mut Vec<[i32; 2]>) -> Result<()> {
        let len = own.len();
        let nearest = |node: i32, places: &mut dyn Iterator<Item = usize>| {
            places
                .min_by(|&one, &two| {
                    self.gap([node, other[one % len]]).total_cmp(&self.gap([node, other[two % len]]))
                })
                .unwrap_or(0)
        };
        let start = nearest(own[0], &mut (0..len));
        let step = nearest(own[1 % len], &mut [start + 1, start + len - 1].into_iter()) - start;
        memory::reserve(pairs, len)?;
        pairs.extend((0..len).map(|at| [own[at], other[(start + at * step) % len]]));
        Ok(())
    }
}
