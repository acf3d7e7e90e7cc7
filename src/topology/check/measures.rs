//! The range, the histogram and the worst cell of each quality.

use std::ffi::CStr;

use super::cell::Verdict;
use crate::base::error::Result;
use crate::mesh::Measure;
use crate::mesh::Mesh;

const VOLUME_BINS: i32 = 6;

struct Tally {
    measure: Measure,
    value_of: fn(&Verdict) -> f64,
    least_is_worst: bool,
}

pub struct Tallies(Vec<Tally>);

/// Bins of equal ratio between the sizes that are positive, or one bin if those hardly differ.
fn volume_edges(sizes: &[f64]) -> Vec<f64> {
    let positive = sizes.iter().filter(|size| size.is_normal() && **size > 0.0);
    let (least, most) =
        positive.fold((f64::MAX, 0.0f64), |(least, most), &size| (least.min(size), most.max(size)));
    if most <= least * 1.01 {
        return vec![most, most];
    }
    let edge =
        |bin: i32| (least.ln() + (most.ln() - least.ln()) * f64::from(bin) / f64::from(VOLUME_BINS)).exp();
    [least].into_iter().chain((1..VOLUME_BINS).map(edge)).chain([most]).collect()
}

impl Tallies {
    pub fn new(mesh: &Mesh) -> Result<Self> {
        let tally = |name: &'static CStr, edges: &[f64], value_of| Tally {
            measure: Measure {
                name,
                least: f64::INFINITY,
                mean: 0.0,
                greatest: f64::NEG_INFINITY,
                worst_cell: 0,
                worst_position: Vec::new(),
                edges: edges.to_vec(),
                counts: vec![0; edges.len() - 1],
            },
            value_of,
            least_is_worst: name == c"volume",
        };
        Ok(Self(vec![
            tally(c"volume", &volume_edges(&mesh.cell_geometry()?.volumes), |cell| cell.size),
            tally(c"aspect_ratio", &[1.0, 2.0, 5.0, 10.0, 100.0, 1e3, 1e4], |cell| cell.aspect_ratio),
            tally(c"skewness", &[0.0, 0.25, 0.5, 0.75, 0.9, 0.98, 1.0], |cell| cell.skewness),
            tally(c"non_orthogonality", &[0.0, 20.0, 40.0, 60.0, 70.0, 80.0, 90.0], |cell| {
                cell.non_orthogonality
            }),
        ]))
    }

    pub fn add(&mut self, cell: usize, verdict: &Verdict) {
        for Tally { measure, value_of, least_is_worst } in &mut self.0 {
            let value = value_of(verdict);
            if !value.is_finite() {
                continue;
            }
            if if *least_is_worst { value < measure.least } else { value > measure.greatest } {
                measure.worst_cell = cell;
            }
            (measure.least, measure.greatest) = (measure.least.min(value), measure.greatest.max(value));
            measure.mean += value;
            let bin = measure.edges[1..measure.counts.len()].partition_point(|&edge| edge <= value);
            measure.counts[bin] += 1;
        }
    }

    /// A quality that no cell has is left out. The outer bins stretch to hold every value.
    pub fn finish(self, mesh: &Mesh) -> Result<Vec<Measure>> {
        let (centroids, columns) = (&mesh.cell_geometry()?.centroids, mesh.space_dimension());
        let mut measures = Vec::from_iter(self.0.into_iter().map(|tally| tally.measure));
        measures.retain(|measure| measure.least <= measure.greatest);
        for measure in &mut measures {
            let last = measure.counts.len();
            measure.mean /= measure.counts.iter().sum::<i64>() as f64;
            measure.edges[0] = measure.edges[0].min(measure.least);
            measure.edges[last] = measure.edges[last].max(measure.greatest);
            measure.worst_position = centroids[measure.worst_cell * columns..][..columns].to_vec();
        }
        Ok(measures)
    }
}
