"""The changes that the self-test makes to the first release."""

import re
from dataclasses import dataclass
from pathlib import Path

NEXT_VERSION = "0.2.0"


@dataclass
class Edit:
    """Replaces every match of a pattern, in the files that a glob names."""

    files: str
    pattern: str
    replacement: str

    def apply(self, source: Path) -> None:
        matches = 0
        for path in source.glob(self.files):
            text, count = re.subn(self.pattern, self.replacement, path.read_text(), flags=re.DOTALL)
            path.write_text(text)
            matches += count
        if not matches:
            raise ValueError(f"{self} changes nothing")


class Break:
    def __init__(self, name: str, fault: str, *edits: Edit) -> None:
        self.name = name
        # A pattern for the faults that it must cause.
        self.fault = fault
        self.edits = edits


C, CPP = "include/meshferry.h", "include/meshferry.hpp"
FORTRAN, FORTRAN_C = "fortran/meshferry.f90", "fortran/meshferry_c.f90"
COMMAND = "src/bin/meshferry/"


def in_procedure(name: str, pattern: str, replacement: str) -> Edit:
    """Replaces the first match from the name of a Fortran procedure on."""
    return Edit(FORTRAN, rf"((?:subroutine|function) {name}\(.*?){pattern}", rf"\g<1>{replacement}")


def new_c_function(name: str, comment: str) -> Edit:
    return Edit(C, r"(const char \*mfy_version\(void\);)", rf"\1\n/**\n * {comment}\n */\nmfy_status {name}(void);")


def new_method(name: str, comment: str) -> Edit:
    return Edit("src/table.rs", r"(\nimpl Table \{)", rf"\1\n/// {comment}\npub fn {name}(&self) {{}}\n")


C_BREAKS = [
    Break(
        "C function removed",
        "c function mfy_mesh_edges:",
        Edit(C, r"mfy_status mfy_mesh_edges\(.*?;", ""),
        Edit(CPP, r"mfy_mesh_edges\b", "mfy_mesh_coordinates"),
    ),
    Break(
        "C parameter type",
        "c function mfy_series_truncate:",
        Edit(C, r"(mfy_series_truncate\([^)]*)int64_t", r"\1int32_t"),
    ),
    Break("C typedef", "c typedef mfy_status:", Edit(C, "int32_t mfy_status", "uint32_t mfy_status")),
    Break("C struct with a new field", "c struct mfy_array ", Edit(C, r"(\} mfy_array;)", r"int32_t stride;\1")),
    Break("C constant's value", "c constant MFY_MAX_RANK 12", Edit(C, "MFY_MAX_RANK 12", "MFY_MAX_RANK 13")),
    Break("C constant removed", "c constant MFY_HEXA_98 ", Edit(C, "#define MFY_HEXA_98 55", "")),
]

CPP_BREAKS = [
    Break(
        "C++ member made private",
        r"c\+\+ Series::step_count",
        Edit(CPP, r"(int64_t step_count[^\n]*)", r"private: \1 public:"),
    ),
    Break("C++ parameter type", r"c\+\+ Series::truncate", Edit(CPP, r"truncate\(int64_t", "truncate(int32_t")),
    Break("C++ return type", r"c\+\+ Series::step_time", Edit(CPP, "double step_time", "float step_time")),
    Break("C++ constness", r"c\+\+ Node::id\(", Edit(CPP, r"id\(\) const noexcept", "id() noexcept")),
    Break(
        "C++ default changed",
        r"c\+\+ Span::copy\(int32_t = 0",
        Edit(CPP, r"copy\(int32_t base = 0", "copy(int32_t base = 1"),
    ),
    Break("C++ default removed", r"c\+\+ check_file\(", Edit(CPP, r"(check_file\([^)]*) = \{\}", r"\1")),
    Break(
        "C++ constructor made explicit", r"c\+\+ Error::constructor", Edit(CPP, r"(Error\(mfy_status)", r"explicit \1")
    ),
    Break("C++ inherited member", r"c\+\+ \w+::release_handle", Edit(CPP, "release_handle", "give_up_handle")),
    Break(
        "C++ fields swapped",
        r"c\+\+ Overlaps::\{",
        Edit(CPP, "> area_vectors, centroids;", "> centroids, area_vectors;"),
    ),
]

