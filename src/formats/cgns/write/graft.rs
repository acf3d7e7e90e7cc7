//! Adds a whole zone, with its families, to a base of a tree.

use super::{CAPACITY_OF_A_ZONE, free_name, mesh_document};
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::options::Options;
use crate::formats::cgns::document::{Data, Document, Record, Word};
use crate::formats::cgns::edit::checked_name;
use crate::formats::cgns::options::types_are_in_families;
use crate::formats::cgns::tree::{NodeId, Tree};
use crate::formats::cgns::zone::Zone;
use crate::mesh::Mesh;
use crate::topology::simplified;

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
        let job = Job::new(options);
        // libcgns 3.4.0 had the offsets, and its next releases took them back until version 4.
        let has_offsets = self.root().stamp().is_some_and(|stamp| stamp == 3400 || stamp >= 4000);
        let simpler = simplified(mesh, &job)?;
        let mesh = simpler.as_ref().unwrap_or(mesh);
        CAPACITY_OF_A_ZONE.report_losses(mesh, &job)?;
        let zone = checked_name(name)
            .and_then(|_| self.graft(base, &mesh_document(mesh, name, has_offsets, None, &job)?, &job))?;
        Ok((zone, job.take_warnings()))
    }

    /// Adds a copy of a structured zone to a base. Returns the zone's node and the warnings, which for a zone
    /// that was read name what has stayed in its tree.
    pub fn add_zone(
        &mut self,
        base: NodeId,
        zone: &Zone,
        options: &Options,
    ) -> Result<(NodeId, Vec<String>)> {
        let job = Job::new(options);
        zone.left_behind_on_way_to(self.node(base)?).into_iter().for_each(|warning| job.warn(warning));
        let node = self.graft(base, &zone.document(&job)?, &job)?;
        Ok((node, job.take_warnings()))
    }

    /// `source` has one base, whose first child is the zone. A failure adds nothing.
    fn graft(&mut self, base: NodeId, source: &Document, job: &Job) -> Result<NodeId> {
        let (target, from) = (self.begin_change(base)?, source.first_labelled(0, "CGNSBase_t").unwrap_or(0));
        let (node, dimensions) = (self.node(base)?, source.read::<i32>(from)?);
        if node.link().is_some() || node.label()? != "CGNSBase_t" || node.read::<i32>()? != dimensions {
            return Err(node.with_node_path(error!(
                Argument,
                "the zone needs a CGNSBase_t of the dimensions {dimensions:?}"
            )));
        }
        job.enforce_strictness()?;
        let before = self.main.records[target].children.len();
        let outcome = self
            .copy_base(target, source, from, job)
            .map_err(|error| self.main.with_node_path(error, target));
        if outcome.is_err() {
            self.main.records[target].children.clone()[before..]
                .iter()
                .for_each(|&added| self.main.delete(added));
        }
        outcome.map(|zone| NodeId(zone as i64))
    }

    fn copy_base(&mut self, target: usize, source: &Document, from: usize, job: &Job) -> Result<usize> {
        let (tree, children) = (&mut self.main, &source.records[from].children);
        let family_named = |tree: &Document, name: &str| {
            tree.child(target, name).filter(|&known| tree.records[known].label.as_str() == "Family_t")
        };
        // Boundaries make families of their own names, and those give way to a zone.
        let zone_name = source.records[children[0]].name.as_str();
        if let Some(family) = family_named(tree, zone_name) {
            let free = free_name(tree, target, zone_name);
            rename_family_below(tree, target, [zone_name, &free], job)?;
            tree.rename(family, Word::new(&free))?;
        }
        let zone = copy(tree, target, source, children[0], None)?;
        for &child in &children[1..] {
            let Record { name, label, .. } = &source.records[child];
            let name = name.as_str();
            match label.as_str() {
                // Other zones may have other units and reference values.
                "DataClass_t" | "DimensionalUnits_t" | "ReferenceState_t" => {
                    copy(tree, zone, source, child, None)?;
                }
                "Family_t" => {
                    let wanted = boundary_type(source, child);
                    // A family without a type will do, unless the boundaries rely on it for theirs.
                    let suits = |&known: &usize| match (boundary_type(tree, known), &wanted) {
                        (own, Some(wanted)) => own.map_or(!types_are_in_families(job), |own| own == *wanted),
                        (_, None) => true,
                    };
                    if family_named(tree, name).filter(suits).is_none() {
                        let free = free_name(tree, target, name);
                        copy(tree, target, source, child, Some(&free))?;
                        rename_family_below(tree, zone, [name, &free], job)?;
                    }
                }
                _ => {}
            }
        }
        Ok(zone)
    }
}

fn boundary_type(document: &Document, family: usize) -> Option<Vec<u8>> {
    document.read(document.first_labelled(family, "FamilyBC_t")?).ok()
}

/// Makes the nodes below `top` that name one family name another.
fn rename_family_below(
    document: &mut Document<'static>,
    top: usize,
    [old, new]: [&str; 2],
    job: &Job,
) -> Result<()> {
    if old == new {
        return Ok(());
    }
    job.warn(format!("renamed the family {old:?} to {new:?}, since a zone or another type has that name"));
    job.enforce_strictness()?;
    let mut waiting = vec![top];
    while let Some(index) = waiting.pop() {
        let Record { label, children, .. } = &document.records[index];
        waiting.extend(children);
        if label.as_str().ends_with("FamilyName_t")
            && document.read::<u8>(index).is_ok_and(|text| text == old.as_bytes())
        {
            document.records[index].content = Data::text(new).into();
        }
    }
    Ok(())
}

fn copy(
    into: &mut Document<'static>,
    parent: usize,
    source: &Document,
    index: usize,
    new_name: Option<&str>,
) -> Result<usize> {
    let Record { name, label, children, .. } = &source.records[index];
    let added = into.push(
        parent,
        Record::new(new_name.map_or_else(|| name.clone(), Word::new), label.clone(), source.loaded(index)?),
    )?;
    children.iter().try_for_each(|&child| copy(into, added, source, child, None).map(drop))?;
    Ok(added)
}
