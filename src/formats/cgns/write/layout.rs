//! A document with one base and one zone, and the nodes that every kind of zone needs.

use std::collections::HashMap;

use super::boundary_style::BoundaryStyle;
use super::field_arrays::WrittenFields;
use super::names::free_name;
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::formats::cgns::document::{Content, Data, Document, ROOT};
use crate::formats::cgns::options;
use crate::formats::cgns::standard::boundary_types::{
    FAMILY_NOTE, KIND_NOTE, USER_DEFINED, kind_of, type_of,
};
use crate::formats::cgns::standard::index_space::GridLocation;
use crate::formats::cgns::tree::{STAMP_LABEL, STAMP_NAME};
use crate::formats::common::PRECISION_OPTION;
use crate::mesh::{PatchKind, length_unit};

const AXES: [&str; 3] = ["X", "Y", "Z"];

pub struct ZoneLayout<'a> {
    pub document: Document<'a>,
    pub base: usize,
    pub zone: usize,
    space_dimension: usize,
    is_single: bool,
    pub(super) fields: WrittenFields,
    /// By the name that was asked for.
    families: HashMap<String, usize>,
    pub boundary_style: BoundaryStyle,
    pub job: &'a Job,
}

/// Whole numbers up to `greatest`, as I4 where that holds them.
pub fn index_array<'a>(
    dimensions: &[usize],
    greatest: usize,
    value: impl Fn(usize) -> i64 + Send + Sync + 'a,
) -> Content<'a> {
    match i32::try_from(greatest) {
        Ok(_) => Content::produced(dimensions, move |at| value(at) as i32),
        Err(_) => Content::produced(dimensions, value),
    }
}

impl<'a> ZoneLayout<'a> {
    /// `sizes` has the vertices and then the cells of each direction.
    pub fn new(
        zone: &str,
        sizes: &[usize],
        dimensions: [usize; 2],
        is_structured: bool,
        job: &'a Job,
    ) -> Result<Self> {
        let mut document = Document::new();
        document.add(ROOT, STAMP_NAME, STAMP_LABEL, Data::numbers(&[options::stamp(job)])?)?;
        let base = document.add(
            ROOT,
            "Base",
            "CGNSBase_t",
            Data::numbers(&dimensions.map(|dimension| dimension as i32))?,
        )?;
        let mut sizes: Vec<_> = sizes.iter().map(|&size| size as i32).collect();
        let directions = sizes.len() / 2;
        sizes.resize(3 * directions, 0);
        let zone =
            document.add(base, zone, "Zone_t", Data::numbers(&sizes)?.with_dimensions(&[directions, 3])?)?;
        document.add_text(
            zone,
            "ZoneType",
            "ZoneType_t",
            if is_structured { "Structured" } else { "Unstructured" },
        )?;
        let is_single = job.given(&PRECISION_OPTION) == Some("single");
        Ok(Self {
            document,
            base,
            zone,
            space_dimension: dimensions[1],
            is_single,
            fields: WrittenFields::new(),
            families: HashMap::new(),
            boundary_style: BoundaryStyle::asked_for(job),
            job,
        })
    }

    pub fn is_single(&self) -> bool {
        self.is_single
    }

