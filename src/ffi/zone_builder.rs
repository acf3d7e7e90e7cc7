//! Structured zones from a solver's arrays, and whole zones on their way into a tree.

use std::ffi::c_char;

use super::arguments::{Out, optional_text, text};
use super::arrays::{Given, mfy_array};
use super::buffers::given_slice;
use super::builder::given_columns;
use super::guard::{guard, refuse_in_callback, set_warnings};
use super::handles::{
    change, inspect, mfy_mesh, mfy_options, mfy_tree, mfy_zone, options_or_defaults, register,
};
use super::library::patch_kind;
use super::mfy_status;
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::base::options::Options;
use crate::cgns::{GridLocation, NodeId, Tree, Zone};

pub fn location_of(code: i32) -> Result<GridLocation> {
    GridLocation::from_code(code)
        .ok_or_else(|| error!(Argument, "{code} is not one of the MFY_AT_ locations"))
}

fn build(zone: *mut mfy_zone, work: impl FnOnce(&mut Zone) -> Result<()>) -> mfy_status {
    guard(|| refuse_in_callback().and_then(|()| change(zone, work)))
}

/// # Safety
/// `counts` is null or holds `len` numbers.
unsafe fn counts(counts: *const i64, len: usize, what: &str) -> Result<Vec<usize>> {
    // SAFETY: passed on from the caller.
    let given = unsafe { given_slice(counts, len, what) }?;
    given
        .iter()
        .map(|&count| {
            usize::try_from(count).map_err(|_| error!(Argument, "the {what} {given:?} are negative"))
        })
        .collect()
}

/// # Safety
/// `rind` is null or holds two numbers for each of the zone's directions.
unsafe fn rind_of(zone: &Zone, rind: *const i64) -> Result<Vec<usize>> {
    // SAFETY: passed on from the caller.
    unsafe { counts(rind, if rind.is_null() { 0 } else { 2 * zone.vertex_sizes().len() }, "rind widths") }
}

/// Starts a structured zone with d = `dimension` index directions, 1 to 3, and `sizes` vertices in each.
/// Every index given to it counts from `base`, 0 or 1. Each call copies its arrays, in which i runs fastest;
/// one that fails changes nothing. `mfy_tree_add_zone` puts the zone in a file. Free it with `mfy_zone_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_new(
    name: *const c_char,
    dimension: i32,
    sizes: *const i64,
    base: i32,
    zone: *mut *mut mfy_zone,
) -> mfy_status {
    guard(|| {
        if !(1..=3).contains(&dimension) {
            return Err(error!(Argument, "the dimension is {dimension}; expected 1, 2 or 3"));
        }
        // SAFETY: the header asks for a string, `dimension` sizes and a writable `zone`.
        unsafe {
            Out::required(zone)?.set(register(Zone::new(
                &text(name, "the name")?,
                &counts(sizes, dimension as usize, "sizes")?,
                base,
            )?))
        };
        Ok(())
    })
}

/// Sets the coordinates, or replaces them in place. `rind` is NULL, or has 2 d widths: low i, high i, low j and so
/// on. xyz: any type, a row for each vertex and rind point, d to 3 columns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_set_coordinates(
    zone: *mut mfy_zone,
    rind: *const i64,
    xyz: *const mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for a readable view, and 2 d widths or NULL. It may be a view of the zone, so it
    // is copied first.
    build(zone, |zone| unsafe {
        let xyz = Given::required(xyz, "xyz")?;
        zone.set_coordinates(xyz.columns, &rind_of(zone, rind)?, &memory::copied(&xyz.reals()?)?)
    })
}

/// Like `mfy_zone_set_coordinates`, from separate arrays of any shape. `y` and `z` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_set_coordinate_columns(
    zone: *mut mfy_zone,
    rind: *const i64,
    x: *const mfy_array,
    y: *const mfy_array,
    z: *const mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for readable views, and 2 d widths or NULL.
    build(zone, |zone| unsafe {
        let (columns, values) = given_columns(x, y, z)?;
        zone.set_coordinates(columns, &rind_of(zone, rind)?, &values)
    })
}

/// Says what unit the coordinates are in, by its size in metres.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_zone_set_length_unit(zone: *mut mfy_zone, metres: f64) -> mfy_status {
    build(zone, |zone| zone.set_length_unit(metres))
}

/// Adds a field at `MFY_AT_NODES`, `_CELLS`, or `_I_FACES` and its kin. Where the zone has the quantity
/// already, under any name that `mfy_zone_find_field` takes for it, the new values go in its place and need its rind.
/// `rind` is as for the coordinates. values: any type, rows x components.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_add_field(
    zone: *mut mfy_zone,
    name: *const c_char,
    location: i32,
    rind: *const i64,
    values: *const mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for a string, a readable view, and 2 d widths or NULL. It may be a view of the
    // zone, so it is copied first.
    build(zone, |zone| unsafe {
        let (name, values) = (text(name, "the name")?, Given::required(values, "values")?);
        zone.add_field(
            &name,
            location_of(location)?,
            &rind_of(zone, rind)?,
            values.columns,
            &memory::copied(&values.reals()?)?,
        )
    })
}

