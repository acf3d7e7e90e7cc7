//! `meshferry info`. The JSON keys are permanent.

use std::path::Path;

use meshferry::{Field, Mesh, Patch, Periodic, Steps};
use serde_json::json;

use crate::table::{printable, table};

pub struct Summary<'a> {
    path: &'a Path,
    mesh: &'a Mesh,
    /// The least and the greatest of each coordinate.
    bounds: [Vec<f64>; 2],
    /// The sum of the cells' sizes, whatever their signs.
    size: f64,
    negative_cells: usize,
}

fn rows_of(field: &Field) -> usize {
    field.values().len() / field.components()
}

fn type_of(patch: &Patch) -> String {
    match (patch.type_name(), patch.type_code()) {
        ("", 0) => String::new(),
        ("", code) => code.to_string(),
        (name, _) => name.to_owned(),
    }
}

/// Six significant digits, without the noise of more.
fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
        (rounded + 0.0).to_string()
    } else {
        format!("{rounded:e}")
    }
}

fn motion(periodic: &Periodic) -> String {
    let matrix = periodic.transform();
    let trace: f64 = (0..3).map(|axis| matrix[axis][axis]).sum();
    if !periodic.is_rotation() {
        return format!("translation by {}", matrix.map(|row| short(row[3])).join(" "));
    }
    format!("rotation by {} degrees", short(((trace - 1.0) / 2.0).clamp(-1.0, 1.0).acos().to_degrees()))
}

fn describe_steps(steps: &Steps) -> Option<String> {
    let (count, current) = (steps.times.len(), steps.current?);
    let span = format!(", from time {} to {}", short(steps.times[0]), short(steps.times[count - 1]));
    Some(format!("{count}{}; read at step {}", if steps.times[0].is_nan() { "" } else { &span }, current + 1))
}

impl<'a> Summary<'a> {
    pub fn new(path: &'a Path, mesh: &'a Mesh) -> meshferry::Result<Self> {
        let columns = mesh.space_dimension();
        let column = |axis: usize| mesh.coordinates().iter().skip(axis).step_by(columns).copied();
        let extreme =
            |pick: fn(f64, f64) -> f64| (0..columns).map(|axis| column(axis).fold(f64::NAN, pick)).collect();
        let volumes = &mesh.cell_geometry()?.volumes;
        Ok(Self {
            path,
            mesh,
            bounds: [extreme(f64::min), extreme(f64::max)],
            size: volumes.iter().map(|volume| volume.abs()).sum(),
            negative_cells: volumes.iter().filter(|&&volume| volume < 0.0).count(),
        })
    }

    pub fn text(&self) -> String {
        let mesh = self.mesh;
        let types: Vec<_> = mesh
            .cell_type_counts()
            .map(|(cell_type, count)| format!("{count} {}", cell_type.name()))
            .collect();
        let ranges = ["x", "y", "z"].iter().zip(self.bounds[0].iter().zip(&self.bounds[1]));
        let ranges: Vec<_> =
            ranges.map(|(axis, (&low, &high))| format!("{axis} {} to {}", short(low), short(high))).collect();
        let mut facts = vec![
            ("file", self.path.display().to_string()),
            ("format", mesh.format().unwrap_or_default().to_owned()),
            (
                "dimension",
                format!("{}D cells, {} coordinates", mesh.cell_dimension(), mesh.space_dimension()),
            ),
            ("nodes", mesh.node_count().to_string()),
            ("cells", format!("{}: {}", mesh.cell_count(), types.join(", "))),
            ("bounds", ranges.join(", ")),
            (["length", "area", "volume"][mesh.cell_dimension() - 1], short(self.size)),
        ];
        facts.extend(mesh.length_unit().map(|metres| ("unit", format!("{} m", short(metres)))));
        facts.extend(describe_steps(mesh.steps()).map(|steps| ("steps", steps)));
        let counts = [
            ("negative", self.negative_cells, "cells have a negative size; --set orient=true mirrors them"),
            ("refined", mesh.cell_tree().children.len(), "parent cells"),
            ("overlaps", mesh.overlaps().faces.len(), "pieces of non-conformal interfaces"),
        ];
        facts.extend(
            counts
                .iter()
                .filter(|(_, count, _)| *count > 0)
                .map(|(name, count, what)| (*name, format!("{count} {what}"))),
        );
        facts
            .iter()
            .map(|(name, value)| format!("{name:11}{}\n", printable(value)))
            .chain(self.tables())
            .collect()
    }

