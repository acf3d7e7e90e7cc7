//! The arrays and descriptors of data sets and reference states, as named values.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use crate::base::error::{ErrorKind, Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::cgns::document::DataType;
use crate::formats::cgns::standard::index_space::PointSet;
use crate::formats::cgns::standard::setting_names::{
    NEUMANN_DATA, NEUMANN_PREFIX, PLAIN_SET, REFERENCE_STATE,
};
use crate::formats::cgns::tree::Node;
use crate::mesh::{NamedSetting, SettingValue};

/// A setting as one node has it. An array is still a list, in the file's order.
#[derive(Clone)]
pub struct Stated<'t> {
    pub setting: Arc<NamedSetting>,
    pub node: Node<'t>,
    /// Its data set, if that has points of its own.
    pub subset: Option<Node<'t>>,
}

pub struct SettingReader<'j> {
    pub job: &'j Job,
    /// The labels of the nodes that the settings do not hold, or not exactly.
    pub left_out: BTreeSet<String>,
}

impl SettingReader<'_> {
    /// A solver may never ask for a setting, so a faulty one does not fail even a strict read.
    pub fn or_leave_out<T>(&mut self, node: Node, outcome: Result<T>) -> Result<Option<T>> {
        match outcome {
            Ok(value) => Ok(Some(value)),
            Err(cause) if matches!(cause.kind(), ErrorKind::Memory | ErrorKind::Cancelled) => Err(cause),
            Err(cause) => {
                self.job.remark(format!("skipped {}: {}", node.path(), cause.message()));
                self.leave_out(node);
                Ok(None)
            }
        }
    }

    pub fn leave_out(&mut self, node: Node) {
        self.left_out.insert(node.label().unwrap_or("link").to_owned());
    }

    fn children<'t>(&mut self, node: Node<'t>) -> Result<Vec<Node<'t>>> {
        Ok(self.or_leave_out(node, node.children())?.unwrap_or_default())
    }

    /// Those of a `BC_t`, a `FamilyBC_t` or a `ZoneSubRegion_t`.
    pub fn of_owner<'t>(&mut self, owner: Node<'t>) -> Result<Vec<Stated<'t>>> {
        let mut all = Vec::new();
        for child in self.children(owner)? {
            match child.label().unwrap_or_default() {
                "BCDataSet_t" | "FamilyBCDataSet_t" => self.add_data_set(child, &mut all)?,
                "ReferenceState_t" => {
                    self.add_values(child, &format!("{REFERENCE_STATE}/"), 0, None, &mut all)?
                }
                "UserDefinedData_t" if child.name() == PLAIN_SET && owner.label()? == "ZoneSubRegion_t" => {
                    self.add_values(child, "", 0, None, &mut all)?
                }
                _ => {}
            }
        }
        // A value of the plain set comes before the type of a data set of its name.
        let is_a_type =
            |stated: &Stated| stated.node.label().is_ok_and(|label| label.ends_with("BCDataSet_t"));
        let values = all
            .iter()
            .filter(|stated| !is_a_type(stated) && stated.setting.name.as_str() == stated.node.name());
        let taken: HashSet<_> = values.map(|stated| stated.node.name()).collect();
        all.retain(|stated| !is_a_type(stated) || !taken.contains(stated.node.name()));
        Ok(all)
    }

    pub fn of_state<'t>(&mut self, state: Node<'t>) -> Result<Vec<Stated<'t>>> {
        let mut all = Vec::new();
        self.add_values(state, "", 0, None, &mut all).map(|()| all)
    }

    fn add_data_set<'t>(&mut self, set: Node<'t>, all: &mut Vec<Stated<'t>>) -> Result<()> {
        let prefix = if set.name() == PLAIN_SET { String::new() } else { format!("{}/", set.name()) };
        if !prefix.is_empty() {
            let type_name = SettingValue::text(&set.text().unwrap_or_default());
            let setting = Arc::new(NamedSetting::new(set.name(), type_name));
            memory::push(all, Stated { setting, node: set, subset: None })?;
        }
        let subset = PointSet::node_in(set).ok().flatten().map(|_| set);
        for child in self.children(set)? {
            match child.label().unwrap_or_default() {
                "BCData_t" => {
                    let sort = if child.name() == NEUMANN_DATA { NEUMANN_PREFIX } else { "" };
                    self.add_values(child, &format!("{prefix}{sort}"), prefix.len(), subset, all)?
                }
                "GridLocation_t" | "IndexRange_t" | "IndexArray_t" => {}
                _ => self.leave_out(child),
            }
        }
        Ok(())
    }

    /// Each name starts with `start`, of which a short name lacks `prefix_len` bytes.
    fn add_values<'t>(
        &mut self,
        holder: Node<'t>,
        start: &str,
        prefix_len: usize,
        subset: Option<Node<'t>>,
        all: &mut Vec<Stated<'t>>,
    ) -> Result<()> {
        for node in self.children(holder)? {
            if !matches!(node.label(), Ok("DataArray_t" | "Descriptor_t")) {
                self.leave_out(node);
            } else if let Some(value) = self.or_leave_out(node, value_of(node))? {
                let setting = NamedSetting::new(&format!("{start}{}", node.name()), value);
                let setting = Arc::new(NamedSetting { prefix_len, ..setting });
                memory::push(all, Stated { setting, node, subset })?;
                self.children(node)?.into_iter().for_each(|note| self.leave_out(note));
            }
        }
        Ok(())
    }
}

fn value_of(node: Node) -> Result<SettingValue> {
    match node.data_type()? {
        DataType::Char | DataType::Empty => Ok(SettingValue::text(&node.text()?)),
        DataType::ComplexF32 | DataType::ComplexF64 => {
            Err(error!(Unsupported, "a setting cannot be complex"))
        }
        _ => node.read().map(|numbers| match numbers[..] {
            [number] => SettingValue::Number(number),
            _ => SettingValue::List(numbers),
        }),
    }
}