FORTRAN_BREAKS = [
    Break(
        "Fortran procedure made private",
        r"meshferry mfy_cell_type_name\(",
        Edit(FORTRAN, "public :: mfy_cell_type_name", ""),
    ),
    Break("Fortran binding renamed", r"mfy_series%truncate\(", Edit(FORTRAN, ":: truncate =>", ":: shorten =>")),
    Break(
        "Fortran generic renamed",
        r"mfy_mesh%get_cell_type_counts\(",
        Edit(FORTRAN, "generic :: get_cell_type_counts", "generic :: get_counts"),
    ),
    Break(
        "Fortran generic without one kind",
        r"mfy_mesh%get_coordinates\(.*real\(4\)",
        Edit(FORTRAN, "get_coordinates => mesh_get_coordinates_real32,", "get_coordinates =>"),
    ),
    Break(
        "Fortran argument renamed",
        r"mfy_mesh%write\(",
        Edit(FORTRAN, r"(subroutine mesh_write\(self, )path(.*?:: )path(.*?trim\()path", r"\1file\2file\3file"),
    ),
    Break("Fortran result's kind", r"mfy_mesh%length_unit\(", in_procedure("mesh_length_unit", "real64", "real32")),
    Break(
        "Fortran argument's type",
        r"mfy_builder%set_length_unit\(",
        in_procedure("builder_set_length_unit", r"class\(\*\)", "real(real64)"),
    ),
    Break("Fortran intent", r"mfy_table%write\(", in_procedure("table_write", r"intent\(in\)", "intent(inout)")),
    Break(
        "Fortran optional made required",
        r"mfy_mesh%read\(",
        in_procedure("mesh_read", ", optional :: errmsg", " :: errmsg"),
    ),
    Break(
        "Fortran optional before stat",
        r"mfy_tree%save\(",
        in_procedure("tree_save", r"stat, errmsg\)", "level, stat, errmsg)\ninteger, optional :: level"),
    ),
    Break(
        "Fortran callback with a new optional",
        r"meshferry mfy_progress\(",
        in_procedure(
            "mfy_progress", r"\) result\(cancel\)\s*import", ", more) result(cancel)\nimport\nreal, optional :: more"
        ),
    ),
    Break(
        "Fortran constant", "meshferry(_c)? mfy_max_rank:", Edit(FORTRAN_C, "MFY_MAX_RANK = 12", "MFY_MAX_RANK = 13")
    ),
    Break(
        "Fortran component made private",
        "mfy_series component 1",
        Edit(FORTRAN, r"(type, public :: mfy_series\s*type\(c_ptr\))", r"\1, private"),
    ),
    Break(
        "Fortran C interface",
        r"meshferry_c mfy_mesh_length_unit\(",
        Edit(FORTRAN_C, r"(function mfy_mesh_length_unit\(mesh, )metres(.*?:: )metres", r"\1size\2size"),
    ),
    Break(
        "Fortran C type",
        "meshferry_c mfy_array:",
        Edit(FORTRAN_C, r"(integer\(c_int64_t\) :: rows)(\s*)(integer\(c_int32_t\) :: columns)", r"\3\2\1"),
    ),
]

COMMAND_BREAKS = [
    Break("option key", r"option surface\b", Edit("src/formats/vtu/mod.rs", 'key: "surface"', 'key: "skin"')),
    Break("option word", "option elements=(ngon|NGON)", Edit("src/formats/cgns/options.rs", '"ngon", ', "")),
    Break("option range", "option threads=256", Edit("src/options.rs", r"UpTo\(MOST_THREADS", "UpTo(MOST_THREADS - 1")),
    Break("format name", "format[ =](csv|CSV)", Edit("src/formats/csv.rs", 'name: "csv"', 'name: "comma"')),
    Break("format suffix", r"format vtu suffix \.vtu", Edit("src/formats/vtu/mod.rs", r'\[".vtu"\]', '[".vtk"]')),
    Break(
        "subcommand",
        "command meshferry formats ",
        Edit(COMMAND + "main.rs", r"\n    Formats,", '\n#[command(name = "list")] Formats,'),
    ),
    Break(
        "flag",
        "command meshferry convert --rename",
        Edit(COMMAND + "relabel.rs", r'long(, value_name = "OLD)', r'long = "name"\1'),
    ),
    Break(
        "argument made required",
        "command meshferry tree takes 1",
        Edit(COMMAND + "main.rs", r'#\[arg\(default_value = "/"\)\]', ""),
    ),
    Break(
        "JSON key of a mesh",
        r"of a mesh: \.negative_cells",
        Edit(COMMAND + "info.rs", '"negative_cells"', '"negative"'),
    ),
    Break("JSON key of a patch", r"\.patches\[\]\.family", Edit(COMMAND + "info.rs", '"family":', '"group":')),
    Break(
        "JSON key of a region", r"\.regions\[\]\.cells", Edit(COMMAND + "info.rs", '"cells": region', '"size": region')
    ),
    Break(
        "JSON key of a node set", r"\.node_sets\[\]\.nodes", Edit(COMMAND + "info.rs", '"nodes": set', '"size": set')
    ),
    Break("JSON key of a periodic", r"\.periodics\[\]\.shadow", Edit(COMMAND + "info.rs", '"shadow":', '"twin":')),
    Break("JSON key of a field", r"\.fields\[\]\.function", Edit(COMMAND + "info.rs", '"function":', '"role":')),
    Break(
        "JSON type", r"\.parent_cells is int", Edit(COMMAND + "info.rs", r'("parent_cells": [^,]*)', r"\1.to_string()")
    ),
    Break(
        "JSON key of no mesh", r"of no mesh: \.entries\[\]\.rows", Edit(COMMAND + "contents.rs", '"rows":', '"count":')
    ),
    Break("JSON key of a finding", r"check: \.findings\[\]\.fault", Edit(COMMAND + "check.rs", '"fault":', '"kind":')),
    Break(
        "JSON key of a measure", r"check: \.measures\.\w+\.mean", Edit(COMMAND + "check.rs", '"mean":', '"average":')
    ),
]

