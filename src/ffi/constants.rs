//! The header's constants. cbindgen needs them spelt out, so a test ties them to the Rust types.

#![allow(dead_code, reason = "most are for C alone")]

/// The version of this header. `mfy_version` gives the library's.
pub const MFY_VERSION_MAJOR: i32 = 0;
pub const MFY_VERSION_MINOR: i32 = 2;
pub const MFY_VERSION_PATCH: i32 = 0;

/// Success.
pub const MFY_OK: i32 = 0;
/// A bad pointer, value, index, name or option.
pub const MFY_ERROR_ARGUMENT: i32 = 1;
/// A handle that is NULL, freed or of another type.
pub const MFY_ERROR_HANDLE: i32 = 2;
/// The system could not open, read or write a file.
pub const MFY_ERROR_IO: i32 = 3;
/// A file is malformed, cut off or of no known format.
pub const MFY_ERROR_FORMAT: i32 = 4;
/// The input is sound, but the library or the target format cannot hold it.
pub const MFY_ERROR_UNSUPPORTED: i32 = 5;
/// Cells and faces do not fit together, or a solution does not fit the mesh.
pub const MFY_ERROR_TOPOLOGY: i32 = 6;
/// A count passes a stated limit.
pub const MFY_ERROR_LIMIT: i32 = 7;
/// An allocation failed.
pub const MFY_ERROR_MEMORY: i32 = 8;
/// The progress callback cancelled the call.
pub const MFY_ERROR_CANCELLED: i32 = 9;
/// A bug in the library.
pub const MFY_ERROR_INTERNAL: i32 = 10;

/// The types of an `mfy_array`: `int32_t`, `int64_t`, `float`, `double` and `uint8_t`.
pub const MFY_I32: i32 = 1;
pub const MFY_I64: i32 = 2;
pub const MFY_F32: i32 = 3;
pub const MFY_F64: i32 = 4;
pub const MFY_U8: i32 = 5;
/// The nodes of a CGNS tree may also hold `uint32_t`, `uint64_t`, text, pairs of `float` or `double`, or nothing.
pub const MFY_U32: i32 = 6;
pub const MFY_U64: i32 = 7;
pub const MFY_CHAR: i32 = 8;
pub const MFY_COMPLEX_F32: i32 = 9;
pub const MFY_COMPLEX_F64: i32 = 10;
pub const MFY_EMPTY: i32 = 0;

/// The id of a tree's root, and the most dimensions that a node can have.
pub const MFY_TREE_ROOT: i32 = 0;
pub const MFY_MAX_RANK: i32 = 12;

/// How much a finding of a check matters.
pub const MFY_SEVERITY_WARNING: i32 = 1;
pub const MFY_SEVERITY_ERROR: i32 = 2;

/// Patch kinds: what a boundary does, in terms that every format shares.
pub const MFY_PATCH_UNSPECIFIED: i32 = 0;
pub const MFY_PATCH_WALL: i32 = 1;
pub const MFY_PATCH_INLET: i32 = 2;
pub const MFY_PATCH_OUTLET: i32 = 3;
pub const MFY_PATCH_SYMMETRY: i32 = 4;
pub const MFY_PATCH_FAR_FIELD: i32 = 5;
pub const MFY_PATCH_PERIODIC: i32 = 6;
pub const MFY_PATCH_AXIS: i32 = 7;
pub const MFY_PATCH_INTERFACE: i32 = 8;
pub const MFY_PATCH_INTERNAL: i32 = 9;
pub const MFY_PATCH_CONTACT: i32 = 10;

/// Whose settings a call means. Its `index` is that of the patch or the region, and is ignored for the mesh.
pub const MFY_OF_MESH: i32 = 0;
pub const MFY_OF_PATCH: i32 = 1;
pub const MFY_OF_REGION: i32 = 2;

/// What a setting is: absent, one number, a list of numbers, a number for each face or cell of its set, or text.
pub const MFY_VALUE_NONE: i32 = 0;
pub const MFY_VALUE_NUMBER: i32 = 1;
pub const MFY_VALUE_LIST: i32 = 2;
pub const MFY_VALUE_PER_MEMBER: i32 = 3;
pub const MFY_VALUE_TEXT: i32 = 4;

/// Field locations.
pub const MFY_AT_NODES: i32 = 0;
pub const MFY_AT_CELLS: i32 = 1;
pub const MFY_AT_FACES: i32 = 2;
pub const MFY_AT_EDGES: i32 = 3;
/// A zone's arrays and sets may also lie on the faces of constant i, j or k.
pub const MFY_AT_I_FACES: i32 = 4;
pub const MFY_AT_J_FACES: i32 = 5;
pub const MFY_AT_K_FACES: i32 = 6;
/// A field may have a row for each region, or for each node of each cell. One from DF-ISE may also have a row for each
/// edge of each cell.
pub const MFY_AT_REGIONS: i32 = 7;
pub const MFY_AT_CELL_NODES: i32 = 8;
pub const MFY_AT_CELL_EDGES: i32 = 9;

/// How two zones meet: point for point, on one surface with other points, or one over the other.
pub const MFY_CONNECTION_ONE_TO_ONE: i32 = 1;
pub const MFY_CONNECTION_MISMATCHED: i32 = 2;
pub const MFY_CONNECTION_OVERSET: i32 = 3;