/// Adds a boundary condition of an `MFY_PATCH_` kind. `range` has 2 d indices: the first vertex, then the last.
/// `type_name` is a type of the standard that fits the kind, such as "BCWallViscous". The boundaries of all
/// zones that name one `family` are grouped. Either may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_add_boundary(
    zone: *mut mfy_zone,
    name: *const c_char,
    kind: i32,
    type_name: *const c_char,
    family: *const c_char,
    range: *const i64,
) -> mfy_status {
    // SAFETY: the header asks for strings and 2 d indices.
    build(zone, |zone| unsafe {
        let ([type_name, family], len) = (
            [type_name, family].map(|word| optional_text(word).unwrap_or_default()),
            2 * zone.vertex_sizes().len(),
        );
        zone.add_boundary(
            &text(name, "the name")?,
            patch_kind(kind)?,
            &type_name,
            &family,
            given_slice(range, len, "range")?,
        )
    })
}

/// Adds a one-to-one connection between two ranges of vertices, each of 2 d indices. `transform` has d numbers,
/// as `mfy_zone_connection_transform` gives them, and must take the one range to the other. The donor needs the
/// reverse connection.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_add_connection(
    zone: *mut mfy_zone,
    name: *const c_char,
    donor: *const c_char,
    range: *const i64,
    donor_range: *const i64,
    transform: *const i64,
) -> mfy_status {
    // SAFETY: the header asks for strings, and arrays of these lengths.
    build(zone, |zone| unsafe {
        let dimension = zone.vertex_sizes().len();
        let (range, donor_range) = (
            given_slice(range, 2 * dimension, "range")?,
            given_slice(donor_range, 2 * dimension, "donor_range")?,
        );
        zone.add_connection(
            &text(name, "the name")?,
            &text(donor, "the donor")?,
            range,
            donor_range,
            given_slice(transform, dimension, "transform")?,
        )
    })
}

/// Makes the connection of this name periodic. Each array has 3 numbers, or is NULL for zeros; the angles are
/// in radians. They take this side to the donor's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_set_periodic(
    zone: *mut mfy_zone,
    connection: *const c_char,
    centre: *const f64,
    angles: *const f64,
    translation: *const f64,
) -> mfy_status {
    build(zone, |zone| {
        let mut motion = [[0.0; 3]; 3];
        for (row, given) in
            motion.iter_mut().zip([centre, angles, translation]).filter(|(_, given)| !given.is_null())
        {
            // SAFETY: the header asks for three numbers.
            row.copy_from_slice(unsafe { given_slice(given, 3, "of the motion") }?);
        }
        // SAFETY: the header asks for a string.
        zone.set_periodic(&unsafe { text(connection, "the connection") }?, motion)
    })
}

/// # Safety
/// `node` is null or writable.
unsafe fn graft(
    tree: *mut mfy_tree,
    options: *const mfy_options,
    node: *mut i64,
    add: impl FnOnce(&mut Tree, &Options) -> Result<(NodeId, Vec<String>)>,
) -> mfy_status {
    guard(|| {
        refuse_in_callback()?;
        set_warnings(&[]);
        // The tree is locked for the change, so a callback that asked about it would wait for ever.
        let options = options_or_defaults(options)?.without_progress();
        let (added, warnings) = change(tree, |tree| add(tree, &options))?;
        set_warnings(&warnings);
        // SAFETY: passed on from the caller.
        unsafe { Out::optional(node) }.set(added.0);
        Ok(())
    })
}

/// Adds a copy of a structured zone, with its families, to the CGNSBase_t `base`, whose dimensions must be the
/// zone's. `options` and `node` may be NULL. `mfy_last_warning` lists what was renamed, and what a zone
/// that was read has left in its tree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_add_zone(
    tree: *mut mfy_tree,
    base: i64,
    zone: *const mfy_zone,
    options: *const mfy_options,
    node: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a writable `node` or NULL.
    unsafe {
        graft(tree, options, node, |tree, options| {
            inspect(zone, |zone| tree.add_zone(NodeId(base), zone, options))
        })
    }
}

/// Writes the fields of `zone` into the Zone_t `node` of the same sizes, structured or not, and keeps all else. A
/// failure changes nothing. An array takes the values of the field that its name stands for, and stays as it is if it
/// has them already. Other fields join the solution at their location. The option `step` says which step's solutions
/// change, by default the last's, and `precision` applies; `options` may be NULL. Other steps and the targets of links
/// keep their values. `mfy_last_warning` lists what did not fit. Since 0.2.0.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_tree_set_zone_fields(
    tree: *mut mfy_tree,
    node: i64,
    zone: *const mfy_zone,
    options: *const mfy_options,
) -> mfy_status {
    let set = |tree: &mut Tree, options: &Options| {
        inspect(zone, |zone| Ok((NodeId(node), tree.set_zone_fields(NodeId(node), zone, options)?)))
    };
    // SAFETY: there is no node to give back, and a null place is allowed.
    unsafe { graft(tree, options, std::ptr::null_mut(), set) }
}

/// Like `mfy_tree_add_zone`, for a mesh as one unstructured zone, laid out as `mfy_write` would for the tree's
/// version stamp. Its nodes keep their order, so a connection can name them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_add_mesh(
    tree: *mut mfy_tree,
    base: i64,
    name: *const c_char,
    mesh: *const mfy_mesh,
    options: *const mfy_options,
    node: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a string, and a writable `node` or NULL.
    unsafe {
        graft(tree, options, node, |tree, options| {
            inspect(mesh, |mesh| tree.add_mesh(NodeId(base), &text(name, "the name")?, mesh, options))
        })
    }
}
