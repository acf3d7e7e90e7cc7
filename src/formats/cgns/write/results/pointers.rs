//! Keeps a zone's tables of pointers right while the solutions of one step change.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::arrays::Solution;
use super::writer::unused_name;
use crate::base::error::Result;
use crate::base::memory;
use crate::formats::cgns::document::Data;
use crate::formats::cgns::edit::{Batch, Target};
use crate::formats::cgns::tree::{Node, Tree};
use crate::formats::cgns::zone::timeline::{NO_POINTER, numbered_solutions, pointers_in};
use crate::mesh::Steps;

pub struct Pointers<'t> {
    holder: Option<Node<'t>>,
    tables: BTreeMap<String, Vec<String>>,
    changed: BTreeSet<String>,
    pub step: usize,
    count: usize,
}

impl<'t> Pointers<'t> {
    /// `None` where no solution belongs to a step. Solutions that only their numbers tie to steps get a table, since
    /// VTK goes by nothing else.
    pub fn of(zone: Node<'t>, steps: &Steps, solutions: &[Solution]) -> Result<Option<Self>> {
        let Some(step) = steps.current else { return Ok(None) };
        let holder = zone.first_labelled("ZoneIterativeData_t")?;
        let tables = holder.map_or(Ok(BTreeMap::new()), pointers_in)?;
        let pointed_to = HashSet::<_>::from_iter(tables.values().flatten().map(String::as_str));
        let is_free = |child: &Node| {
            !pointed_to.contains(child.name()) && child.label().is_ok_and(|label| label == "FlowSolution_t")
        };
        let count = steps.times.len();
        let series =
            numbered_solutions(zone.children()?.into_iter().filter(is_free).map(Node::name), count).0;
        let is_in_use = tables.keys().any(|table| table.starts_with("FlowSolution"))
            || solutions.iter().any(|solution| pointed_to.contains(solution.node.name()))
            || series.iter().any(|names| names.len() > 1)
            || (solutions.is_empty() && count > 1);
        let mut pointers = Self { holder, tables, changed: BTreeSet::new(), step, count };
        for names in series {
            pointers.add_table(
                "FlowSolution_t",
                memory::collect(names[names.len() - count..].iter().map(|&name| name.to_owned()))?,
            );
        }
        Ok(is_in_use.then_some(pointers))
    }

    /// The standard has one table for a label. VTK and we read the others too.
    fn add_table(&mut self, label: &str, names: Vec<String>) {
        let stem = label.trim_end_matches("_t");
        let numbered = |number: usize| {
            format!("{stem}{}Pointers", if number == 1 { String::new() } else { number.to_string() })
        };
        let is_free = |name: &String| {
            !self.tables.contains_key(name)
                && self.holder.is_none_or(|holder| !matches!(holder.child(name), Ok(Some(_))))
        };
        let table = (1..).map(numbered).find(is_free).unwrap_or_default();
        self.changed.insert(table.clone());
        self.tables.insert(table, names);
    }

    /// A solution that nothing points to belongs to every step. Tables now say so of those that will change, and of
    /// those that VTK falls back on, since it shows only what pointers name once any is valid.
    pub fn adopt(&mut self, solutions: &[Solution], will_change: impl Fn(usize) -> bool) -> Result<()> {
        let named = HashSet::<_>::from_iter(self.tables.values().flatten().map(String::as_str));
        let is_flow = |solution: &&Solution| solution.is_flow_at(solution.location);
        let shown = solutions.iter().filter(is_flow).filter(|solution| named.contains(solution.node.name()));
        let mut shown = HashSet::<_>::from_iter(shown.map(|solution| solution.location));
        let orphans = solutions.iter().enumerate().filter(|(place, solution)| {
            !named.contains(solution.node.name())
                && ((is_flow(solution) && shown.insert(solution.location)) || will_change(*place))
        });
        for (_, Solution { node, .. }) in memory::collect(orphans)? {
            self.add_table(node.label()?, memory::filled(self.count, node.name().to_owned())?);
        }
        Ok(())
    }

    /// Whether another step has this solution too.
    pub fn is_shared(&self, name: &str) -> bool {
        let has = |names: &Vec<String>| {
            names.iter().enumerate().any(|(step, own)| step != self.step && own == name)
        };
        self.tables.values().any(has)
    }

    pub fn redirect(&mut self, old: &str, new: &str) {
        for (table, names) in &mut self.tables {
            if let Some(name) = names.get_mut(self.step).filter(|name| *name == old) {
                *name = new.to_owned();
                self.changed.insert(table.clone());
            }
        }
    }

    /// Gives the step one more solution.
    pub fn point_to(&mut self, label: &str, name: &str) -> Result<()> {
        let vacant = self
            .tables
            .iter_mut()
            .filter(|(table, _)| table.starts_with(label.trim_end_matches("_t")))
            .find_map(|(table, names)| {
                Some((table, names.get_mut(self.step).filter(|own| own.is_empty() || *own == NO_POINTER)?))
            });
        if let Some((table, own)) = vacant {
            *own = name.to_owned();
            self.changed.insert(table.clone());
        } else {
            let names =
                (0..self.count).map(|step| if step == self.step { name } else { NO_POINTER }.to_owned());
            self.add_table(label, memory::collect(names)?);
        }
        Ok(())
    }

    pub fn write(self, tree: &Tree, zone: Target, batch: &mut Batch) -> Result<()> {
        if self.changed.is_empty() {
            return Ok(());
        }
        let holder = match self.holder {
            Some(holder) => batch.open(zone, holder)?,
            None => {
                let name = unused_name(tree, batch, zone, "ZoneIterativeData", "");
                batch.add(zone, &name, "ZoneIterativeData_t", Data::empty())?
            }
        };
        for table in &self.changed {
            let names = Data::words(&self.tables[table])?;
            match self.holder.map_or(Ok(None), |holder| holder.child(table))? {
                Some(old) => batch.open(holder, old).and_then(|old| batch.set(old, names))?,
                None => drop(batch.add(holder, table, "DataArray_t", names)?),
            }
        }
        Ok(())
    }
}
