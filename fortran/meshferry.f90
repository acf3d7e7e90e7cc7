! meshferry for Fortran 2008. Everything counts from 1.
!
! As with Fortran's own statements, a failure sets stat and errmsg where stat is given, and otherwise stops the
! program with the message. Functions have no stat. Compile this file with the flags of the code that uses it.

module meshferry_api
  use, intrinsic :: iso_c_binding, only: c_associated, c_char, c_f_pointer, c_null_char, c_null_ptr, c_ptr, c_size_t
  use, intrinsic :: iso_fortran_env, only: error_unit, int32, int64, real32, real64
  use meshferry_c
  implicit none
  private
  public :: mfy_mesh, mfy_options, mfy_kind_name, mfy_warning, mfy_warning_count

  integer(int32), parameter :: FROM_ONE = 1

  type :: mfy_options
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: set => set_option
    procedure :: free => free_options
  end type

  ! Copies share one mesh, so there is no finalizer: call free once, on any of them.
  type :: mfy_mesh
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: read => read_mesh
    procedure :: write => write_mesh
    procedure :: free => free_mesh
    procedure :: cell_dimension, node_count, cell_count, patch_count
    procedure :: find_patch, patch_name, patch_kind, patch_face_count
    ! xyz(space dimension, nodes)
    generic :: get_coordinates => get_coordinates_real32, get_coordinates_real64
    ! nodes(nodes per cell, cells of the type), and each one's number in the mesh
    generic :: get_cells => get_cells_int32, get_cells_int64
    ! Face i has the corners nodes(offsets(i):offsets(i + 1) - 1), with its normal outward.
    generic :: get_patch_nodes => get_patch_nodes_int32, get_patch_nodes_int64
    procedure, private :: get_coordinates_real32, get_coordinates_real64
    procedure, private :: get_cells_int32, get_cells_int64
    procedure, private :: get_patch_nodes_int32, get_patch_nodes_int64
  end type

  interface
    function strlen(string) result(length) bind(C, name="strlen")
      import
      type(c_ptr), value :: string
      integer(c_size_t) :: length
    end function
  end interface

