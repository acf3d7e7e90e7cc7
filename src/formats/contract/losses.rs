//! Compares a mesh with what a format holds, and reports the rest as lost.

use std::collections::{BTreeMap, BTreeSet};

use super::capacity::{Capacity, Rule};
use crate::base::error::{Result, counted, error, listed};
use crate::base::job::Job;
use crate::mesh::{CellType, Label, Location, Mesh, Name, PatchKind};
use crate::topology::remedy_for;

impl Capacity {
    /// Refuses cells that the format lacks, and warns of everything else that it would not keep.
    pub fn report_losses(&self, mesh: &Mesh, job: &Job) -> Result<()> {
        // This names every member, so that one cannot be added to the model without a thought for its loss.
        let Mesh {
            dimension: _,
            nodes: _,
            cells: _,
            patches: _,
            regions: _,
            node_sets: _,
            periodics: _,
            cell_tree: _,
            face_tree: _,
            overlaps: _,
            fields: _,
            settings: _,
            steps: _,
            length_unit: _,
            placement: _,
            origin: _,
            warnings: _,
            threads: _,
            derived: _,
            name_indices: _,
            field_search: _,
        } = mesh;
        self.refuse_cell_types(mesh, job)?;
        let comparison = Comparison { capacity: self, mesh, job };
        comparison.report_patches_and_regions();
        comparison.report_other_sets();
        comparison.report_fields();
        comparison.report_steps();
        comparison.report_rest();
        Ok(())
    }

    pub fn refuse_cell_types(&self, mesh: &Mesh, job: &Job) -> Result<()> {
        let holds = |cell_type: CellType| {
            let rule = match cell_type.node_count() {
                None => &self.general_cells,
                Some(_) if cell_type.is_high_order() => &self.high_order_cells,
                Some(_) => &self.standard_cells,
            };
            rule.test(mesh, job)(&cell_type)
        };
        let refused = Vec::from_iter(mesh.cell_type_counts().filter(|&(cell_type, _)| !holds(cell_type)));
        if refused.is_empty() {
            return Ok(());
        }
        let cells =
            listed(refused.iter().map(|(cell_type, count)| counted(*count, &format!("{cell_type:?} cell"))));
        // Lines stay lines, which a format that refuses them cannot hold at any order.
        let remedies = refused
            .iter()
            .map(|&(own, _)| remedy_for(own).filter(|_| own.dimension() > 1 || holds(own.linear())));
        let advice = remedies
            .collect::<Option<BTreeSet<_>>>()
            .map(|all| format!("; set {}", Vec::from_iter(all).join(" and ")));
        Err(error!(
            Unsupported,
            "{} cannot hold the mesh's {cells}{}",
            self.title,
            advice.unwrap_or_default()
        ))
    }
}

struct Comparison<'a> {
    capacity: &'a Capacity,
    mesh: &'a Mesh,
    job: &'a Job,
}

/// Whether a region's type is a substance, and not a boundary type or a word that stands for none.
fn is_of_a_material(label: &Label) -> bool {
    let word = label.type_name.as_str();
    label.kind == PatchKind::Unspecified
        && !label.has_special_type
        && !word.starts_with("BC")
        && !["", "Unknown", "Null", "UserDefined", "fluid"].contains(&word)
}

fn with_type(label: &Label) -> String {
    match label.type_name.as_str() {
        "" => format!("{:?} ({})", label.name, label.type_code),
        word => format!("{:?} ({word})", label.name),
    }
}

impl<'a> Comparison<'a> {
    fn holds(&self, rule: &Rule) -> bool {
        rule.test(self.mesh, self.job)(&())
    }

    /// Warns with `start` and the list, unless that is empty.
    fn warn_of(&self, start: &str, things: impl IntoIterator<Item = String>) {
        let things = listed(things);
        if !things.is_empty() {
            self.job.warn(format!("{start} {things}"));
        }
    }

