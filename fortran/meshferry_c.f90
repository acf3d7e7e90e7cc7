! The constants of meshferry.h, and interfaces to the C functions that the module meshferry uses.
! Names and conventions are C's: indices count from 0, and strings end in c_null_char.

module meshferry_constants
  use, intrinsic :: iso_c_binding, only: c_int32_t
  implicit none
  private :: c_int32_t

  integer(c_int32_t), parameter :: MFY_VERSION_MAJOR = 0
  integer(c_int32_t), parameter :: MFY_VERSION_MINOR = 1
  integer(c_int32_t), parameter :: MFY_VERSION_PATCH = 0
  integer(c_int32_t), parameter :: MFY_OK = 0
  integer(c_int32_t), parameter :: MFY_ERROR_ARGUMENT = 1
  integer(c_int32_t), parameter :: MFY_ERROR_HANDLE = 2
  integer(c_int32_t), parameter :: MFY_ERROR_IO = 3
  integer(c_int32_t), parameter :: MFY_ERROR_FORMAT = 4
  integer(c_int32_t), parameter :: MFY_ERROR_UNSUPPORTED = 5
  integer(c_int32_t), parameter :: MFY_ERROR_TOPOLOGY = 6
  integer(c_int32_t), parameter :: MFY_ERROR_LIMIT = 7
  integer(c_int32_t), parameter :: MFY_ERROR_MEMORY = 8
  integer(c_int32_t), parameter :: MFY_ERROR_CANCELLED = 9
  integer(c_int32_t), parameter :: MFY_ERROR_INTERNAL = 10
  integer(c_int32_t), parameter :: MFY_I32 = 1
  integer(c_int32_t), parameter :: MFY_I64 = 2
  integer(c_int32_t), parameter :: MFY_F32 = 3
  integer(c_int32_t), parameter :: MFY_F64 = 4
  integer(c_int32_t), parameter :: MFY_U8 = 5
  integer(c_int32_t), parameter :: MFY_U32 = 6
  integer(c_int32_t), parameter :: MFY_U64 = 7
  integer(c_int32_t), parameter :: MFY_CHAR = 8
  integer(c_int32_t), parameter :: MFY_COMPLEX_F32 = 9
  integer(c_int32_t), parameter :: MFY_COMPLEX_F64 = 10
  integer(c_int32_t), parameter :: MFY_EMPTY = 0
  integer(c_int32_t), parameter :: MFY_TREE_ROOT = 0
  integer(c_int32_t), parameter :: MFY_MAX_RANK = 12
  integer(c_int32_t), parameter :: MFY_SEVERITY_WARNING = 1
  integer(c_int32_t), parameter :: MFY_SEVERITY_ERROR = 2
  integer(c_int32_t), parameter :: MFY_PATCH_UNSPECIFIED = 0
  integer(c_int32_t), parameter :: MFY_PATCH_WALL = 1
  integer(c_int32_t), parameter :: MFY_PATCH_INLET = 2
  integer(c_int32_t), parameter :: MFY_PATCH_OUTLET = 3
  integer(c_int32_t), parameter :: MFY_PATCH_SYMMETRY = 4
  integer(c_int32_t), parameter :: MFY_PATCH_FAR_FIELD = 5
  integer(c_int32_t), parameter :: MFY_PATCH_PERIODIC = 6
  integer(c_int32_t), parameter :: MFY_PATCH_AXIS = 7
  integer(c_int32_t), parameter :: MFY_PATCH_INTERFACE = 8
  integer(c_int32_t), parameter :: MFY_PATCH_INTERNAL = 9
  integer(c_int32_t), parameter :: MFY_PATCH_CONTACT = 10
  integer(c_int32_t), parameter :: MFY_AT_NODES = 0
  integer(c_int32_t), parameter :: MFY_AT_CELLS = 1
  integer(c_int32_t), parameter :: MFY_AT_FACES = 2
  integer(c_int32_t), parameter :: MFY_AT_EDGES = 3
  integer(c_int32_t), parameter :: MFY_AT_I_FACES = 4
  integer(c_int32_t), parameter :: MFY_AT_J_FACES = 5
  integer(c_int32_t), parameter :: MFY_AT_K_FACES = 6
  integer(c_int32_t), parameter :: MFY_AT_REGIONS = 7
  integer(c_int32_t), parameter :: MFY_AT_CELL_NODES = 8
  integer(c_int32_t), parameter :: MFY_AT_CELL_EDGES = 9
  integer(c_int32_t), parameter :: MFY_CONNECTION_ONE_TO_ONE = 1
  integer(c_int32_t), parameter :: MFY_CONNECTION_MISMATCHED = 2
  integer(c_int32_t), parameter :: MFY_CONNECTION_OVERSET = 3
  integer(c_int32_t), parameter :: MFY_BAR_2 = 3
  integer(c_int32_t), parameter :: MFY_BAR_3 = 4
  integer(c_int32_t), parameter :: MFY_TRI_3 = 5
  integer(c_int32_t), parameter :: MFY_TRI_6 = 6
  integer(c_int32_t), parameter :: MFY_QUAD_4 = 7
  integer(c_int32_t), parameter :: MFY_QUAD_8 = 8
  integer(c_int32_t), parameter :: MFY_QUAD_9 = 9
  integer(c_int32_t), parameter :: MFY_TETRA_4 = 10
  integer(c_int32_t), parameter :: MFY_TETRA_10 = 11
  integer(c_int32_t), parameter :: MFY_PYRA_5 = 12
  integer(c_int32_t), parameter :: MFY_PYRA_14 = 13
  integer(c_int32_t), parameter :: MFY_PENTA_6 = 14
  integer(c_int32_t), parameter :: MFY_PENTA_15 = 15
  integer(c_int32_t), parameter :: MFY_PENTA_18 = 16
  integer(c_int32_t), parameter :: MFY_HEXA_8 = 17
  integer(c_int32_t), parameter :: MFY_HEXA_20 = 18
  integer(c_int32_t), parameter :: MFY_HEXA_27 = 19
  integer(c_int32_t), parameter :: MFY_PYRA_13 = 21
  integer(c_int32_t), parameter :: MFY_POLYGON = 22
  integer(c_int32_t), parameter :: MFY_POLYHEDRON = 23
  integer(c_int32_t), parameter :: MFY_BAR_4 = 24
  integer(c_int32_t), parameter :: MFY_TRI_9 = 25
  integer(c_int32_t), parameter :: MFY_TRI_10 = 26
  integer(c_int32_t), parameter :: MFY_QUAD_12 = 27
  integer(c_int32_t), parameter :: MFY_QUAD_16 = 28
  integer(c_int32_t), parameter :: MFY_TETRA_16 = 29
  integer(c_int32_t), parameter :: MFY_TETRA_20 = 30
  integer(c_int32_t), parameter :: MFY_PYRA_21 = 31
  integer(c_int32_t), parameter :: MFY_PYRA_29 = 32
  integer(c_int32_t), parameter :: MFY_PYRA_30 = 33
  integer(c_int32_t), parameter :: MFY_PENTA_24 = 34
  integer(c_int32_t), parameter :: MFY_PENTA_38 = 35
  integer(c_int32_t), parameter :: MFY_PENTA_40 = 36
  integer(c_int32_t), parameter :: MFY_HEXA_32 = 37
  integer(c_int32_t), parameter :: MFY_HEXA_56 = 38
  integer(c_int32_t), parameter :: MFY_HEXA_64 = 39
  integer(c_int32_t), parameter :: MFY_BAR_5 = 40
  integer(c_int32_t), parameter :: MFY_TRI_12 = 41
  integer(c_int32_t), parameter :: MFY_TRI_15 = 42
  integer(c_int32_t), parameter :: MFY_QUAD_P4_16 = 43
  integer(c_int32_t), parameter :: MFY_QUAD_25 = 44
  integer(c_int32_t), parameter :: MFY_TETRA_22 = 45
  integer(c_int32_t), parameter :: MFY_TETRA_34 = 46
  integer(c_int32_t), parameter :: MFY_TETRA_35 = 47
  integer(c_int32_t), parameter :: MFY_PYRA_P4_29 = 48
  integer(c_int32_t), parameter :: MFY_PYRA_50 = 49
  integer(c_int32_t), parameter :: MFY_PYRA_55 = 50
  integer(c_int32_t), parameter :: MFY_PENTA_33 = 51
  integer(c_int32_t), parameter :: MFY_PENTA_66 = 52
  integer(c_int32_t), parameter :: MFY_PENTA_75 = 53
  integer(c_int32_t), parameter :: MFY_HEXA_44 = 54
  integer(c_int32_t), parameter :: MFY_HEXA_98 = 55
  integer(c_int32_t), parameter :: MFY_HEXA_125 = 56
