! Reads a mesh in any format into a solver's arrays, and lists its boundaries.
program read_mesh
  use, intrinsic :: iso_fortran_env, only: error_unit, int32, real64
  use meshferry
  implicit none

  type(mfy_mesh) :: mesh
  real(real64), allocatable :: xyz(:, :)      ! (3, nodes)
  integer(int32), allocatable :: tets(:, :)   ! (4, cells)
  character(4096) :: path
  integer :: i

  call get_command_argument(1, path)
  call mesh%read(path)
  call mesh%get_coordinates(xyz)
  call mesh%get_cells(MFY_TETRA_4, tets)

  do i = 1, mfy_last_warning_count()
    write (error_unit, '(2a)') 'warning: ', mfy_last_warning(i)
  end do
  print '(i0, a, i0, a, i0, a)', size(xyz, 2), ' nodes, ', mesh%cell_count(), ' cells, ', size(tets, 2), ' tetrahedra'
  do i = 1, mesh%patch_count()
    print '(4a, i0, a)', mesh%patch_name(i), ': ', mfy_patch_kind_name(mesh%patch_kind(i)), ', ', &
      mesh%patch_face_count(i), ' faces'
  end do
  call mesh%free()
end program