    pub fn finish(mut self) -> Result<Document<'a>> {
        self.finish_fields()?;
        if self.is_single {
            self.job.warn("rounded the reals to single precision".into());
        }
        Ok(self.document)
    }

    /// A child under a name that is free, and a warning if that is not the user's own.
    pub fn add_named(
        &mut self,
        parent: usize,
        name: &str,
        label: &str,
        content: impl Into<Content<'a>>,
    ) -> Result<usize> {
        let free = free_name(&self.document, parent, name);
        if free != name {
            self.job.warn(format!("renamed {name:?} to {free:?}"));
        }
        self.document.add(parent, &free, label, content)
    }

    /// A child under a name of our own choice, or near it.
    pub fn add_near(
        &mut self,
        parent: usize,
        name: &str,
        label: &str,
        content: impl Into<Content<'a>>,
    ) -> Result<usize> {
        self.document.add(parent, &free_name(&self.document, parent, name), label, content)
    }

    pub fn add_units(
        &mut self,
        parent: usize,
        data_class: Option<&str>,
        units: &[impl AsRef<str>],
    ) -> Result<()> {
        data_class.into_iter().try_for_each(|class| {
            self.document.add_text(parent, "DataClass", "DataClass_t", class).map(drop)
        })?;
        if !units.is_empty() {
            self.document.add(parent, "DimensionalUnits", "DimensionalUnits_t", Data::words(units)?)?;
        }
        Ok(())
    }

    pub fn add_length_unit(&mut self, metres: Option<f64>) -> Result<()> {
        match metres.map(|metres| (metres, length_unit::name_of(metres))) {
            Some((_, Some(name))) => {
                return self.add_units(
                    self.base,
                    Some("Dimensional"),
                    &["Null", name, "Null", "Null", "Radian"],
                );
            }
            Some((metres, None)) => {
                self.job.warn(format!("dropped the unit of length, {metres} m, which CGNS has no name for"))
            }
            None => {}
        }
        Ok(())
    }

    pub(super) fn reals(
        &self,
        sizes: &[usize],
        values: &'a [f64],
        place: impl Fn(usize) -> usize + Send + Sync + 'a,
    ) -> Result<Content<'a>> {
        if !self.is_single {
            return Ok(Content::produced(sizes, move |at| values[place(at)]));
        }
        match values.iter().find(|&&value| value.is_finite() && (value as f32).is_infinite()) {
            Some(value) => Err(error!(Unsupported, "the value {value:e} does not fit single precision")),
            None => Ok(Content::produced(sizes, move |at| values[place(at)] as f32)),
        }
    }

    pub fn add_grid(&mut self, values: &'a [f64], columns: usize, sizes: &[usize]) -> Result<usize> {
        let grid = self.document.add(self.zone, "GridCoordinates", "GridCoordinates_t", Data::empty())?;
        for (column, axis) in AXES.iter().enumerate().take(columns) {
            let array = self.reals(sizes, values, move |row| row * columns + column)?;
            self.document.add(grid, &format!("Coordinate{axis}"), "DataArray_t", array)?;
        }
        Ok(grid)
    }

    pub fn add_location(&mut self, parent: usize, location: GridLocation) -> Result<()> {
        if location != GridLocation::Vertex {
            self.document.add_text(parent, "GridLocation", "GridLocation_t", location.name())?;
        }
        Ok(())
    }

    pub fn add_solution(&mut self, location: GridLocation) -> Result<usize> {
        let solution = self.add_near(
            self.zone,
            &format!("{}Solution", location.name()),
            "FlowSolution_t",
            Data::empty(),
        )?;
        self.add_location(solution, location).map(|()| solution)
    }

    pub fn add_subregion(&mut self, name: &str, dimension: usize) -> Result<usize> {
        self.add_named(self.zone, name, "ZoneSubRegion_t", Data::numbers(&[dimension as i32])?)
    }

    fn child_or_new(&mut self, name: &str, label: &str) -> Result<usize> {
        self.document
            .child(self.zone, name)
            .map_or_else(|| self.document.add(self.zone, name, label, Data::empty()), Ok)
    }

    pub fn connections(&mut self) -> Result<usize> {
        self.child_or_new("ZoneGridConnectivity", "ZoneGridConnectivity_t")
    }

    /// Names a family on a node, and makes the family if it is new. An empty name does nothing.
    pub fn add_family_name(&mut self, node: usize, name: &str, boundary_type: Option<&str>) -> Result<()> {
        if name.is_empty() {
            return Ok(());
        }
        let family = match self.families.get(name) {
            Some(&known) => known,
            None if self.document.records[node].name.as_str() == name => {
                self.add_near(self.base, name, "Family_t", Data::empty())?
            }
            None => self.add_named(self.base, name, "Family_t", Data::empty())?,
        };
        self.families.insert(name.to_owned(), family);
        if let Some(word) = boundary_type.filter(|_| self.document.child(family, "FamilyBC").is_none()) {
            self.document.add_text(family, "FamilyBC", "FamilyBC_t", word)?;
        }
        let name = self.document.records[family].name.as_str().to_owned();
        self.document.add_text(node, "FamilyName", "FamilyName_t", &name).map(drop)
    }

    /// The key in `families` for boundaries of one type. A family has only one, so one with several is split.
    fn family_of_type(&mut self, name: &str, word: &str) -> Result<String> {
        let stated = self.families.get(name).and_then(|&family| self.document.child(family, "FamilyBC"));
        if stated
            .map(|stated| self.document.read::<u8>(stated))
            .transpose()?
            .is_none_or(|own| own == word.as_bytes())
        {
            return Ok(name.to_owned());
        }
        // No name has a NUL.
        let key = format!("{name}\0{word}");
        if !self.families.contains_key(&key) {
            let family = self.add_near(self.base, name, "Family_t", Data::empty())?;
            let new = self.document.records[family].name.as_str();
            self.job.warn(format!(
                "moved the {word} boundaries of the family {name:?} to {new:?}, since a family has one type"
            ));
            self.families.insert(key.clone(), family);
        }
        Ok(key)
    }

    /// A boundary condition that still lacks its points. Without a family it gets one of its own name.
    pub fn add_boundary(
        &mut self,
        name: &str,
        kind: PatchKind,
        type_name: &str,
        family: &str,
    ) -> Result<usize> {
        let (holder, word) = (self.child_or_new("ZoneBC", "ZoneBC_t")?, type_of(kind, type_name));
        let own_word = self.boundary_style.own_type(word);
        let relies_on_family = own_word != word;
        let node = self.add_named(holder, name, "BC_t", Data::text(own_word))?;
        let own_name = self.document.records[node].name.as_str().to_owned();
        let family = if family.is_empty() { &own_name } else { family };
        let family = if relies_on_family { self.family_of_type(family, word)? } else { family.to_owned() };
        self.add_family_name(node, &family, Some(word))?;
        if let Some(plain) =
            self.document.child(node, "FamilyName").filter(|_| self.boundary_style.hides_family(word))
        {
            let name = self.document.loaded(plain)?;
            self.document.delete(plain);
            self.document.add(node, FAMILY_NOTE, "AdditionalFamilyName_t", name)?;
        } else if relies_on_family && own_word == USER_DEFINED {
            self.job.remark(format!(
                "left the type {word} of {own_name:?} to its family, or VTK would fail on the file"
            ));
        }
        if kind_of(word) != kind {
            self.document.add_text(node, KIND_NOTE, "Descriptor_t", kind.name())?;
        }
        Ok(node)
    }

    /// `motion` has the centre, the angles and the translation. libcgns takes them only in single precision.
    pub fn add_periodic(&mut self, connection: usize, motion: &[[f64; 3]; 3]) -> Result<()> {
        let property = self.document.add(
            connection,
            "GridConnectivityProperty",
            "GridConnectivityProperty_t",
            Data::empty(),
        )?;
        let periodic = self.document.add(property, "Periodic", "Periodic_t", Data::empty())?;
        for (name, row) in ["RotationCenter", "RotationAngle", "Translation"].into_iter().zip(motion) {
            let is_angle = name == "RotationAngle";
            let row = if is_angle && self.space_dimension < 3 { [row[2], 0.0, 0.0] } else { *row };
            let values = Data::numbers(&row.map(|value| value as f32)[..self.space_dimension])?;
            let array = self.document.add(periodic, name, "DataArray_t", values)?;
            if is_angle {
                self.add_units(array, Some("Dimensional"), &["Null", "Null", "Null", "Null", "Radian"])?;
            }
        }
        Ok(())
    }
}
