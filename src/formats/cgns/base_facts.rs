//! What a mesh remembers of the base that it was read from, for the writer to put back.

use crate::mesh::Extra;

pub struct BaseFacts {
    pub base: String,
    /// Empty where there were several.
    pub zone: String,
    pub data_class: Option<String>,
    pub units: Option<Vec<String>>,
}

impl Extra for BaseFacts {
    fn survives_renumbering(&self) -> bool {
        true
    }
}
