! Structured zones, and time series.
module zones
  use support
  implicit none

contains

  subroutine test_zones()
    type(mfy_tree) :: tree
    type(mfy_node) :: base, node

    call tree%create()
    call tree%add('Base', 'CGNSBase_t', [2, 2], base)
    call add_block(base, 'Left', 0, 'Right')
    call add_block(base, 'Right', 2, 'Left')
    node = base%at('Right/ZoneGridConnectivity')
    call node%add('Hole', 'OversetHoles_t', child=base)
    call base%add('PointList', 'IndexArray_t', [2, 1])
    call arrays_run_with_i(tree%at('Base/Right'))
    call sets_count_from_one(tree%at('Base/Right'))
    call a_series(tree)
    call tree%free()
    call a_block_in_three_directions()
  end subroutine

  ! Two unit squares from x on.
  subroutine add_block(base, name, x, other)
    type(mfy_node), intent(in) :: base
    character(*), intent(in) :: name, other
    integer, intent(in) :: x
    type(mfy_zone) :: zone
    real(rk) :: xs(3, 2), ys(3, 2)
    integer :: inner, outer

    inner = merge(3, 1, x == 0)
    outer = 4 - inner
    xs = spread(real(x + [0, 1, 2], rk), 2, 2)
    ys = spread([0.0_rk, 1.0_rk], 1, 3)
    call zone%create(name, [3_ik, 2_ik])
    call zone%set_coordinates(transpose(xs), transpose(ys), stat=stat, errmsg=message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'the array x is 2 x 3 x 1 in i, j and k; expected 3 x 2 x 1')
    if (x == 0) call zone%set_coordinates(xs, ys)
    if (x /= 0) call zone%set_coordinates([xs], [ys])
    call zone%set_length_unit(0.01d0)
    call zone%add_field('Density', MFY_AT_CELLS, reshape(real([-1, x, x + 1], rk), [3, 1]), rind=[1, 0, 0, 0])
    call zone%add_field('Height', MFY_AT_NODES, [ys])
    call zone%add_boundary('floor', MFY_PATCH_WALL, [1, 1], [3, 1], 'BCWallViscous', 'Hull')
    call zone%add_boundary('roof', MFY_PATCH_WALL, [1, 2, 1], [3, 2, 1], stat=stat, errmsg=message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'first has 3 values; expected 2')
    call zone%add_connection('across', other, [inner, 1], [inner, 2], [outer, 1], [outer, 2], [1, 2])
    call zone%add_connection('round', other, [outer, 1], [outer, 2], [inner, 1], [inner, 2], [1, 2])
    call zone%set_periodic('round', translation=[real(4 - 4*x, rk), 0.0_rk, 0.0_rk])
    call base%add_zone(zone)
    block
      type(mfy_tree) :: results
      type(mfy_node) :: own_base, node
      real(rk), allocatable :: mach(:)

      call results%create()
      call results%add('Base', 'CGNSBase_t', [2, 2], own_base)
      call own_base%add_zone(zone, child=node)
      call zone%add_field('Mach', MFY_AT_NODES, [xs])
      call node%set_zone_fields(zone)
      node = node%at('VertexSolution/Mach')
      call node%get_values(mach)
      call expect(near(mach, real([xs])), 'results in a tree')
      call results%free()
    end block
    call zone%free()
  end subroutine

  subroutine arrays_run_with_i(node)
    type(mfy_node), intent(in) :: node
    type(mfy_zone) :: zone
    type(mfy_options) :: with_rind
    integer(ik), allocatable :: vertices(:), cells(:), rind(:, :)
    real(rk), allocatable :: flat(:), x(:, :), y(:, :)
    real(rk) :: own(4, 4), own_flat(6)
    real(real64), pointer :: shared(:, :, :, :)

    call node%read_zone(zone)
    call expect_text(zone%name(), 'Right')
    call expect(logical(zone%is_structured()), 'structured')
    call expect(zone%index_dimension() == 2, 'directions')
    call expect(near([real(zone%length_unit(), rk)], [0.01]), 'unit')
    call zone%get_sizes(vertices, cells)
    call expect(same([vertices, cells], [3, 2, 1, 2, 1, 1]), 'sizes')
    call zone%get_coordinates(x, y)
    call zone%get_coordinates(flat)
    call zone%fill_coordinates(own)
    call zone%fill_coordinates(own_flat)
    call expect(near([x(3, 1), y(1, 2), flat(4), own(2, 2), own_flat(6)], [4., 1., 2., 3., 4.]), 'coordinates')
    call zone%get_coordinate_rind(rind)
    call expect(same([rind], [0, 0, 0, 0]), 'no rind')

    call expect(all([zone%field_count(), zone%find_field('Mach', MFY_AT_CELLS)] == [2, 0]), 'fields')
    call expect_text(zone%field_name(zone%find_field('Height', MFY_AT_NODES)), 'Height')
    call expect(zone%field_location('Density') == MFY_AT_CELLS, 'location')
    call zone%get_field_points('Density', rind)
    call expect(size(rind) == 0, 'a field on the whole zone')
    call zone%get_field('Density', flat)
    call zone%fill_field('Height', own)
    call zone%fill_field('Height', own_flat)
    call expect(near([flat, own(3, :2), own_flat(4)], [2., 3., 0., 1., 1.]) .and. lbound(flat, 1) == 1, 'values')
    call zone%get_field_rind('Density', rind)
    call expect(same([rind], [1, 0, 0, 0]), 'rind')

    call with_rind%set('rind', 'true')
    call node%read_zone(zone, with_rind)
    call zone%get_field('Density', x)
    shared => zone%field_values('Density')
    call expect(all(lbound(x) == [0, 1]) .and. near([x(0:2, 1)], [-1., 2., 3.]), 'rind starts below 1')
    call expect(all(lbound(shared) == [1, 0, 1, 1]) .and. nint(shared(1, 2, 1, 1)) == 3, 'a pointer with rind')
    call with_rind%free()
    call zone%free()
  end subroutine

  subroutine sets_count_from_one(node)
    type(mfy_node), intent(in) :: node
    type(mfy_zone) :: zone
    integer(ik), allocatable :: range(:, :), list(:, :), transform(:)
    real(rk), allocatable :: reals(:, :)

    call node%read_zone(zone)
    call expect(all([zone%boundary_count(), zone%connection_count(), zone%hole_count()] == [1, 2, 1]), 'counts')
    call expect_text(zone%boundary_name(1), 'floor')
    call expect_text(zone%boundary_type_name(1), 'BCWallViscous')
    call expect_text(zone%boundary_family(1), 'Hull')
    call expect(all([zone%boundary_kind(1), zone%boundary_location(1)] == [MFY_PATCH_WALL, MFY_AT_NODES]), 'boundary')
    call zone%get_boundary_points(1, range)
    call expect(same(range(:, 1), [1, 1]) .and. same(range(:, 2), [3, 1]), 'boundary range')

    call expect_text(zone%connection_name(2), 'round')
    call expect_text(zone%connection_donor(2), 'Left')
    call expect(zone%connection_type(2) == MFY_CONNECTION_ONE_TO_ONE, 'connection type')
    call expect(all([zone%connection_location(2), zone%connection_donor_location(2)] == MFY_AT_NODES), 'locations')
    call zone%get_connection_points(2, range)
    call expect(same([range], [3, 1, 3, 2]), 'connection range')
    call zone%get_connection_donor_points(2, range)
    call expect(same([range], [1, 1, 1, 2]), 'donor range')
    call zone%get_connection_transform(2, transform)
    call expect(same(transform, [1, 2]), 'transform')
    call zone%get_connection_periodic(2, reals)
    call expect(near(reals(:, 3), [-4., 0., 0.]), 'translation')
    call zone%get_connection_interpolants(2, reals)
    call expect(size(reals) == 0, 'no interpolants')

    call expect_text(zone%hole_name(1), 'Hole')
    call expect(zone%hole_location(1) == MFY_AT_NODES, 'hole location')
    call zone%get_hole_points(1, range, list)
    call expect(size(range) == 0 .and. same([list], [2, 1]), 'hole')
    call zone%free()
  end subroutine

  subroutine a_series(tree)
    type(mfy_tree), intent(inout) :: tree
    type(mfy_series) :: series
    type(mfy_mesh) :: mesh
    type(mfy_zone) :: zone
    type(mfy_node) :: node, added
    real(rk), allocatable :: times(:)
    integer(ik), allocatable :: iterations(:)
    integer :: step

    call series%create('zones.cgns')
    do step = 1, 3
      call series%write(tree, 0.5_rk*real(step, rk), 100*step)
    end do
    call series%resume('zones.cgns')
    call series%truncate(2)
    call expect(series%step_count() == 2, 'steps')
    call expect(all([nint(series%step_time(2), int64), series%step_iteration(2)] == [1, 200]), 'a step')

    call tree%open('zones.cgns')
    call tree%read_mesh(mesh)
    call mesh%get_times(times)
    call mesh%get_iterations(iterations)
    call expect(near(times, [0.5, 1.]) .and. same(iterations, [100, 200]), 'the steps of a mesh')
    call expect(mesh%current_step() == 2, 'current step')
    node = tree%at('Base/Left')
    call node%read_zone(zone)
    call zone%get_times(times)
    call zone%get_iterations(iterations)
    call expect(near(times, [0.5, 1.]) .and. same(iterations, [100, 200]), 'the steps of a zone')

    call series%create('mesh.cgns')
    call series%write(mesh, 7, 1)
    call expect(nint(series%step_time(1)) == 7, 'a step of a mesh')
    call tree%create()
    call tree%add('Base', 'CGNSBase_t', [2, 2], node)
    call node%add_mesh('Joined', mesh, child=added)
    call added%read_mesh(mesh)
    call expect(mesh%node_count() == 10, 'a mesh as a zone')
    call mesh%free()
    call zone%free()
    call series%free()
  end subroutine

  subroutine a_block_in_three_directions()
    type(mfy_zone) :: zone
    real(rk) :: xyz(3, 2, 3, 4), own(4, 4, 4, 4)
    real(rk), allocatable :: whole(:, :, :, :), x(:, :, :), y(:, :, :), z(:, :, :), plane(:, :)
    real(real64), pointer :: shared(:, :, :, :)
    integer :: i, j, k

    xyz = reshape([(((real([i, j, k], rk), i=1, 2), j=1, 3), k=1, 4)], shape(xyz))
    call zone%create('Block', [2, 3, 4])
    call zone%get_coordinates(x)
    call expect(size(x) == 0, 'no coordinates yet')
    call zone%set_coordinates(xyz)
    call zone%get_coordinates(x, y, z)
    call expect(near([x(2, 3, 4), y(2, 3, 4), z(2, 3, 4)], [2., 3., 4.]), 'axes')
    call zone%set_coordinates(z, y, x)
    call zone%get_coordinates(whole)
    shared => zone%coordinates()
    call expect(near([whole(:, 1, 2, 3), real(shared(:, 2, 3, 4), rk)], [3., 2., 1., 4., 3., 2.]), 'points')
    call zone%fill_coordinates(own)
    call expect(near(own(:3, 2, 1, 4), [4., 1., 2.]), 'own points')
    call zone%fill_coordinates(own(4, :, :, :))
    call expect(near(own(4, 2, 3, :), [1., 2., 3., 4.]), 'own axis')
    call zone%get_coordinates(plane, stat=stat, errmsg=message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'x has rank 2, but the zone has three directions')

    call zone%add_field('Velocity', MFY_AT_CELLS, xyz(:, 2:, 2:, 2:))
    call zone%add_field('Flux', MFY_AT_J_FACES, y(2:, :, 2:))
    call zone%get_field('Velocity', whole)
    call zone%get_field('Velocity', z, component=3)
    call expect(near([whole(:, 1, 2, 3), z(1, 1, 2)], [2., 3., 4., 3.]), 'vectors')
    call zone%get_field('Velocity', z, stat=stat, errmsg=message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'several components')
    call zone%fill_field('Velocity', own)
    call zone%fill_field('Flux', own(4, :, :, :))
    call expect(near(own(:, 1, 1, 1), [2., 2., 2., 1.]), 'own fields')
    call zone%free()
  end subroutine
end module
