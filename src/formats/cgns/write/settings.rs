//! Settings as data sets, user data and reference states, from which they read back under the same names.

use std::collections::HashMap;

use super::layout::ZoneLayout;
use crate::base::error::Result;
use crate::base::memory;
use crate::formats::cgns::document::Data;
use crate::formats::cgns::standard::BC_TYPES;
use crate::formats::cgns::standard::boundary_types::{USER_DEFINED, type_of};
use crate::formats::cgns::standard::setting_names::{
    DIRICHLET_DATA, NEUMANN_DATA, NEUMANN_PREFIX, PLAIN_SET, REFERENCE_STATE,
};
use crate::mesh::{Label, Mesh, NamedSetting, SettingValue};

/// `rows` has the member that each point of the node stands for, unless they are in the set's own order.
fn add_value(
    layout: &mut ZoneLayout,
    holder: usize,
    name: &str,
    value: &SettingValue,
    rows: Option<&[usize]>,
) -> Result<()> {
    let (label, data) = match value {
        SettingValue::Number(number) => ("DataArray_t", Data::numbers(&[*number])?),
        SettingValue::List(numbers) | SettingValue::PerMember(numbers) => match rows {
            Some(rows) => {
                ("DataArray_t", Data::numbers(&memory::collect(rows.iter().map(|&row| numbers[row]))?)?)
            }
            None => ("DataArray_t", Data::numbers(numbers)?),
        },
        // libcgns refuses an empty descriptor, and reading drops the blank.
        SettingValue::Text(text) if text.as_str().is_empty() => ("Descriptor_t", Data::text(" ")),
        SettingValue::Text(text) => ("Descriptor_t", Data::text(text.as_str())),
    };
    layout.add_named(holder, name, label, data).map(drop)
}

fn child_or_new(layout: &mut ZoneLayout, parent: usize, name: &str, label: &str) -> Result<usize> {
    let document = &mut layout.document;
    document.child(parent, name).map_or_else(|| document.add(parent, name, label, Data::empty()), Ok)
}

pub fn add_reference_state(layout: &mut ZoneLayout, mesh: &Mesh) -> Result<()> {
    if mesh.settings.for_output().next().is_none() {
        return Ok(());
    }
    let state = layout.document.add(layout.base, REFERENCE_STATE, "ReferenceState_t", Data::empty())?;
    let mut settings = mesh.settings.for_output();
    settings.try_for_each(|setting| add_value(layout, state, setting.name.as_str(), &setting.value, None))
}

pub fn add_user_data(layout: &mut ZoneLayout, subregion: usize, label: &Label) -> Result<()> {
    label.settings.for_output().try_for_each(|setting| {
        let holder = child_or_new(layout, subregion, PLAIN_SET, "UserDefinedData_t")?;
        add_value(layout, holder, setting.name.as_str(), &setting.value, None)
    })
}

/// The boundary type that a setting gives to the data set of its name.
fn type_in(setting: &NamedSetting) -> Option<&str> {
    let (name, word) = (setting.name.as_str(), setting.text().ok()?.as_str());
    let is_a_type = [USER_DEFINED, "Null"].contains(&word) || BC_TYPES.split(' ').any(|known| known == word);
    (is_a_type && !name.contains('/') && ![PLAIN_SET, REFERENCE_STATE].contains(&name)).then_some(word)
}

/// The data set that a name tells, and the rest of the name.
fn split_name(setting: &NamedSetting) -> (&str, &str) {
    let name = setting.name.as_str();
    let is_of_a_set = |&(set, _): &(&str, &str)| !name.starts_with(NEUMANN_PREFIX) && set != PLAIN_SET;
    name.split_once('/').filter(is_of_a_set).unwrap_or((PLAIN_SET, name))
}

pub fn add_data_sets(layout: &mut ZoneLayout, boundary: usize, label: &Label, rows: &[usize]) -> Result<()> {
    let settings = label.settings.for_output();
    let types: HashMap<_, _> =
        settings.clone().filter_map(|setting| Some((setting.name.as_str(), type_in(setting)?))).collect();
    let (own_type, mut sets) = (type_of(label.kind, label.type_name.as_str()), HashMap::new());
    for setting in settings {
        let is_a_type = types.contains_key(setting.name.as_str());
        let (set, rest) = if is_a_type { (setting.name.as_str(), "") } else { split_name(setting) };
        if set == REFERENCE_STATE && !matches!(setting.value, SettingValue::PerMember(_)) {
            let state = child_or_new(layout, boundary, REFERENCE_STATE, "ReferenceState_t")?;
            add_value(layout, state, rest, &setting.value, None)?;
            continue;
        }
        if !sets.contains_key(set) {
            let word = Data::text(types.get(set).unwrap_or(&own_type));
            sets.insert(set, layout.add_named(boundary, set, "BCDataSet_t", word)?);
        }
        if !is_a_type {
            let (sort, array) = rest
                .strip_prefix(NEUMANN_PREFIX)
                .map_or((DIRICHLET_DATA, rest), |array| (NEUMANN_DATA, array));
            let holder = child_or_new(layout, sets[set], sort, "BCData_t")?;
            add_value(layout, holder, array, &setting.value, Some(rows))?;
        }
    }
    Ok(())
}
