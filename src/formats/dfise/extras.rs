//! What a field remembers of the dataset that it was read from.

use std::sync::{Arc, LazyLock};

use crate::base::error::Result;
use crate::mesh::{Extra, Field, Mesh, Name, item};

/// The DF-ISE function, which names the quantity.
struct Function {
    name: Arc<Name>,
    /// A field without a function is written with its own name as one, so only another is a loss.
    differs_from_field_name: bool,
    /// The names that it replaced, which C may still point at.
    former_names: Vec<Arc<Name>>,
}

impl Extra for Function {
    fn survives_renumbering(&self) -> bool {
        true
    }

    fn in_words(&self) -> Option<&'static str> {
        self.differs_from_field_name.then_some("the DF-ISE functions of the fields")
    }
}

/// The regions of the grid in which the dataset was valid, ascending.
pub struct Validity(pub Vec<usize>);

impl Extra for Validity {}

pub fn set_function(field: &mut Field, function: &str) {
    let differs_from_field_name = !["", field.name()].contains(&function);
    let former = field.extras.get::<Function>().into_iter();
    let former_names = former.flat_map(|old| old.former_names.iter().chain([&old.name])).cloned().collect();
    field.extras.keep(Function { name: Name::new(function).into(), differs_from_field_name, former_names });
}

/// Empty where the field has none.
pub fn function_of(field: &Field) -> &Name {
    static NONE: LazyLock<Name> = LazyLock::new(Name::default);
    field.extras.get::<Function>().map_or(&*NONE, |function| &*function.name)
}

impl Field {
    /// The DF-ISE function, which names the quantity. Empty where it has none.
    pub fn function(&self) -> &str {
        function_of(self).as_str()
    }
}

impl Mesh {
    /// Sets the DF-ISE function of one of [`fields`](Self::fields), such as `ElectricField`. A field without one is
    /// written with its name as its function.
    ///
    /// Since 0.2.0.
    pub fn set_field_function(&mut self, field: usize, function: &str) -> Result<()> {
        if item(&self.fields, field, "field")?.function() != function {
            set_function(&mut self.fields[field], function);
        }
        Ok(())
    }
}
