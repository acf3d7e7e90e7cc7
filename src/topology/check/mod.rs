//! What is wrong with a mesh, and how good its cells are.

mod cell;
mod measures;
mod overlap;

use crate::base::error::{ErrorKind, Result, counted, listed};
use crate::base::job::{Job, stage};
use crate::base::memory;
use crate::mesh::{FaceTable, Location, Mesh};
use crate::mesh::{Fault, Finding, Report};

/// A message names this many items, and the finding has them all.
const NAMED: usize = 5;

impl Mesh {
    /// Lists the mesh's faults and measures its cells. A fault is a finding of the report, not a failure.
    pub fn check(&self) -> Result<Report> {
        check(self, &Job::unattended(self.threads))
    }
}

struct Findings<'m> {
    mesh: &'m Mesh,
    all: Vec<Finding>,
}

impl Findings<'_> {
    fn add(&mut self, fault: Fault, location: Location, items: Vec<i32>, what: &str) {
        let Some(&first) = items.first() else { return };
        let (mesh, noun) = (self.mesh, location.name().trim_end_matches('s'));
        let number = |item: &i32| mesh.origin.numbering.number(*item as usize);
        let corners = match (location, mesh.derived.faces.get()) {
            (Location::Cells, _) => mesh.cells.corners(first as usize).1,
            (Location::Faces, Some(table)) => table.nodes.row(first as usize),
            _ => &items[..1],
        };
        let centre =
            listed(mesh.nodes.mean(corners).0[..mesh.space_dimension()].iter().map(|&value| value as f32));
        let more = if items.len() > NAMED { " and more" } else { "" };
        let named = listed(items.iter().take(NAMED).map(number));
        let message =
            format!("{} {what}: {named}{more}; the first is at ({centre})", counted(items.len(), noun));
        let finding = Finding::of_fault(fault, &format!("{noun} {}", number(&first)), &message);
        self.all.push(finding.with_items(location, items));
    }

    fn of_nodes(&mut self) -> Result<()> {
        let (mesh, nodes) = (self.mesh, 0..self.mesh.node_count() as i32);
        let wild = nodes.clone().filter(|&node| !mesh.nodes.point(node).is_finite());
        self.add(
            Fault::NotFinite,
            Location::Nodes,
            memory::collect(wild)?,
            "with a coordinate that is not finite",
        );
        let mut is_used = memory::zeroed::<bool>(nodes.len())?;
        mesh.cells.nodes.values().iter().for_each(|&node| is_used[node as usize] = true);
        let unused = memory::collect(nodes.filter(|&node| !is_used[node as usize]))?;
        self.add(Fault::UnusedNode, Location::Nodes, unused, "in no cell");
        Ok(())
    }

    fn of_patches(&mut self, table: &FaceTable) -> Result<()> {
        let (mesh, mut owners) = (self.mesh, memory::filled(table.len(), None)?);
        let (mut shared, mut sharers) = (Vec::new(), None);
        for (index, patch) in mesh.patches.iter().enumerate() {
            let faces = mesh.patch_faces(index)?;
            for &face in faces.iter().filter(|&&face| face >= table.interior as i32) {
                let owner = *owners[face as usize].get_or_insert(index as u32) as usize;
                if owner != index {
                    memory::push(&mut shared, face)?;
                    sharers.get_or_insert([&mesh.patches[owner].label.name, &patch.label.name]);
                }
            }
            if let strays @ 1.. = faces.iter().filter(|&&face| face < 0).count() {
                let message = format!("{} that no cell has", counted(strays, "face"));
                self.all.push(Finding::of_fault(
                    Fault::StrayFace,
                    &format!("patch {:?}", patch.label.name),
                    &message,
                ));
            }
        }
        shared.sort_unstable();
        shared.dedup();
        if let Some([one, other]) = sharers {
            let what = format!("on the boundary in several patches, such as {one:?} and {other:?}");
            self.add(Fault::FaceInTwoPatches, Location::Faces, shared, &what);
        }
        // The rim of a surface in space is no boundary of a domain.
        let bare = (table.interior..table.len()).filter(|&face| owners[face].is_none() && mesh.fills_space());
        let bare = memory::collect(bare.map(|face| face as i32))?;
        self.add(Fault::FaceInNoPatch, Location::Faces, bare, "on the boundary in no patch");
        Ok(())
    }
}

pub fn check(mesh: &Mesh, job: &Job) -> Result<Report> {
    let mut findings = Findings { mesh, all: Vec::new() };
    findings.of_nodes()?;
    let table = match mesh.faces_during(job) {
        Err(cause) if cause.kind() == ErrorKind::Topology => {
            findings.all.push(Finding::of_fault(Fault::OverusedFace, "", cause.message()));
            None
        }
        outcome => Some(outcome?),
    };
    let inspector = cell::Inspector::new(mesh, table)?;
    let mut tallies = measures::Tallies::new(mesh)?;
    let flaws = [
        (Fault::OpenCell, "that its faces do not close"),
        (Fault::FlatCell, "without size"),
        (Fault::InvertedCell, "of negative size"),
        (Fault::TwistedCell, "whose centre is behind part of a face"),
    ];
    let mut flawed = flaws.map(|_| Vec::new());
    job.threads.in_blocks(
        mesh.cell_count(),
        |cells, verdicts| memory::refill(verdicts, cells.map(|cell| inspector.inspect(cell))),
        |cells, verdicts| {
            for (cell, verdict) in cells.clone().zip(verdicts.iter()) {
                if let Some(at) = flaws.iter().position(|&(fault, _)| Some(fault) == verdict.fault) {
                    memory::push(&mut flawed[at], cell as i32)?;
                }
                tallies.add(cell, verdict);
            }
            job.report(stage::CHECKING, cells.end as u64, mesh.cell_count() as u64)
        },
    )?;
    let [broken @ .., _twisted] = &flawed;
    let overlapping = table.map(|table| overlap::overlapping_cells(mesh, table, broken)).transpose()?;
    for ((fault, what), cells) in flaws.into_iter().zip(flawed) {
        findings.add(fault, Location::Cells, cells, what);
    }
    findings.add(
        Fault::OverlappingCell,
        Location::Cells,
        overlapping.unwrap_or_default(),
        "overlapping a neighbour",
    );
    table.into_iter().try_for_each(|table| findings.of_patches(table))?;
    Ok(Report { findings: findings.all, measures: tallies.finish(mesh)?, numbering: mesh.origin.numbering })
}