/// Cell types, with the codes and node order of CGNS. The number is the count of nodes; corners come first.
pub const MFY_BAR_2: i32 = 3;
pub const MFY_BAR_3: i32 = 4;
pub const MFY_TRI_3: i32 = 5;
pub const MFY_TRI_6: i32 = 6;
pub const MFY_QUAD_4: i32 = 7;
pub const MFY_QUAD_8: i32 = 8;
pub const MFY_QUAD_9: i32 = 9;
pub const MFY_TETRA_4: i32 = 10;
pub const MFY_TETRA_10: i32 = 11;
pub const MFY_PYRA_5: i32 = 12;
pub const MFY_PYRA_14: i32 = 13;
pub const MFY_PENTA_6: i32 = 14;
pub const MFY_PENTA_15: i32 = 15;
pub const MFY_PENTA_18: i32 = 16;
pub const MFY_HEXA_8: i32 = 17;
pub const MFY_HEXA_20: i32 = 18;
pub const MFY_HEXA_27: i32 = 19;
pub const MFY_PYRA_13: i32 = 21;
pub const MFY_POLYGON: i32 = 22;
pub const MFY_POLYHEDRON: i32 = 23;
pub const MFY_BAR_4: i32 = 24;
pub const MFY_TRI_9: i32 = 25;
pub const MFY_TRI_10: i32 = 26;
pub const MFY_QUAD_12: i32 = 27;
pub const MFY_QUAD_16: i32 = 28;
pub const MFY_TETRA_16: i32 = 29;
pub const MFY_TETRA_20: i32 = 30;
pub const MFY_PYRA_21: i32 = 31;
pub const MFY_PYRA_29: i32 = 32;
pub const MFY_PYRA_30: i32 = 33;
pub const MFY_PENTA_24: i32 = 34;
pub const MFY_PENTA_38: i32 = 35;
pub const MFY_PENTA_40: i32 = 36;
pub const MFY_HEXA_32: i32 = 37;
pub const MFY_HEXA_56: i32 = 38;
pub const MFY_HEXA_64: i32 = 39;
pub const MFY_BAR_5: i32 = 40;
pub const MFY_TRI_12: i32 = 41;
pub const MFY_TRI_15: i32 = 42;
pub const MFY_QUAD_P4_16: i32 = 43;
pub const MFY_QUAD_25: i32 = 44;
pub const MFY_TETRA_22: i32 = 45;
pub const MFY_TETRA_34: i32 = 46;
pub const MFY_TETRA_35: i32 = 47;
pub const MFY_PYRA_P4_29: i32 = 48;
pub const MFY_PYRA_50: i32 = 49;
pub const MFY_PYRA_55: i32 = 50;
pub const MFY_PENTA_33: i32 = 51;
pub const MFY_PENTA_66: i32 = 52;
pub const MFY_PENTA_75: i32 = 53;
pub const MFY_HEXA_44: i32 = 54;
pub const MFY_HEXA_98: i32 = 55;
pub const MFY_HEXA_125: i32 = 56;

#[cfg(test)]
mod tests {
    use crate::cgns::{ConnectionType, DataType, GridLocation};
    use crate::{CellType, ErrorKind, Location, PatchKind, Severity};

    #[test]
    fn every_constant_has_the_value_of_its_rust_counterpart() {
        let mut expected = Vec::new();
        for code in 0..100 {
            let mut add = |name: Option<String>| expected.extend(name.map(|name| (name, code)));
            add(CellType::from_code(code).map(|cell_type| cell_type.name().to_owned()));
            add(PatchKind::from_code(code).map(|kind| format!("PATCH_{}", kind.name().replace('-', "_"))));
            add(DataType::from_code(code).map(|data_type| format!("{data_type:?}").replace("plex", "plex_")));
            add(Location::from_code(code).map(|location| format!("AT_{}", location.name())));
        }
        use ErrorKind::*;
        let kinds = [Argument, Handle, Io, Format, Unsupported, Topology, Limit, Memory, Cancelled, Internal];
        expected.extend(kinds.map(|kind| (format!("ERROR_{kind:?}"), kind as i32)));
        expected.extend(
            [Severity::Warning, Severity::Error].map(|level| (format!("SEVERITY_{level:?}"), level as i32)),
        );
        expected.extend(
            [
                ("AT_EDGES", GridLocation::EdgeCenter as i32),
                ("AT_I_FACES", GridLocation::IFaceCenter as i32),
                ("AT_J_FACES", GridLocation::JFaceCenter as i32),
                ("AT_K_FACES", GridLocation::KFaceCenter as i32),
                ("CONNECTION_ONE_TO_ONE", ConnectionType::OneToOne as i32),
                ("CONNECTION_MISMATCHED", ConnectionType::Mismatched as i32),
                ("CONNECTION_OVERSET", ConnectionType::Overset as i32),
            ]
            .map(|(name, value)| (name.to_owned(), value)),
        );
        let version = crate::VERSION.split('.').map(|part| part.parse::<i32>().unwrap());
        expected.extend(
            ["MAJOR", "MINOR", "PATCH"].map(|part| format!("VERSION_{part}")).into_iter().zip(version),
        );
        for (name, value) in expected {
            let line = format!("pub const MFY_{}: i32 = {value};", name.to_uppercase());
            assert!(include_str!("constants.rs").contains(&line), "{line}");
        }
    }
}
