//! What a field remembers of the dataset that it was read from.

use std::sync::LazyLock;

use crate::mesh::{Extra, Field, Name};

/// The DF-ISE function, which names the quantity.
struct Function {
    name: Name,
    /// A field without a function is written with its own name as one, so only another is a loss.
    differs_from_field_name: bool,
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
    field.extras.keep(Function { name: Name::new(function), differs_from_field_name });
}

/// Empty where the field has none.
pub fn function_of(field: &Field) -> &Name {
    static NONE: LazyLock<Name> = LazyLock::new(Name::default);
    field.extras.get::<Function>().map_or(&NONE, |function| &function.name)
}

impl Field {
    /// The DF-ISE function, which names the quantity. Empty where it has none.
    pub fn function(&self) -> &str {
        function_of(self).as_str()
    }
}
