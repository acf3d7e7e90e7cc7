//! How the name of a setting tells its node, for the reader and the writer alike.
//!
//! `SET/ARRAY` is in the Dirichlet data of a data set, and `SET/Neumann/ARRAY` in its Neumann data. `SET` alone is
//! the data set's type.

/// The data set whose name is left out. A sub-region can have no data set, and has user data of this name instead.
pub const PLAIN_SET: &str = "Settings";
/// In the place of a data set's name, it means the reference state of a boundary condition.
pub const REFERENCE_STATE: &str = "ReferenceState";
pub const NEUMANN_PREFIX: &str = "Neumann/";
pub const DIRICHLET_DATA: &str = "DirichletData";
pub const NEUMANN_DATA: &str = "NeumannData";
