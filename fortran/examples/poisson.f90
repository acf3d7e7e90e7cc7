! poisson MESH RESULT.cgns PATCH...
!
! Solves -div grad u = 1 with linear finite elements on tetrahedra. u is 0 on the named patches, and no flux crosses
! the others.
program poisson
  use, intrinsic :: iso_fortran_env, only: real64
  use meshferry
  implicit none

  type(mfy_mesh) :: mesh
  real(real64), pointer :: xyz(:, :)
  real(real64), allocatable :: stiffness(:, :, :), load(:), u(:)
  integer, allocatable :: tets(:, :), offsets(:), nodes(:)
  logical, allocatable :: is_fixed(:)
  character(4096) :: argument
  integer :: i

  if (command_argument_count() < 3) error stop 'usage: poisson MESH RESULT.cgns PATCH...'
  call get_command_argument(1, argument)
  call mesh%read(argument)
  xyz => mesh%coordinates()
  call mesh%get_cells(MFY_TETRA_4, tets)
  if (size(tets, 2) /= mesh%cell_count()) error stop 'the mesh has cells that are not tetrahedra'

  allocate (is_fixed(size(xyz, 2)), source=.false.)
  do i = 3, command_argument_count()
    call get_command_argument(i, argument)
    call mesh%get_patch_nodes(argument, offsets, nodes)
    call fix(nodes)
  end do

  call assemble()
  call solve()
  call mesh%add_field('Potential', MFY_AT_NODES, u)
  call get_command_argument(2, argument)
  call mesh%write(argument)
  call mesh%free()

contains

  subroutine fix(nodes)
    integer, intent(in) :: nodes(:)
    integer :: n

    do n = 1, size(nodes)
      is_fixed(nodes(n)) = .true.
    end do
  end subroutine

  pure function cross(a, b)
    real(real64), intent(in) :: a(3), b(3)
    real(real64) :: cross(3)

    cross = cshift(a, 1)*cshift(b, 2) - cshift(a, 2)*cshift(b, 1)
  end function

  ! Each cell keeps its own 4 x 4 matrix, so no sparse one is needed.
  subroutine assemble()
    real(real64) :: edges(3, 3), gradients(3, 4), jacobian
    integer :: cell

    allocate (stiffness(4, 4, size(tets, 2)))
    allocate (load(size(xyz, 2)), source=0.0_real64)
    do cell = 1, size(tets, 2)
      edges = xyz(:, tets(2:, cell)) - spread(xyz(:, tets(1, cell)), 2, 3)
      jacobian = dot_product(edges(:, 1), cross(edges(:, 2), edges(:, 3)))
      gradients(:, 2) = cross(edges(:, 2), edges(:, 3))/jacobian
      gradients(:, 3) = cross(edges(:, 3), edges(:, 1))/jacobian
      gradients(:, 4) = cross(edges(:, 1), edges(:, 2))/jacobian
      gradients(:, 1) = -sum(gradients(:, 2:), 2)
      stiffness(:, :, cell) = abs(jacobian)/6*matmul(transpose(gradients), gradients)
      load(tets(:, cell)) = load(tets(:, cell)) + abs(jacobian)/24
    end do
    where (is_fixed) load = 0
  end subroutine

  function stiffness_times(v) result(forces)
    real(real64), intent(in) :: v(:)
    real(real64) :: forces(size(v))
    integer :: cell

    forces = 0
    do cell = 1, size(tets, 2)
      forces(tets(:, cell)) = forces(tets(:, cell)) + matmul(stiffness(:, :, cell), v(tets(:, cell)))
    end do
    where (is_fixed) forces = 0
  end function

  ! Conjugate gradients.
  subroutine solve()
    real(real64), allocatable :: residual(:), direction(:), image(:)
    real(real64) :: norm, step
    integer :: iteration

    allocate (u(size(load)), source=0.0_real64)
    allocate (residual(size(load)), direction(size(load)), image(size(load)))
    residual(:) = load
    direction(:) = load
    do iteration = 1, 10*size(load)
      norm = dot_product(residual, residual)
      if (norm <= 1e-24_real64*dot_product(load, load)) return
      image(:) = stiffness_times(direction)
      step = norm/dot_product(direction, image)
      u(:) = u + step*direction
      residual(:) = residual - step*image
      direction(:) = residual + dot_product(residual, residual)/norm*direction
    end do
    error stop 'no convergence'
  end subroutine
end program
