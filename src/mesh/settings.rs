//! Named numbers and text that belong to a patch, a region or the whole mesh.

use std::sync::Arc;
use std::{mem, slice};

use once_cell::sync::OnceCell;

use super::{KeyIndex, Mesh, Name, item, not_found};
use crate::base::error::{Error, Result, counted, error};
use crate::base::memory;

/// Whose settings are meant.
///
/// Since 0.2.0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// The whole mesh's: Fluent's reference values, or CGNS's reference state.
    Mesh,
    /// Those of the patch with this index.
    Patch(usize),
    /// Those of the region with this index.
    Region(usize),
}

/// The value of a setting.
///
/// Since 0.2.0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Setting<'a> {
    /// One number. True is 1, and false is 0.
    Number(f64),
    /// Numbers that belong together, such as a direction.
    List(&'a [f64]),
    /// A number for each face of the patch, or each cell of the region, in its order. NaN where there is none.
    PerMember(&'a [f64]),
    /// A word, or any other text.
    Text(&'a str),
}

/// A [`Setting`] that owns its data.
#[derive(Debug, PartialEq)]
pub enum SettingValue {
    Number(f64),
    List(Vec<f64>),
    PerMember(Vec<f64>),
    Text(Name),
}

impl SettingValue {
    pub fn text(text: &str) -> Self {
        Self::Text(Name::new(text))
    }
}

#[derive(Debug, PartialEq)]
pub struct NamedSetting {
    pub name: Name,
    /// It also answers to its name without this many bytes at the start.
    pub prefix_len: usize,
    pub value: SettingValue,
    /// It is a view of text that the source's format keeps as an `Extra`, which writes it and reports its loss.
    pub is_private: bool,
}

impl NamedSetting {
    pub fn new(name: &str, value: SettingValue) -> Self {
        Self { name: Name::new(name), prefix_len: 0, value, is_private: false }
    }

    pub fn short_name(&self) -> &str {
        &self.name.as_str()[self.prefix_len..]
    }

    /// The same setting with another value.
    pub fn with(&self, value: SettingValue) -> Self {
        Self { name: self.name.clone(), prefix_len: self.prefix_len, value, is_private: false }
    }

    pub fn numbers(&self) -> Result<&[f64]> {
        match &self.value {
            SettingValue::Number(number) => Ok(slice::from_ref(number)),
            SettingValue::List(numbers) | SettingValue::PerMember(numbers) => Ok(numbers),
            SettingValue::Text(_) => Err(self.is_not("numbers")),
        }
    }

    pub fn text(&self) -> Result<&Name> {
        if let SettingValue::Text(text) = &self.value { Ok(text) } else { Err(self.is_not("text")) }
    }

    fn is_not(&self, expected: &str) -> Error {
        let found = match &self.value {
            SettingValue::Number(number) => format!("the number {number}"),
            SettingValue::List(numbers) => format!("a list of {}", counted(numbers.len(), "number")),
            SettingValue::PerMember(_) => "a number for each face or cell".into(),
            SettingValue::Text(text) => format!("the text {text:?}"),
        };
        error!(Argument, "the setting {:?} is {found}; expected {expected}", self.name)
    }
}

/// Settings in their order. Each has its own allocation, so that C's pointers outlive the growth of the list.
#[derive(Clone, Debug, Default)]
pub struct SettingList {
    settings: Vec<Arc<NamedSetting>>,
    /// By name and by short name.
    index: KeyIndex,
}

impl SettingList {
    pub fn all(&self) -> &[Arc<NamedSetting>] {
        &self.settings
    }

    fn place_of_full_name(&self, name: &str) -> Option<usize> {
        self.index.candidates((name, false)).find(|&place| self.settings[place].name.as_str() == name)
    }

    fn place_of(&self, name: &str) -> Option<usize> {
        self.place_of_full_name(name).or_else(|| {
            self.index.candidates((name, true)).find(|&place| self.settings[place].short_name() == name)
        })
    }

    pub fn get(&self, name: &str) -> Option<&NamedSetting> {
        self.place_of(name).map(|place| &*self.settings[place])
    }

    /// Of two settings with one name, the first stays.
    pub fn add(&mut self, setting: impl Into<Arc<NamedSetting>>) -> Result<()> {
        let (setting, place) = (setting.into(), self.settings.len());
        if self.place_of_full_name(setting.name.as_str()).is_some() {
            return Ok(());
        }
        memory::push(&mut self.settings, setting.clone())?;
        if setting.prefix_len > 0 {
            self.index.insert((setting.short_name(), true), place)?;
        }
        self.index.insert((setting.name.as_str(), false), place)
    }
}

/// A source's text, which is parsed only if someone asks for a setting.
#[derive(Debug)]
pub struct UnparsedSettings {
    pub text: Vec<u8>,
    /// All that it gives must be private.
    pub parse: fn(&[u8]) -> Result<SettingList>,
}

/// The settings of one [`Scope`].
#[derive(Clone, Debug, Default)]
pub struct Settings {
    unparsed: Option<Arc<UnparsedSettings>>,
    list: OnceCell<SettingList>,
    /// Those that were replaced, which C may still point at.
    former: Vec<Arc<NamedSetting>>,
}

impl From<SettingList> for Settings {
    fn from(list: SettingList) -> Self {
        Self { list: list.into(), ..Self::default() }
    }
}

impl From<UnparsedSettings> for Settings {
    fn from(unparsed: UnparsedSettings) -> Self {
        Self { unparsed: Some(Arc::new(unparsed)), ..Self::default() }
    }
}

impl Settings {
    fn list(&self) -> Result<&SettingList> {
        self.list.get_or_try_init(|| match &self.unparsed {
            Some(unparsed) => (unparsed.parse)(&unparsed.text),
            None => Ok(SettingList::default()),
        })
    }

    /// Those that a writer has to write, or else to report. This parses nothing.
    pub fn for_output(&self) -> impl Iterator<Item = &NamedSetting> + Clone {
        let all = self.list.get().map_or(&[][..], SettingList::all);
        all.iter().map(|setting| &**setting).filter(|setting| !setting.is_private)
    }

    /// For a set whose members have changed. `sources` gives the old place of each new member.
    pub fn carry(&mut self, sources: impl Iterator<Item = usize> + Clone) -> Result<()> {
        for setting in self.list.get_mut().into_iter().flat_map(|list| &mut list.settings) {
            if let SettingValue::PerMember(values) = &setting.value {
                let values = memory::collect(sources.clone().map(|source| values[source]))?;
                *setting = Arc::new(setting.with(SettingValue::PerMember(values)));
            }
        }
        Ok(())
    }

    fn set(&mut self, name: &str, value: SettingValue) -> Result<()> {
        self.list()?;
        let Some(list) = self.list.get_mut() else { return Ok(()) };
        let Some(place) = list.place_of(name) else { return list.add(NamedSetting::new(name, value)) };
        let setting = &mut list.settings[place];
        // In place where it fits, so that a solver that sets a value at every step does not pile them up.
        if let Some(own) = Arc::get_mut(setting).filter(|own| !own.is_private) {
            match (&mut own.value, &value) {
                (SettingValue::Number(old), SettingValue::Number(new)) => {
                    *old = *new;
                    return Ok(());
                }
                (SettingValue::PerMember(old), SettingValue::PerMember(new)) => {
                    old.copy_from_slice(new);
                    return Ok(());
                }
                (SettingValue::Text(old), SettingValue::Text(new)) if old == new => return Ok(()),
                _ => {}
            }
        }
        memory::reserve(&mut self.former, 1)?;
        let new = Arc::new(setting.with(value));
        self.former.push(mem::replace(setting, new));
        Ok(())
    }
}

impl Mesh {
    pub(crate) fn setting_list(&self, scope: Scope) -> Result<&SettingList> {
        match scope {
            Scope::Mesh => self.settings.list(),
            Scope::Patch(patch) => item(&self.patches, patch, "patch")?.label.settings.list(),
            Scope::Region(region) => item(&self.regions, region, "region")?.label.settings.list(),
        }
    }

    pub(crate) fn named_setting(&self, scope: Scope, name: &str) -> Result<&NamedSetting> {
        let list = self.setting_list(scope)?;
        list.get(name).ok_or_else(|| {
            let noun = match scope {
                Scope::Mesh => "setting of the mesh".into(),
                Scope::Patch(patch) => format!("setting of patch {:?}", self.patches[patch].label.name),
                Scope::Region(region) => format!("setting of region {:?}", self.regions[region].label.name),
            };
            not_found(list.all().iter().map(|setting| setting.name.as_str()), name, &noun)
        })
    }

    /// The names of the settings, in the file's order and then in that in which they were set.
    ///
    /// Since 0.2.0.
    pub fn setting_names(&self, scope: Scope) -> Result<Vec<&str>> {
        memory::collect(self.setting_list(scope)?.all().iter().map(|setting| setting.name.as_str()))
    }

    /// The setting of this name, if there is one.
    ///
    /// Since 0.2.0.
    pub fn setting(&self, scope: Scope, name: &str) -> Result<Option<Setting<'_>>> {
        Ok(self.setting_list(scope)?.get(name).map(|setting| match &setting.value {
            SettingValue::Number(number) => Setting::Number(*number),
            SettingValue::List(numbers) => Setting::List(numbers),
            SettingValue::PerMember(numbers) => Setting::PerMember(numbers),
            SettingValue::Text(text) => Setting::Text(text.as_str()),
        }))
    }

    /// A setting that must be one number. The error says what it is instead, or lists the names.
    ///
    /// Since 0.2.0.
    pub fn setting_number(&self, scope: Scope, name: &str) -> Result<f64> {
        let setting = self.named_setting(scope, name)?;
        match setting.value {
            SettingValue::Number(number) => Ok(number),
            _ => Err(setting.is_not("one number")),
        }
    }

    /// Adds or replaces a setting, for CGNS output. That has no place for a list, which is an error.
    ///
    /// Since 0.2.0.
    pub fn set_setting(&mut self, scope: Scope, name: &str, value: Setting<'_>) -> Result<()> {
        self.setting_list(scope)?;
        if name.is_empty() || name.contains('\0') {
            return Err(error!(Argument, "{name:?} cannot be the name of a setting"));
        }
        let (settings, members) = match scope {
            Scope::Mesh => (&mut self.settings, None),
            Scope::Patch(patch) => {
                let count = self.patches[patch].face_count();
                (&mut self.patches[patch].label.settings, Some((count, "face of the patch")))
            }
            Scope::Region(region) => {
                let region = &mut self.regions[region];
                (&mut region.label.settings, Some((region.cells.len(), "cell of the region")))
            }
        };
        let value = match (value, members) {
            (Setting::Number(number), _) => SettingValue::Number(number),
            (Setting::Text(text), _) => SettingValue::text(text),
            (Setting::PerMember(numbers), Some((count, _))) if numbers.len() == count => {
                SettingValue::PerMember(memory::copied(numbers)?)
            }
            (Setting::PerMember(numbers), Some((count, noun))) => {
                let given = counted(numbers.len(), "number");
                return Err(error!(Argument, "{name:?} has {given}; expected {count}, one for each {noun}"));
            }
            _ => return Err(error!(Argument, "{name:?} is a list; set each number under a name of its own")),
        };
        settings.set(name, value)
    }
}
