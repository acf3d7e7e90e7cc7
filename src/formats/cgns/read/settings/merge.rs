//! Makes the settings of one patch or region from those of the boundary conditions that it was put together from.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::super::Assembly;
use super::super::sets::reinterpreted;
use super::Source;
use super::data_sets::{SettingReader, Stated};
use super::rows::{Cover, Rows};
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::formats::cgns::standard::index_space::{GridLocation, PointSet};
use crate::mesh::{NamedSetting, Scope, SettingList, SettingValue};

/// If each of thousands of zones had names of its own, arrays for all would take the square of the file's size.
const MOST_ARRAYS: usize = 256;

/// What the sources say under one name, each with the index of its source.
struct Namesakes<'s, 't> {
    name: &'s str,
    stated: Vec<(usize, &'s Stated<'t>)>,
}

/// Of a source's settings with one name, the first counts: its own comes before its family's.
fn by_name<'s, 't>(
    sources: &'s [Source<'_, 't>],
    name_of: fn(&NamedSetting) -> &str,
) -> Result<Vec<Namesakes<'s, 't>>> {
    let (mut groups, mut places) = (Vec::new(), HashMap::new());
    for (at, source) in sources.iter().enumerate() {
        for stated in source.stated() {
            let name = name_of(&stated.setting);
            let place = *places.entry(name).or_insert(groups.len());
            if place == groups.len() {
                memory::push(&mut groups, Namesakes { name, stated: Vec::new() })?;
            }
            if groups[place].stated.last().is_none_or(|&(last, _)| last != at) {
                memory::push(&mut groups[place].stated, (at, stated))?;
            }
        }
    }
    Ok(groups)
}

pub struct Merger<'a, 'j, 't> {
    assembly: &'a Assembly<'t>,
    scope: Scope,
    sources: &'a [Source<'a, 't>],
    reader: &'a mut SettingReader<'j>,
    /// With what each source covers. Most sets need no rows, since their values are uniform.
    rows: Option<(Rows<'a, 't>, Vec<Cover>)>,
    array_count: usize,
}

impl<'a, 'j, 't> Merger<'a, 'j, 't> {
    pub fn new(
        assembly: &'a Assembly<'t>,
        scope: Scope,
        sources: &'a [Source<'a, 't>],
        reader: &'a mut SettingReader<'j>,
    ) -> Self {
        Self { assembly, scope, sources, reader, rows: None, array_count: 0 }
    }

    pub fn merge(mut self) -> Result<SettingList> {
        let mut groups = by_name(self.sources, NamedSetting::short_name)?;
        // Where zones call their data sets differently, a short name needs values of its own.
        groups.retain(|group| {
            group.stated.iter().any(|(_, stated)| stated.setting.name != group.stated[0].1.setting.name)
        });
        let short_names: HashSet<_> = groups.iter().map(|group| group.name).collect();
        let mut full = by_name(self.sources, |setting| setting.name.as_str())?;
        full.retain(|group| !short_names.contains(group.name));
        let mut list = SettingList::default();
        for group in groups.iter().chain(&full) {
            let (first, merged) = (group.stated[0].1, self.merged_value(group));
            let is_full_name = group.name == first.setting.name.as_str();
            match self.reader.or_leave_out(first.node, merged)?.flatten() {
                Some(value) if is_full_name => list.add(first.setting.with(value))?,
                Some(value) => list.add(Arc::new(NamedSetting::new(group.name, value)))?,
                None => {}
            }
        }
        Ok(list)
    }

    /// Nothing if no member of the set has a value.
    fn merged_value(&mut self, group: &Namesakes<'_, 't>) -> Result<Option<SettingValue>> {
        let first = group.stated[0].1;
        let differing = group.stated.iter().find(|(_, other)| other.setting.value != first.setting.value);
        let is_everywhere = group.stated.len() == self.sources.len()
            && group.stated.iter().all(|(_, stated)| stated.subset.is_none());
        match &first.setting.value {
            SettingValue::Text(text) => {
                if let Some((_, other)) = differing {
                    let fault = error!(Unsupported, "it differs from {} in the same set", first.node.path());
                    self.reader.or_leave_out::<()>(other.node, Err(fault))?;
                }
                Ok(Some(SettingValue::Text(text.clone())))
            }
            &SettingValue::Number(number)
                if is_everywhere && (differing.is_none() || self.sources.len() == 1) =>
            {
                Ok(Some(SettingValue::Number(number)))
            }
            _ => self.per_member(group),
        }
    }