contains

  function from_c(string) result(text)
    type(c_ptr), intent(in) :: string
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)

    call c_f_pointer(string, letters, [strlen(string)])
    allocate (character(size(letters)) :: text)
    if (size(letters) > 0) text = transfer(letters, text)
  end function

  subroutine report(status, message, stat, errmsg)
    integer(int32), intent(in) :: status
    character(*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (.not. present(stat)) then
      write (error_unit, '(2a)') 'meshferry: ', message
      flush (error_unit)
      error stop 1
    end if
    stat = status
    if (present(errmsg)) errmsg = message
  end subroutine

  logical function failed(status, stat, errmsg)
    integer(int32), intent(in) :: status
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (present(stat)) stat = MFY_OK
    failed = status /= MFY_OK
    if (failed) call report(status, from_c(mfy_last_error()), stat, errmsg)
  end function

  subroutine require(status)
    integer(int32), intent(in) :: status

    if (status /= MFY_OK) call report(status, from_c(mfy_last_error()))
  end subroutine

  logical function out_of_memory(allocation, stat, errmsg)
    integer, intent(in) :: allocation
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (present(stat)) stat = MFY_OK
    out_of_memory = allocation /= 0
    if (out_of_memory) call report(MFY_ERROR_MEMORY, 'cannot allocate the result', stat, errmsg)
  end function

  ! The library's own message would count from 0.
  logical function no_such_patch(self, patch, stat, errmsg)
    class(mfy_mesh), intent(in) :: self
    integer, intent(in) :: patch
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(int64) :: count
    character(100) :: message

    no_such_patch = failed(mfy_mesh_patch_count(self%handle, count), stat, errmsg)
    if (no_such_patch) return
    no_such_patch = patch < 1 .or. patch > count
    if (.not. no_such_patch) return
    write (message, '(a, i0, a, i0)') 'there is no patch ', patch, '; expected 1 to ', count
    call report(MFY_ERROR_ARGUMENT, trim(message), stat, errmsg)
  end function

  ! The warnings of this thread's last read or write.
  integer function mfy_warning_count()
    integer(int64) :: count

    call require(mfy_last_warning_count(count))
    mfy_warning_count = int(count)
  end function

  function mfy_warning(warning) result(message)
    integer, intent(in) :: warning
    character(:), allocatable :: message
    type(c_ptr) :: string

    call require(mfy_last_warning(warning - 1_int64, string))
    message = from_c(string)
  end function

  function mfy_kind_name(kind) result(name)
    integer(int32), intent(in) :: kind
    character(:), allocatable :: name
    type(c_ptr) :: string

    call require(mfy_patch_kind_name(kind, string))
    name = from_c(string)
  end function

  subroutine set_option(self, key, value, stat, errmsg)
    class(mfy_options), intent(inout) :: self
    character(*), intent(in) :: key, value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (.not. c_associated(self%handle)) call require(mfy_options_new(self%handle))
    if (failed(mfy_options_set(self%handle, trim(key)//c_null_char, trim(value)//c_null_char), stat, errmsg)) return
  end subroutine

  subroutine free_options(self)
    class(mfy_options), intent(inout) :: self

    call require(mfy_options_free(self%handle))
    self%handle = c_null_ptr
  end subroutine

  type(c_ptr) function handle_of(options)
    type(mfy_options), intent(in), optional :: options

    handle_of = c_null_ptr
    if (present(options)) handle_of = options%handle
  end function

  ! On success, a mesh that the variable held before is freed.
  subroutine read_mesh(self, path, options, stat, errmsg)
    class(mfy_mesh), intent(inout) :: self
    character(*), intent(in) :: path
    type(mfy_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: handle

    if (failed(mfy_read(trim(path)//c_null_char, handle_of(options), handle), stat, errmsg)) return
    call self%free()
    self%handle = handle
  end subroutine

  subroutine write_mesh(self, path, options, stat, errmsg)
    class(mfy_mesh), intent(in) :: self
    character(*), intent(in) :: path
    type(mfy_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (failed(mfy_write(self%handle, trim(path)//c_null_char, handle_of(options)), stat, errmsg)) return
  end subroutine

  ! Freeing again, or through a copy, is harmless.
  subroutine free_mesh(self)
    class(mfy_mesh), intent(inout) :: self
    integer(int32) :: status

    status = mfy_mesh_free(self%handle)
    if (status /= MFY_ERROR_HANDLE) call require(status)
    self%handle = c_null_ptr
  end subroutine

  integer function cell_dimension(self)
    class(mfy_mesh), intent(in) :: self
    integer(int32) :: dimension

    call require(mfy_mesh_cell_dimension(self%handle, dimension))
    cell_dimension = dimension
  end function

  integer(int64) function node_count(self) result(count)
    class(mfy_mesh), intent(in) :: self

    call require(mfy_mesh_node_count(self%handle, count))
  end function

  integer(int64) function cell_count(self) result(count)
    class(mfy_mesh), intent(in) :: self

    call require(mfy_mesh_cell_count(self%handle, count))
  end function

  integer function patch_count(self)
    class(mfy_mesh), intent(in) :: self
    integer(int64) :: count

    call require(mfy_mesh_patch_count(self%handle, count))
    patch_count = int(count)
  end function

  ! The first patch with this name, or 0 if there is none.
  integer function find_patch(self, name)
    class(mfy_mesh), intent(in) :: self
    character(*), intent(in) :: name
    integer(int64) :: patch
    integer(int32) :: status

    find_patch = 0
    status = mfy_mesh_find_patch(self%handle, trim(name)//c_null_char, patch)
    if (status == MFY_ERROR_ARGUMENT) return
    call require(status)
    find_patch = int(patch) + 1
  end function

  function patch_name(self, patch) result(name)
    class(mfy_mesh), intent(in) :: self
    integer, intent(in) :: patch
    character(:), allocatable :: name
    type(c_ptr) :: string

    name = ''
    if (no_such_patch(self, patch)) return
    call require(mfy_patch_name(self%handle, patch - 1_int64, string))
    name = from_c(string)
  end function

  integer(int32) function patch_kind(self, patch) result(kind)
    class(mfy_mesh), intent(in) :: self
    integer, intent(in) :: patch

    kind = MFY_PATCH_UNSPECIFIED
    if (.not. no_such_patch(self, patch)) call require(mfy_patch_kind(self%handle, patch - 1_int64, kind))
  end function

  integer(int64) function patch_face_count(self, patch) result(count)
    class(mfy_mesh), intent(in) :: self
    integer, intent(in) :: patch

    count = 0
    if (.not. no_such_patch(self, patch)) call require(mfy_patch_face_count(self%handle, patch - 1_int64, count))
  end function

  subroutine get_coordinates_real32(self, xyz, stat, errmsg)
    class(mfy_mesh), intent(in) :: self
    real(real32), allocatable, intent(out) :: xyz(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(mfy_array) :: view
    integer :: allocation

    if (failed(mfy_mesh_coordinates(self%handle, view), stat, errmsg)) return
    allocate (xyz(view%columns, view%rows), stat=allocation)
    if (out_of_memory(allocation, stat, errmsg)) return
    if (failed(mfy_copy_f32(view, xyz, size(xyz, kind=int64)), stat, errmsg)) deallocate (xyz)
  end subroutine

  subroutine get_coordinates_real64(self, xyz, stat, errmsg)
    class(mfy_mesh), intent(in) :: self
    real(real64), allocatable, intent(out) :: xyz(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(mfy_array) :: view
    integer :: allocation

    if (failed(mfy_mesh_coordinates(self%handle, view), stat, errmsg)) return
    allocate (xyz(view%columns, view%rows), stat=allocation)
    if (out_of_memory(allocation, stat, errmsg)) return
    if (failed(mfy_copy_f64(view, xyz, size(xyz, kind=int64)), stat, errmsg)) deallocate (xyz)
  end subroutine

  subroutine get_cells_int32(self, cell_type, nodes, ids, stat, errmsg)
    class(mfy_mesh), intent(in) :: self
    integer(int32), intent(in) :: cell_type
    integer(int32), allocatable, intent(out) :: nodes(:, :)
    integer(int32), allocatable, intent(out), optional :: ids(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(mfy_array) :: id_view, view
    integer :: allocation

    if (failed(mfy_mesh_cells_of_type(self%handle, cell_type, id_view, view), stat, errmsg)) return
    allocate (nodes(view%columns, view%rows), stat=allocation)
    if (out_of_memory(allocation, stat, errmsg)) return
    if (failed(mfy_copy_i32(view, FROM_ONE, nodes, size(nodes, kind=int64)), stat, errmsg)) return
    if (.not. present(ids)) return
    allocate (ids(id_view%rows), stat=allocation)
    if (out_of_memory(allocation, stat, errmsg)) return
    if (failed(mfy_copy_i32(id_view, FROM_ONE, ids, id_view%rows), stat, errmsg)) return
  end subroutine

  subroutine get_patch_nodes_int32(self, patch, offsets, nodes, stat, errmsg)
    class(mfy_mesh), intent(in) :: self
    integer, intent(in) :: patch
    integer(int32), allocatable, intent(out) :: offsets(:), nodes(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(mfy_array) :: offset_view, view
    integer :: allocation

    if (no_such_patch(self, patch, stat, errmsg)) return
    if (failed(mfy_patch_nodes(self%handle, patch - 1_int64, offset_view, view), stat, errmsg)) return
    allocate (offsets(offset_view%rows), nodes(view%rows), stat=allocation)
    if (out_of_memory(allocation, stat, errmsg)) return
    if (failed(mfy_copy_i32(offset_view, FROM_ONE, offsets, offset_view%rows), stat, errmsg)) return
    if (failed(mfy_copy_i32(view, FROM_ONE, nodes, view%rows), stat, errmsg)) return
  end subroutine

  subroutine get_cells_int64(self, cell_type, nodes, ids, stat, errmsg)
    class(mfy_mesh), intent(in) :: self
    integer(int32), intent(in) :: cell_type
    integer(int64), allocatable, intent(out) :: nodes(:, :)
    integer(int64), allocatable, intent(out), optional :: ids(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(mfy_array) :: id_view, view
    integer :: allocation

    if (failed(mfy_mesh_cells_of_type(self%handle, cell_type, id_view, view), stat, errmsg)) return
    allocate (nodes(view%columns, view%rows), stat=allocation)
    if (out_of_memory(allocation, stat, errmsg)) return
    if (failed(mfy_copy_i64(view, FROM_ONE, nodes, size(nodes, kind=int64)), stat, errmsg)) return
    if (.not. present(ids)) return
    allocate (ids(id_view%rows), stat=allocation)
    if (out_of_memory(allocation, stat, errmsg)) return
    if (failed(mfy_copy_i64(id_view, FROM_ONE, ids, id_view%rows), stat, errmsg)) return
  end subroutine

  subroutine get_patch_nodes_int64(self, patch, offsets, nodes, stat, errmsg)
    class(mfy_mesh), intent(in) :: self
    integer, intent(in) :: patch
    integer(int64), allocatable, intent(out) :: offsets(:), nodes(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(mfy_array) :: offset_view, view
    integer :: allocation

    if (no_such_patch(self, patch, stat, errmsg)) return
    if (failed(mfy_patch_nodes(self%handle, patch - 1_int64, offset_view, view), stat, errmsg)) return
    allocate (offsets(offset_view%rows), nodes(view%rows), stat=allocation)
    if (out_of_memory(allocation, stat, errmsg)) return
    if (failed(mfy_copy_i64(offset_view, FROM_ONE, offsets, offset_view%rows), stat, errmsg)) return
    if (failed(mfy_copy_i64(view, FROM_ONE, nodes, view%rows), stat, errmsg)) return
  end subroutine
end module

! The one module that programs use.
module meshferry
  use meshferry_api
  use meshferry_constants
  implicit none
end module