end module

module meshferry_c
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_float, c_int32_t, c_int64_t, c_ptr
  use meshferry_constants
  implicit none
  private :: c_char, c_double, c_float, c_int32_t, c_int64_t, c_ptr

  type, bind(C) :: mfy_array
    type(c_ptr) :: data
    integer(c_int64_t) :: rows
    integer(c_int32_t) :: columns
    integer(c_int32_t) :: type
  end type

  interface
    function mfy_last_error() result(message) bind(C, name="mfy_last_error")
      import
      type(c_ptr) :: message
    end function

    function mfy_last_warning_count(count) result(status) bind(C, name="mfy_last_warning_count")
      import
      integer(c_int64_t), intent(out) :: count
      integer(c_int32_t) :: status
    end function

    function mfy_last_warning(warning, message) result(status) bind(C, name="mfy_last_warning")
      import
      integer(c_int64_t), value :: warning
      type(c_ptr), intent(out) :: message
      integer(c_int32_t) :: status
    end function

    function mfy_patch_kind_name(kind, name) result(status) bind(C, name="mfy_patch_kind_name")
      import
      integer(c_int32_t), value :: kind
      type(c_ptr), intent(out) :: name
      integer(c_int32_t) :: status
    end function

    function mfy_options_new(options) result(status) bind(C, name="mfy_options_new")
      import
      type(c_ptr), intent(out) :: options
      integer(c_int32_t) :: status
    end function

    function mfy_options_set(options, key, value) result(status) bind(C, name="mfy_options_set")
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: key(*)
      character(kind=c_char), intent(in) :: value(*)
      integer(c_int32_t) :: status
    end function

    function mfy_options_free(options) result(status) bind(C, name="mfy_options_free")
      import
      type(c_ptr), value :: options
      integer(c_int32_t) :: status
    end function

    function mfy_read(path, options, mesh) result(status) bind(C, name="mfy_read")
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: mesh
      integer(c_int32_t) :: status
    end function

    function mfy_write(mesh, path, options) result(status) bind(C, name="mfy_write")
      import
      type(c_ptr), value :: mesh
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: options
      integer(c_int32_t) :: status
    end function

    function mfy_mesh_free(mesh) result(status) bind(C, name="mfy_mesh_free")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t) :: status
    end function

    function mfy_mesh_cell_dimension(mesh, dimension) result(status) bind(C, name="mfy_mesh_cell_dimension")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), intent(out) :: dimension
      integer(c_int32_t) :: status
    end function

    function mfy_mesh_node_count(mesh, count) result(status) bind(C, name="mfy_mesh_node_count")
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), intent(out) :: count
      integer(c_int32_t) :: status
    end function

    function mfy_mesh_cell_count(mesh, count) result(status) bind(C, name="mfy_mesh_cell_count")
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), intent(out) :: count
      integer(c_int32_t) :: status
    end function

    function mfy_mesh_patch_count(mesh, count) result(status) bind(C, name="mfy_mesh_patch_count")
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), intent(out) :: count
      integer(c_int32_t) :: status
    end function

    function mfy_mesh_coordinates(mesh, xyz) result(status) bind(C, name="mfy_mesh_coordinates")
      import
      type(c_ptr), value :: mesh
      type(mfy_array), intent(out) :: xyz
      integer(c_int32_t) :: status
    end function

    function mfy_mesh_cells_of_type(mesh, type, ids, nodes) result(status) bind(C, name="mfy_mesh_cells_of_type")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: type
      type(mfy_array), intent(out) :: ids
      type(mfy_array), intent(out) :: nodes
      integer(c_int32_t) :: status
    end function

    function mfy_mesh_find_patch(mesh, name, patch) result(status) bind(C, name="mfy_mesh_find_patch")
      import
      type(c_ptr), value :: mesh
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(out) :: patch
      integer(c_int32_t) :: status
    end function

    function mfy_patch_name(mesh, patch, name) result(status) bind(C, name="mfy_patch_name")
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: patch
      type(c_ptr), intent(out) :: name
      integer(c_int32_t) :: status
    end function

    function mfy_patch_kind(mesh, patch, kind) result(status) bind(C, name="mfy_patch_kind")
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: patch
      integer(c_int32_t), intent(out) :: kind
      integer(c_int32_t) :: status
    end function

    function mfy_patch_face_count(mesh, patch, count) result(status) bind(C, name="mfy_patch_face_count")
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: patch
      integer(c_int64_t), intent(out) :: count
      integer(c_int32_t) :: status
    end function

    function mfy_patch_nodes(mesh, patch, offsets, nodes) result(status) bind(C, name="mfy_patch_nodes")
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: patch
      type(mfy_array), intent(out) :: offsets
      type(mfy_array), intent(out) :: nodes
      integer(c_int32_t) :: status
    end function

    function mfy_copy_i32(from, base, to, capacity) result(status) bind(C, name="mfy_copy_i32")
      import
      type(mfy_array), intent(in) :: from
      integer(c_int32_t), value :: base
      integer(c_int32_t), intent(inout) :: to(*)
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: status
    end function

    function mfy_copy_i64(from, base, to, capacity) result(status) bind(C, name="mfy_copy_i64")
      import
      type(mfy_array), intent(in) :: from
      integer(c_int32_t), value :: base
      integer(c_int64_t), intent(inout) :: to(*)
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: status
    end function

    function mfy_copy_f32(from, to, capacity) result(status) bind(C, name="mfy_copy_f32")
      import
      type(mfy_array), intent(in) :: from
      real(c_float), intent(inout) :: to(*)
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: status
    end function

    function mfy_copy_f64(from, to, capacity) result(status) bind(C, name="mfy_copy_f64")
      import
      type(mfy_array), intent(in) :: from
      real(c_double), intent(inout) :: to(*)
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: status
    end function
  end interface
end module