    fn find_rows(&self) -> Result<(Rows<'a, 't>, Vec<Cover>)> {
        let (mut rows, mut covers) = (Rows::of(self.assembly, self.scope)?, Vec::new());
        for Source { part, set, .. } in self.sources {
            // One whose points are malformed has been reported, and is no part of the set.
            memory::push(&mut covers, rows.claim(part, &reinterpreted(part, set)).unwrap_or_default())?;
        }
        Ok((rows, covers))
    }

    fn per_member(&mut self, group: &Namesakes<'_, 't>) -> Result<Option<SettingValue>> {
        self.array_count += 1;
        if self.array_count > MOST_ARRAYS {
            return Err(error!(Limit, "its set has more than {MOST_ARRAYS} settings that vary over it"));
        }
        let (mut rows, covers) = self.rows.take().map_or_else(|| self.find_rows(), Ok)?;
        let (mut values, mut is_any_placed) = (memory::filled(rows.len(), f64::NAN)?, false);
        for &(at, stated) in group.stated.iter().filter(|&&(at, _)| !covers[at].rows.is_empty()) {
            let placed = self.place(stated, &self.sources[at], (&mut rows, &covers[at]), &mut values);
            is_any_placed |= self.reader.or_leave_out(stated.node, placed)?.is_some();
        }
        self.rows = Some((rows, covers));
        let are_numbers =
            group.stated.iter().all(|(_, stated)| matches!(stated.setting.value, SettingValue::Number(_)));
        Ok(is_any_placed.then(|| match are_numbers && values.iter().all(|&value| value == values[0]) {
            true => SettingValue::Number(values[0]),
            false => SettingValue::PerMember(values),
        }))
    }

    /// Puts what one source says into its rows of `values`.
    fn place(
        &mut self,
        stated: &Stated,
        source: &Source,
        (rows, whole): (&mut Rows, &Cover),
        values: &mut [f64],
    ) -> Result<()> {
        let (given, holder) = (stated.setting.numbers()?, stated.subset.or(source.node));
        let dimension = source.part.zone.size.dimension();
        let points = || -> Result<Option<PointSet>> {
            let Some(holder) = holder else { return Ok(None) };
            let read = |node| PointSet::read(node, dimension, GridLocation::of(holder)?);
            PointSet::node_in(holder)?.map(read).transpose()
        };
        let own_points = if stated.subset.is_some() { points()? } else { None };
        let is_as_listed = own_points.as_ref().is_some_and(|own| own.location != GridLocation::Vertex);
        let own = own_points.map(|points| rows.within(whole, source.part, points)).transpose()?;
        let cover = own.as_ref().unwrap_or(whole);
        if let [number] = given {
            cover.rows.iter().for_each(|&row| values[row] = *number);
        } else if given.len() == cover.by_member.len() && !given.is_empty() {
            // The faces of a structured range come from low to high, whichever way the file runs.
            let runs_backwards = |[first, last]: [[i64; 3]; 2]| (0..3).any(|axis| last[axis] < first[axis]);
            let may_be_turned = source.part.zone.size.is_structured && !is_as_listed;
            if may_be_turned && points()?.and_then(|points| points.ends()).is_some_and(runs_backwards) {
                return Err(error!(Unsupported, "its faces are given by a range that runs backwards"));
            }
            for (row, &value) in cover.by_member.iter().zip(given) {
                row.iter().for_each(|&row| values[row] = value);
            }
        } else if given.len() == cover.vertices.len() && !given.is_empty() {
            cover.rows.iter().for_each(|&row| values[row] = rows.mean_at(row, cover, given));
            if self.assembly.draft.mesh().dimension > 1 {
                let path = stated.node.path();
                self.reader.job.remark(format!("gave each face the mean of {path} at its corners"));
                self.reader.leave_out(stated.node);
            }
        } else {
            let expected = cover.by_member.len().max(cover.vertices.len());
            return Err(error!(Format, "it has {} values; expected 1 or {expected}", given.len()));
        }
        Ok(())
    }
}