PACKAGE_BREAKS = [
    Break(
        "CMake target",
        "cmake target meshferry::fortran_static",
        Edit("cmake/meshferry-targets.cmake", "::fortran_static", "::static_fortran"),
    ),
    Break(
        "CMake option", "cmake option MESHFERRY_VENDORED_HDF5", Edit("CMakeLists.txt", "_VENDORED_HDF5", "_OWN_HDF5")
    ),
    Break(
        "CMake version refused",
        r"cmake find_package\(meshferry 0\.1",
        Edit("CMakeLists.txt", "AnyNewerVersion", "SameMinorVersion"),
    ),
    Break(
        "pkg-config name",
        "pkg-config meshferry-static",
        Edit("CMakeLists.txt", r"\(meshferry-static", "(meshferry-archive"),
    ),
    Break(
        "pkg-config variable",
        "pkg-config meshferry variable fortrandir",
        Edit("cmake/*.pc.in", "fortrandir", "moduledir"),
    ),
    Break(
        "installed file",
        r"file lib/libmeshferry\.a",
        Edit("CMakeLists.txt", r' "\$\{staged\}/libmeshferry.a" TYPE', " TYPE"),
    ),
    Break("SONAME", "soname libmeshferry.so.1", Edit("build.rs", r"so\.1", "so.2")),
]

RUST_BREAKS = [
    Break(
        "Rust export removed",
        r"rust meshferry::VERSION",
        Edit("src/lib.rs", "pub const VERSION", "pub(crate) const VERSION"),
    ),
    Break(
        "Rust method made private",
        r"rust meshferry::Table::warnings",
        Edit("src/table.rs", "pub fn warnings", "pub(crate) fn warnings"),
    ),
    Break(
        "Rust parameter type",
        r"rust meshferry::dfise::contents\(",
        Edit("src/formats/dfise/contents.rs", r"(fn contents\(path: )impl AsRef<Path>", r"\1&std::path::PathBuf"),
    ),
    Break(
        "Rust return type",
        r"rust meshferry::OptionInfo::default_value\(",
        Edit("src/options.rs", r"&'static str (\{\s*self.default)", r"String \1.into()"),
    ),
    Break(
        "Rust bound added",
        r"rust meshferry::check\(",
        Edit("src/check.rs", r"check\(path: impl AsRef<Path>", "check(path: impl AsRef<Path> + Send"),
    ),
    Break(
        "Rust lifetime shortened",
        r"rust meshferry::Format::summary\(",
        Edit("src/formats/mod.rs", r"summary\(&self\) -> &'static str", "summary(&self) -> &str"),
    ),
    Break(
        "Rust field made private",
        r"rust meshferry::dfise::Entry::type_name",
        Edit("src/formats/dfise/contents.rs", "pub type_name", "pub(crate) type_name"),
        Edit(COMMAND + "contents.rs", r"entry\.type_name", "entry.name"),
    ),
    Break(
        "Rust variant's number", "rust meshferry::Severity::Error = 2", Edit("src/report.rs", "Error = 2", "Error = 3")
    ),
    Break(
        "Rust trait no longer implemented",
        r"rust meshferry::Steps impl core::cmp::PartialEq",
        Edit("src/mesh/steps.rs", ", PartialEq", ""),
    ),
    Break(
        "Rust auto trait lost",
        r"rust meshferry::(Steps|Mesh|Builder|cgns::\w+) impl core::marker::Unpin",
        Edit(
            "src/mesh/steps.rs", "pub struct Steps {", "pub struct Steps { pub(crate) pin: std::marker::PhantomPinned,"
        ),
        Edit("src/formats/cgns/timeline.rs", "current: None }", "..Steps::default() }"),
    ),
    Break("Cargo feature", "rust feature vendored-hdf5", Edit("Cargo.toml", "vendored-hdf5", "own-hdf5")),
]

