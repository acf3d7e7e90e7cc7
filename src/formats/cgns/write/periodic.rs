//! A mesh's periodic pairs as connections.

use super::layout::ZoneLayout;
use super::sets::{add_list, node_numbers};
use crate::base::error::Result;
use crate::formats::cgns::document::Data;
use crate::mesh::{Mesh, Vector};

/// Each pair is a connection of the zone with itself, from either side, under the name of that side's patch.
pub fn add_periodics(layout: &mut ZoneLayout, mesh: &Mesh, patch_names: &[String]) -> Result<()> {
    let zone = layout.document.records[layout.zone].name.as_str().to_owned();
    for (periodic, side) in mesh.periodics.iter().flat_map(|periodic| [(periodic, 0), (periodic, 1)]) {
        let holder = layout.connections()?;
        let node = layout.add_near(
            holder,
            &patch_names[periodic.patches[side]],
            "GridConnectivity_t",
            Data::text(&zone),
        )?;
        layout.document.add_text(node, "GridConnectivityType", "GridConnectivityType_t", "Abutting1to1")?;
        for (name, side) in [("PointList", side), ("PointListDonor", 1 - side)] {
            add_list(layout, node, name, node_numbers(periodic.nodes.iter().map(|pair| pair[side]))?)?;
        }
        layout.add_periodic(
            node,
            &motion_of(&if side == 0 { periodic.transform } else { inverse(&periodic.transform) }),
        )?;
    }
    Ok(())
}

fn inverse(transform: &[[f64; 4]; 3]) -> [[f64; 4]; 3] {
    [0, 1, 2].map(|row| {
        let [x, y, z] = transform.map(|other| other[row]);
        [x, y, z, -Vector([x, y, z]).dot(Vector(transform.map(|other| other[3])))]
    })
}

/// `[R | t]` as a centre, the angles of turns about x, then y, then z, and a translation along the axis.
fn motion_of(m: &[[f64; 4]; 3]) -> [[f64; 3]; 3] {
    const NOISE: f64 = 1e-7;
    let (shift, cos) = (Vector(m.map(|row| row[3])), (m[0][0] + m[1][1] + m[2][2] - 1.0) / 2.0);
    let twice_sine = Vector([m[2][1] - m[1][2], m[0][2] - m[2][0], m[1][0] - m[0][1]]);
    if cos > 0.0 && twice_sine.length() < NOISE {
        return [[0.0; 3], [0.0; 3], shift.0];
    }
    // Near half a turn the sine tells nothing, and the axis is the longest column of R + R' - 2 cos I.
    let columns = [0, 1, 2].map(|column| {
        Vector([0, 1, 2].map(|row| m[row][column] + m[column][row] - 2.0 * cos * f64::from(row == column)))
    });
    let longest = columns
        .into_iter()
        .max_by(|one, other| one.length().total_cmp(&other.length()))
        .unwrap_or(Vector::Z)
        .unit();
    let axis = if cos > 0.0 { twice_sine.unit() } else { longest };
    let angle = (twice_sine.dot(axis) / 2.0).atan2(cos);
    let along = axis * shift.dot(axis);
    let centre = (shift - along + axis.cross(shift) * (1.0 / (angle / 2.0).tan())) * 0.5;
    let angles = match axis.0.iter().filter(|part| part.abs() > NOISE).count() {
        1 => axis.0.map(|part| part.round() * angle),
        _ if m[0][0].hypot(m[1][0]) < NOISE => {
            [(-m[1][2]).atan2(m[1][1]), -m[2][0].signum() * std::f64::consts::FRAC_PI_2, 0.0]
        }
        _ => [m[2][1].atan2(m[2][2]), (-m[2][0]).atan2(m[0][0].hypot(m[1][0])), m[1][0].atan2(m[0][0])],
    };
    [centre.0, angles, along.0]
}
