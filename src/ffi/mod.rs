//! The C ABI. Each export checks its arguments, calls safe code and translates the result.
//!
//! The doc comments on exports are the header's, so they speak C. Every `unsafe` block here rests on the one
//! promise that the header asks of callers: a pointer is null, or valid for what its comment says.

#![allow(non_camel_case_types, reason = "the names are C's")]

mod arguments;
mod arrays;
mod buffers;
mod constants;
/// cbindgen:ignore
mod guard;
mod handles;

// The header follows this order, and the blank lines keep rustfmt from changing it.
mod library;

mod options;

mod files;

mod mesh;

mod sets;

mod settings;

mod relations;

mod fields;

mod copy;

mod builder;

mod tree;

mod tree_values;

mod tree_edit;

mod zone;

mod zone_sets;

mod zone_builder;

mod series;

mod report;

mod table;

/// `MFY_OK`, or one of the `MFY_ERROR_` values.
pub type mfy_status = i32;