NOTE_BREAKS = [
    Break("C function without a note", "^mfy_unnoted needs", new_c_function("mfy_unnoted", "New.")),
    Break("C function with a wrong note", "^mfy_backdated needs", new_c_function("mfy_backdated", "Since 0.1.0.")),
    Break("Rust method without a note", "^meshferry::Table::unnoted needs", new_method("unnoted", "New.")),
    Break(
        "Rust function without a note",
        "^meshferry::unnoted needs",
        Edit("src/lib.rs", r"\Z", "/// New.\npub fn unnoted() {}\n"),
    ),
    Break(
        "released function noted as new",
        "^meshferry::Table::row_count needs",
        Edit("src/table.rs", "(pub fn row_count)", rf"/// Since {NEXT_VERSION}.\n\1"),
    ),
]

BREAKS = [*C_BREAKS, *CPP_BREAKS, *FORTRAN_BREAKS, *COMMAND_BREAKS, *PACKAGE_BREAKS, *RUST_BREAKS, *NOTE_BREAKS]

HARMLESS = [
    Edit("CMakeLists.txt", r"VERSION \$\{version\}", f"VERSION {NEXT_VERSION}"),
    Edit(C, "MFY_VERSION_MINOR 1", "MFY_VERSION_MINOR 2\n#define MFY_NEW 1"),
    Edit(C, r"(mfy_read\(const char \*)path", r"\1file"),
    new_c_function("mfy_noted", f"New. Since\n * {NEXT_VERSION}."),
    Edit(CPP, r"(Report check\(\) const)", r"void check(int) {}\n\1"),
    Edit(CPP, r"(step_iteration\(int64_t step)", r"\1, bool = false"),
    Edit(CPP, r"(using Indices)", r"inline constexpr int most = MFY_MAX_RANK;\n\1"),
    Edit(CPP, r"\bOwner\b", "Holder"),
    Edit(FORTRAN_C, "MFY_VERSION_MINOR = 1", "MFY_VERSION_MINOR = 2, MFY_NEW = 1"),
    in_procedure("mesh_read_fields", r"errmsg\)", "errmsg, step)\ninteger, optional :: step"),
    Edit(FORTRAN, r"(procedure :: read_fields => mesh_read_fields)", r"\1\nprocedure :: load => mesh_read_fields"),
    Edit(FORTRAN, "mesh_fill_coordinates_real32", "mesh_fill_single"),
    Edit("src/formats/cgns/options.rs", r'"3.3", "4.0"', '"3.3", "4.0", "4.5"'),
    Edit(
        "src/formats/vtu/mod.rs", r"&\[SURFACE_OPTION", '&[SURFACE_OPTION, OptionInfo { key: "new", ..SURFACE_OPTION }'
    ),
    Edit(COMMAND + "main.rs", r"(struct Cli \{)", r"\1 #[arg(long, short)] quiet: bool,"),
    Edit(COMMAND + "info.rs", '"size": self', '"new": [], "size": self'),
    Edit("CMakeLists.txt", r"\Z", 'meshferry_install_pkg_config(meshferry-new "")\n'),
    new_method("noted", f"New. Since {NEXT_VERSION}."),
    Edit("src/lib.rs", r"\Z", "pub use cgns::Zone as Block;\npub use cgns::Node as Anode;\n"),
    # A private module, a private type behind a public trait, and a private alias in public signatures.
    Edit("src/lib.rs", "\nmod report;", '\n#[path = "report.rs"]\nmod moved;\nuse moved as report;'),
    Edit("src/formats/**/*.rs", r"\bConvert\b", "Widen"),
    Edit("src/**/*.rs", r"\bPlacement\b", "Affine"),
]