    fn tables(&self) -> [String; 5] {
        let mesh = self.mesh;
        let patches = mesh.patches().iter().map(|patch| {
            [
                match patch.family() {
                    family if family.is_empty() || family == patch.name() => patch.name().into(),
                    family => format!("{} ({family})", patch.name()),
                },
                patch.id().to_string(),
                patch.kind().name().into(),
                type_of(patch),
                patch.face_count().to_string(),
            ]
        });
        let regions = mesh.regions().iter().map(|region| {
            [
                region.name().into(),
                region.id().to_string(),
                region.type_name().into(),
                region.cells().len().to_string(),
            ]
        });
        let node_sets = mesh.node_sets().iter().map(|set| [set.name().into(), set.nodes().len().to_string()]);
        let periodics = mesh.periodics().iter().map(|periodic| {
            let [patch, shadow] = periodic.patches().map(|patch| mesh.patches()[patch].name().into());
            [patch, shadow, periodic.faces().len().to_string(), motion(periodic)]
        });
        let fields = mesh.fields().iter().map(|field| {
            let [name, standard, location] =
                [field.name(), field.standard_name(), field.location().name()].map(String::from);
            [name, standard, location, rows_of(field).to_string(), field.components().to_string()]
        });
        [
            table(["patch", "id", "kind", "type", "faces"], patches),
            table(["region", "id", "type", "cells"], regions),
            table(["node set", "nodes"], node_sets),
            table(["periodic", "shadow", "pairs", "motion"], periodics),
            table(["field", "standard name", "at", "rows", "components"], fields),
        ]
    }

    pub fn json(&self, warnings: &[String]) -> String {
        let mesh = self.mesh;
        let types =
            mesh.cell_type_counts().map(|(cell_type, count)| (cell_type.name().to_owned(), json!(count)));
        let patches = mesh.patches().iter().map(|patch| {
            json!({
                "name": patch.name(), "id": patch.id(), "kind": patch.kind().name(),
                "type_name": patch.type_name(), "type_code": patch.type_code(), "family": patch.family(),
                "faces": patch.face_count(),
            })
        });
        let regions = mesh.regions().iter().map(|region| {
            json!({
                "name": region.name(), "id": region.id(), "kind": region.kind().name(),
                "type_name": region.type_name(), "cells": region.cells().len(),
            })
        });
        let node_sets =
            mesh.node_sets().iter().map(|set| json!({"name": set.name(), "nodes": set.nodes().len()}));
        let periodics = mesh.periodics().iter().map(|periodic| {
            let [patch, shadow] = periodic.patches();
            json!({"patch": patch, "shadow": shadow, "faces": periodic.faces().len(), "transform": periodic.transform()})
        });
        let fields = mesh.fields().iter().map(|field| {
            json!({
                "name": field.name(), "standard_name": field.standard_name(), "function": field.function(),
                "location": field.location().name(), "rows": rows_of(field), "components": field.components(),
            })
        });
        let summary = json!({
            "file": self.path.to_string_lossy(),
            "format": mesh.format(),
            "cell_dimension": mesh.cell_dimension(),
            "space_dimension": mesh.space_dimension(),
            "nodes": mesh.node_count(),
            "cells": mesh.cell_count(),
            "cell_types": serde_json::Map::from_iter(types),
            "bounds": {"min": self.bounds[0], "max": self.bounds[1]},
            "size": self.size,
            "length_unit": mesh.length_unit(),
            "times": mesh.steps().times,
            "iterations": mesh.steps().iterations,
            "step": mesh.steps().current.map(|step| step + 1),
            "negative_cells": self.negative_cells,
            "parent_cells": mesh.cell_tree().children.len(),
            "overlaps": mesh.overlaps().faces.len(),
            "patches": Vec::from_iter(patches),
            "regions": Vec::from_iter(regions),
            "node_sets": Vec::from_iter(node_sets),
            "periodics": Vec::from_iter(periodics),
            "fields": Vec::from_iter(fields),
            "warnings": warnings,
        });
        format!("{summary:#}\n")
    }
}
