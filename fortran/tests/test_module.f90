! Calls every procedure of the module on the sample mesh, whose path is the argument.
program test_module
  use, intrinsic :: iso_fortran_env, only: int32, int64, real32, real64
  use meshferry
  implicit none

  type(mfy_mesh) :: mesh, copy
  type(mfy_options) :: options
  real(real64), allocatable :: xyz(:, :)
  real(real32), allocatable :: single(:, :)
  integer(int32), allocatable :: cells(:, :), ids(:), offsets(:), nodes(:)
  integer(int64), allocatable :: wide_cells(:, :), wide_offsets(:), wide_nodes(:)
  character(4096) :: path
  character(200) :: message
  character(:), allocatable :: text
  integer :: stat

  call get_command_argument(1, path)
  call mesh%read(path, stat=stat)
  call expect(stat == 0, 'a path with trailing blanks')
  call expect(mesh%cell_dimension() == 3, 'cell dimension')
  call expect(all([mesh%node_count(), mesh%cell_count()] == [17, 10]), 'counts')

  call mesh%get_coordinates(xyz)
  call mesh%get_coordinates(single)
  call expect(all(shape(xyz) == [3, 17]) .and. all(nint(2*xyz(:, 17)) == [3, 1, 1]), 'coordinates')
  call expect(all(nint(2*single) == nint(2*xyz)), 'single coordinates')
  call mesh%get_cells(MFY_PENTA_6, cells, ids)
  call expect(all(cells(:, 1) == [9, 13, 15, 10, 14, 16]) .and. all(ids == [8, 9]), 'prisms')
  call mesh%get_cells(MFY_HEXA_20, wide_cells)
  call expect(all(shape(wide_cells) == [20, 0]), 'an absent type')

  call expect(all([mesh%patch_count(), mesh%find_patch('outlet  '), mesh%find_patch('lid')] == [4, 2, 0]), 'patches')
  text = mesh%patch_name(3)//'|'//mfy_kind_name(mesh%patch_kind(3))//'|'
  call expect(text == 'midplane|symmetry|', 'strings of exact length')
  call expect(mesh%patch_face_count(4) == 12, 'face count')
  call mesh%get_patch_nodes(2, offsets, nodes)
  call mesh%get_patch_nodes(2, wide_offsets, wide_nodes)
  call expect(all(offsets == [1, 5]) .and. all(nodes == [13, 15, 16, 14]), 'patch nodes')
  call expect(all(wide_offsets == offsets) .and. all(wide_nodes == nodes), 'wide patch nodes')

  call mesh%get_patch_nodes(5, offsets, nodes, stat, message)
  call expect(stat == MFY_ERROR_ARGUMENT .and. message == 'there is no patch 5; expected 1 to 4', 'a bad patch')
  call mesh%read('absent.msh', stat=stat, errmsg=message)
  call expect(stat == MFY_ERROR_IO .and. index(message, 'absent.msh') == 1, 'a missing file')
  call options%set('binary', 'maybe', stat)
  call expect(stat == MFY_ERROR_ARGUMENT, 'a bad option')

  call options%set('flavour', 'lr8')
  call mesh%write('fortran.ugrid', options)
  call options%free()
  call mesh%read('fortran.ugrid')
  call expect(mfy_warning_count() == 1, 'warning count')
  call expect(index(mfy_warning(1), 'the content is lr8') > 0, 'warning')

  copy = mesh
  call mesh%free()
  call mesh%free()
  call copy%get_coordinates(xyz, stat)
  call expect(stat == MFY_ERROR_HANDLE, 'a freed mesh')
  call copy%free()

contains

  subroutine expect(condition, what)
    logical, intent(in) :: condition
    character(*), intent(in) :: what

    if (condition) return
    print '(2a)', 'failed: ', what
    error stop 1
  end subroutine
end program
