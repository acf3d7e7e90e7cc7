//! A case's Scheme as the settings of patches and regions, and as the mesh's reference values.
//!
//! Reading only sets the text aside. It is parsed when a setting is first asked for.

use std::collections::HashMap;

use super::case::{Section, number};
use super::parse::{content_of, zone_name};
use super::scheme::{Data, Datum};
use crate::base::error::Result;
use crate::base::memory;
use crate::mesh::{Label, NamedSetting, SettingList, SettingValue, UnparsedSettings};
use crate::topology::Draft;

/// The ways in which a value can be given. Fluent lists the one in use first, and keeps the others behind it.
const METHODS: [&str; 7] =
    ["constant", "profile", "expression", "polynomial", "user-defined", "inactive", "none"];

/// Lists are taken apart until their names get this long, which bounds the depth and the memory.
const LONGEST_NAME: usize = 200;

pub fn add_settings(draft: &mut Draft, sections: &[Section]) -> Result<()> {
    // A cell zone and a face zone may share an id, but not a type. A zone has a section for each phase.
    let (mut of_zones, mut of_solver) = (HashMap::<_, Vec<u8>>::new(), Vec::new());
    for section in sections {
        match section {
            Section::Verbatim(number::SOLVER_SETTINGS, bytes) => memory::append(&mut of_solver, bytes)?,
            Section::Verbatim(number @ (number::ZONE_SETTINGS | number::ZONE_NAME), bytes) => {
                let named = zone_name(*number, content_of(bytes));
                if let Some((id, zone, _)) =
                    named.filter(|(.., rest)| rest.iter().any(u8::is_ascii_alphabetic))
                {
                    memory::append(of_zones.entry((i64::from(id), zone.type_name)).or_default(), bytes)?;
                }
            }
            _ => {}
        }
    }
    draft.set_settings(UnparsedSettings { text: of_solver, parse: reference_values }.into());
    let mut give = |label: &mut Label| {
        if let Some(text) = of_zones.remove(&(label.id, label.type_name.as_str().to_owned())) {
            label.settings = UnparsedSettings { text, parse: zone_settings }.into();
        }
    };
    (0..draft.mesh().patches.len()).for_each(|patch| give(draft.patch_label_mut(patch)));
    (0..draft.mesh().regions.len()).for_each(|region| give(draft.region_label_mut(region)));
    Ok(())
}

/// The `(name value)` entries of the list that `body` starts with.
fn entries(mut body: Data<'_>) -> impl Iterator<Item = (String, Data<'_>)> {
    body.next().and_then(Datum::members).into_iter().flatten().filter_map(Datum::keyed)
}

fn reference_values(sections: &[u8]) -> Result<SettingList> {
    let is_wanted = |name: &str| {
        ["reference-", "operating-", "gravity"].iter().any(|start| name.starts_with(start))
            && !name.starts_with("reference-frame")
    };
    let mut list = SettingList::default();
    for mut section in Data(sections).filter_map(Datum::members) {
        section.next();
        for (name, mut rest) in entries(section).filter(|(name, _)| is_wanted(name)) {
            // The solver's variables are `(name value)`, where a zone's are `(name . value)`.
            if let Some(value) = rest.after_dot().or_else(|| rest.next()) {
                add_datum(&mut list, &name, value)?;
            }
        }
    }
    Ok(list)
}

fn zone_settings(sections: &[u8]) -> Result<SettingList> {
    let mut list = SettingList::default();
    for mut section in Data(sections).filter_map(Datum::members) {
        let is_of_solver = section.next().and_then(Datum::number) == Some(number::ZONE_SETTINGS.into());
        let number = if is_of_solver { number::ZONE_SETTINGS } else { number::ZONE_NAME };
        let Some((_, zone, body)) = zone_name(number, section.0) else { continue };
        let prefix = match zone.domain.trim() {
            "" | "1" => String::new(),
            phase => format!("domain-{phase}/"),
        };
        for (name, rest) in entries(Data(body)) {
            add_rest(&mut list, &format!("{prefix}{name}"), rest)?;
        }
    }
    Ok(list)
}

fn add(list: &mut SettingList, name: &str, value: SettingValue) -> Result<()> {
    list.add(NamedSetting { is_private: true, ..NamedSetting::new(name, value) })
}

fn add_datum(list: &mut SettingList, name: &str, datum: Datum) -> Result<()> {
    match (datum.members(), datum.number()) {
        (Some(members), _) => add_members(list, name, members),
        (_, Some(number)) => add(list, name, SettingValue::Number(number)),
        _ => add(list, name, SettingValue::text(&datum.text())),
    }
}

/// From what follows the name in an entry.
fn add_rest(list: &mut SettingList, name: &str, rest: Data) -> Result<()> {
    match rest.after_dot() {
        Some(datum) => add_datum(list, name, datum),
        None => add_members(list, name, rest),
    }
}

fn add_members(list: &mut SettingList, name: &str, members: Data) -> Result<()> {
    if members.clone().all(|member| member.number().is_some()) {
        return add(list, name, SettingValue::List(memory::collect(members.filter_map(Datum::number))?));
    } else if name.len() > LONGEST_NAME || members.clone().any(|member| member.members().is_none()) {
        return add(list, name, SettingValue::text(&members.as_written()));
    }
    let first = members.clone().next().and_then(Datum::keyed);
    if let Some((method, rest)) = first.filter(|(key, _)| METHODS.contains(&key.as_str())) {
        return add_method(list, name, &method, rest);
    }
    for (member, number) in members.zip(1u64..) {
        match member.keyed() {
            Some((key, rest)) => add_rest(list, &format!("{name}/{key}"), rest)?,
            None => add_datum(list, &format!("{name}/{number}"), member)?,
        }
    }
    Ok(())
}

/// Only a constant gives a number, so that the stale constant behind a profile is never taken for the value.
fn add_method(list: &mut SettingList, name: &str, method: &str, mut rest: Data) -> Result<()> {
    if method == "constant" {
        return match rest.after_dot().filter(|value| value.members().is_none()) {
            Some(value) => add_datum(list, name, value),
            None => add_rest(list, &format!("{name}/constant"), rest),
        };
    }
    add(list, name, SettingValue::text(method))?;
    match method {
        "inactive" | "none" => Ok(()),
        "profile" => ["profile", "field"].iter().zip(&mut rest).try_for_each(|(part, word)| {
            add(list, &format!("{name}/{part}"), SettingValue::text(&word.text()))
        }),
        _ => add_rest(list, &format!("{name}/{method}"), rest),
    }
}
