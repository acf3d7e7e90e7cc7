//! Adds a whole zone, with its families, to a base of a tree.

use super::mesh_document;
use crate::Options;
use crate::cgns::{NodeId, Tree, Zone};
use crate::error::{Result, error};
use crate::formats::cgns::tree::{Document, Record, Word, checked_name};
use crate::job::Job;
use crate::mesh::Mesh;

impl Tree {
    /// Adds a copy of a mesh to a base as one zone, laid out as [`write`](crate::write) would for this tree's
    /// version stamp. Its nodes keep their order. Returns the zone and the warnings.
    pub fn add_mesh(
        &mut self,
        base: NodeId,
        name: &str,
        mesh: &Mesh,
        options: &Options,
    ) -> Result<(NodeId, Vec<String>)> {
        let job = Job::new(&options.settings);
        let has_offsets = self.root().stamp().is_some_and(|stamp| stamp >= 4000);
        let zone = checked_name(name)
            .and_then(|_| self.graft(base, &mesh_document(mesh, name, has_offsets, &job)?))?;
        Ok((zone, job.take_warnings()))
    }

    /// Adds a copy of a structured zone to a base. Returns the zone's node and the warnings.
    pub fn add_zone(
        &mut self,
        base: NodeId,
        zone: &Zone,
        options: &Options,
    ) -> Result<(NodeId, Vec<String>)> {
        let job = Job::new(&options.settings);
        let node = self.graft(base, &zone.document(&job)?)?;
        Ok((node, job.take_warnings()))
    }

    /// `source` has one base, whose first child is the zone. A failure adds nothing.
    fn graft(&mut self, base: NodeId, source: &Document) -> Result<NodeId> {
        let (target, from) = (self.begin_change(base)?, source.first_labelled(0, "CGNSBase_t").unwrap_or(0));
        let (node, dimensions) = (self.node(base)?, source.read::<i32>(from)?);
        if node.link().is_some() || node.label()? != "CGNSBase_t" || node.read::<i32>()? != dimensions {
            return Err(
                node.blame(error!(Argument, "the zone needs a CGNSBase_t of the dimensions {dimensions:?}"))
            );
        }
        let before = self.main.records[target].children.len();
        let outcome = self.copy_base(target, source, from).map_err(|error| self.main.blame(error, target));
        if outcome.is_err() {
            self.main.records[target].children.clone()[before..]
                .iter()
                .for_each(|&added| self.main.delete(added));
        }
        outcome.map(|zone| NodeId(zone as i64))
    }

    fn copy_base(&mut self, target: usize, source: &Document, from: usize) -> Result<usize> {
        let children = &source.records[from].children;
        let zone = copy(&mut self.main, target, source, children[0])?;
        for &child in &children[1..] {
            let Record { name, label, .. } = &source.records[child];
            let known = self
                .main
                .child(target, name.as_str())
                .filter(|&known| self.main.records[known].label.as_str() == "Family_t");
            match label.as_str() {
                // Other zones may have other units.
                "DataClass_t" | "DimensionalUnits_t" => drop(copy(&mut self.main, zone, source, child)?),
                "Family_t" if known.is_none() => drop(copy(&mut self.main, target, source, child)?),
                _ => {}
            }
        }
        Ok(zone)
    }
}

fn copy(into: &mut Document<'static>, parent: usize, source: &Document, index: usize) -> Result<usize> {
    let Record { name, label, children, .. } = &source.records[index];
    let added = into.push(parent, Record::new(Word::clone(name), label.clone(), source.loaded(index)?))?;
    children.iter().try_for_each(|&child| copy(into, added, source, child).map(drop))?;
    Ok(added)
}
