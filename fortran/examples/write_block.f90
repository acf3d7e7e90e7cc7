! Writes a structured block with a boundary and a solution as CGNS, and reads it back as a multi-block solver would.
program write_block
  use, intrinsic :: iso_fortran_env, only: real64
  use meshferry
  implicit none

  integer, parameter :: ni = 5, nj = 4, nk = 3
  type(mfy_tree) :: tree
  type(mfy_node) :: base
  type(mfy_node), allocatable :: blocks(:)
  type(mfy_zone) :: zone
  real(real64), allocatable :: x(:, :, :), y(:, :, :), z(:, :, :), density(:, :, :)
  integer, allocatable :: range(:, :)
  integer :: i, j, k, b

  allocate (x(ni, nj, nk), y(ni, nj, nk), z(ni, nj, nk), density(ni - 1, nj - 1, nk - 1))
  do concurrent(i=1:ni, j=1:nj, k=1:nk)
    x(i, j, k) = real(i, real64)
    y(i, j, k) = real(j, real64)
    z(i, j, k) = real(k, real64)
  end do
  density(:, :, :) = z(2:, 2:, :nk - 1)

  call zone%create('Wing', [ni, nj, nk])
  call zone%set_coordinates(x, y, z)
  call zone%add_boundary('floor', MFY_PATCH_WALL, [1, 1, 1], [ni, nj, 1])
  call zone%add_field('Density', MFY_AT_CELLS, density)
  call tree%create()
  call tree%add('Base', 'CGNSBase_t', [3, 3], base)
  call base%add_zone(zone)
  call tree%save('wing.cgns')

  call tree%open('wing.cgns')
  base = tree%at('Base')
  call base%get_children(blocks, 'Zone_t')
  do b = 1, size(blocks)
    call blocks(b)%read_zone(zone)
    call zone%get_coordinates(x, y, z)
    call zone%get_field('Density', density)
    print '(2a, *(i0, :, " x "))', zone%name(), ': ', shape(x)
    do i = 1, zone%boundary_count()
      call zone%get_boundary_points(i, range)
      print '(2a, 3(1x, i0), a, 3(1x, i0))', zone%boundary_name(i), ':', range(:, 1), ' to', range(:, 2)
    end do
    print '(a, f3.1)', 'Density up to ', maxval(density)
  end do
  call zone%free()
  call tree%free()
end program