    fn warn_of_dropped<'n>(&self, what: &str, advice: &str, names: impl IntoIterator<Item = &'n Name>) {
        self.warn_of(&format!("dropped {what}{advice}:"), names.into_iter().map(|name| format!("{name:?}")));
    }

    /// Those of the labels that have something, and whose something the rule does not hold.
    fn losers(&self, labels: &[&'a Label], has: fn(&Label) -> bool, rule: &Rule<Label>) -> Vec<&'a Label> {
        let holds = rule.test(self.mesh, self.job);
        labels.iter().copied().filter(|label| has(label) && !holds(label)).collect()
    }

    /// Reports the labels that have `what` and lose it, and returns the others. Of a set that is lost, there is no
    /// need to say that its kind is too.
    fn keepers(
        &self,
        labels: Vec<&'a Label>,
        what: &str,
        has: fn(&Label) -> bool,
        rule: &Rule<Label>,
    ) -> Vec<&'a Label> {
        let holds = rule.test(self.mesh, self.job);
        let (lost, kept): (Vec<_>, _) = labels.into_iter().partition(|label| has(label) && !holds(label));
        self.warn_of_dropped(what, rule.advice, lost.iter().map(|label| &label.name));
        kept
    }

    fn report_patches_and_regions(&self) {
        let Self { capacity, mesh, .. } = *self;
        let has_kind = |label: &Label| label.kind != PatchKind::Unspecified;
        let patches = mesh.patches.iter().map(|patch| &patch.label).collect();
        let patches = self.keepers(patches, "the patches", |_| true, &capacity.patches);
        let regions = mesh.regions.iter().map(|region| &region.label).collect();
        let regions = self.keepers(regions, "the regions", |_| true, &capacity.regions);
        self.keepers(regions.clone(), "the names of the regions", |_| true, &capacity.region_names);

        self.report_settings(&[&patches[..], &regions].concat());

        let has_family = |label: &Label| !label.family.as_str().is_empty() && label.family != label.name;
        let with_family = |label: &Label| format!("{:?} ({})", label.name, label.family.as_str());
        let lost = self.losers(&[&patches[..], &regions].concat(), has_family, &capacity.families);
        self.warn_of("dropped the families of", lost.into_iter().map(with_family));
        let lost = self.losers(&regions, is_of_a_material, &capacity.materials);
        self.warn_of("dropped the materials of", lost.into_iter().map(with_type));

        let mut typed = self.keepers(patches, "the kinds of the patches", has_kind, &capacity.patch_kinds);
        typed.extend(self.keepers(regions, "the kinds of the regions", has_kind, &capacity.region_kinds));
        let lost = self.losers(&typed, |label| label.has_special_type, &capacity.exact_types);
        self.warn_of("kept the kind but not the exact type of", lost.into_iter().map(with_type));
    }

    fn report_settings(&self, labels: &[&Label]) {
        let rule = &self.capacity.settings;
        if self.holds(rule) {
            return;
        }
        let with_names = |label: &&Label| {
            let names = listed(label.settings.for_output().map(|setting| setting.name.as_str()));
            (!names.is_empty()).then(|| format!("{:?} ({names})", label.name))
        };
        self.warn_of(&format!("dropped the settings{}:", rule.advice), labels.iter().filter_map(with_names));
        let of_mesh = self.mesh.settings.for_output().map(|setting| &setting.name);
        self.warn_of_dropped("the reference values", rule.advice, of_mesh);
    }

    fn report_other_sets(&self) {
        let Self { capacity, mesh, job } = *self;
        let holds_node_sets = self.holds(&capacity.node_sets);
        if !holds_node_sets {
            self.warn_of_dropped("the node sets", "", mesh.node_sets.iter().map(|set| &set.name));
        }
        let patches = mesh.patches.iter().map(|set| (Location::Faces, &set.label.name, set.face_count()));
        let regions = mesh.regions.iter().map(|set| (Location::Cells, &set.label.name, set.cells.len()));
        let node_sets = mesh.node_sets.iter().map(|set| (Location::Nodes, &set.name, set.nodes.len()));
        let holds = capacity.empty_sets.test(mesh, job);
        let sets = patches.chain(regions).chain(node_sets.filter(|_| holds_node_sets));
        let empty = sets.filter(|(location, _, members)| *members == 0 && !holds(location));
        self.warn_of_dropped("the empty sets", "", empty.map(|(_, name, _)| name));
        if !self.holds(&capacity.periodic_pairs) {
            let patches = mesh.periodics.iter().map(|periodic| &mesh.patches[periodic.patches[0]].label.name);
            self.warn_of_dropped("the face pairs of the periodic patches", "", patches);
        }
    }

    fn report_fields(&self) {
        let Self { capacity, mesh, job } = *self;
        let holds = capacity.fields.test(mesh, job);
        let lost = mesh.fields.iter().filter(|field| !holds(field));
        self.warn_of_dropped("the fields", capacity.fields.advice, lost.map(|field| &field.name));
        if self.holds(&capacity.field_extras) {
            return;
        }
        let mut by_extra = BTreeMap::<_, Vec<_>>::new();
        for field in mesh.fields.iter().filter(|field| holds(field)) {
            field.extras.kept_in_words().for_each(|what| by_extra.entry(what).or_default().push(&field.name));
        }
        for (what, mut names) in by_extra {
            names.dedup();
            self.warn_of_dropped(what, "", names);
        }
    }

    fn report_steps(&self) {
        let (steps, holds) = (&self.mesh.steps, self.capacity.steps.test(self.mesh, self.job));
        let (Some(current), count) = (steps.current, steps.times.len()) else { return };
        if !holds(&current) {
            self.job.warn(format!("dropped the time steps; the mesh is at step {} of {count}", current + 1));
        } else if !(0..count).all(|step| holds(&step)) {
            self.job.warn(format!("kept step {} alone of {}", current + 1, counted(count, "step")));
        }
    }

    fn report_rest(&self) {
        let Self { capacity, mesh, job } = *self;
        let dropped = |what: &str| job.warn(format!("dropped {what}"));
        if !self.holds(&capacity.ancestry) {
            mesh.ancestry_in_words().for_each(dropped);
        }
        if !self.holds(&capacity.extras) {
            mesh.origin.extras.kept_in_words().for_each(dropped);
        }
        if capacity.holds_a_mesh {
            mesh.origin.extras.lost_in_words().iter().for_each(|what| dropped(what));
        }
        if mesh.placement.is_some() && !self.holds(&capacity.placement) {
            dropped("the CoordSystem, which transform=true applies");
        }
        if let Some(metres) = mesh.length_unit.filter(|metres| !capacity.length_unit.test(mesh, job)(metres))
        {
            let advice = match capacity.length_unit.advice {
                "" => &format!("; reading with scale={metres} gives metres"),
                own => own,
            };
            dropped(&format!("the unit of length, {metres} m{advice}"));
        }
    }
}
