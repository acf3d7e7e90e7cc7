! Making meshes, fields and tables.
module building
  use support
  implicit none

contains

  subroutine test_building()
    type(mfy_mesh) :: mesh

    call build_from_cells(mesh)
    call sets_are_as_built(mesh)
    call build_from_faces(mesh)
    call fields_go_in_and_out(mesh)
    call sets_take_new_names_and_kinds(mesh)
    call checks_find_faults(mesh)
    call mesh%free()
    call tables_go_in_and_out()
  end subroutine

  ! A rectangle, and a triangle to its right.
  subroutine build_from_cells(mesh)
    type(mfy_mesh), intent(inout) :: mesh
    type(mfy_builder) :: builder
    real(rk) :: xy(2, 5)

    xy = reshape([real(rk) :: 0, 0, 2, 0, 2, 1, 0, 1, 4, 0], [2, 5])
    call builder%create(2)
    call builder%set_coordinates(xy(1, :), xy(2, :))
    call builder%set_length_unit(0.5_rk)
    call builder%add_cells(MFY_TRI_3, reshape([integer(ik) :: 1, 2, 6], [3, 1]), stat, message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'cell 1 names node 6')
    call builder%add_cells(MFY_QUAD_4, reshape([integer(ik) :: 1, 2, 3, 4], [4, 1]))
    call builder%add_cells(MFY_QUAD_4, reshape([integer(ik) ::], [4, 0]))
    call builder%add_mixed_cells([int(MFY_TRI_3, ik)], [1_ik, 4_ik], [2_ik, 5_ik, 3_ik])
    call builder%add_patch('low', 1, MFY_PATCH_PERIODIC, reshape([2_ik, 1_ik], [2, 1]))
    call builder%add_patch('high', 2, MFY_PATCH_PERIODIC, [1_ik, 3_ik], [3_ik, 4_ik])
    call builder%set_patch_type('low', type_code=6100)
    call builder%add_periodic('low', 'high')
    call builder%add_region('nose', 8, [2_ik])
    call builder%set_region_type('nose', 'solid')
    call builder%add_node_set('tip', [5_ik])
    call builder%finish(mesh)
    call builder%free()
  end subroutine

  subroutine sets_are_as_built(mesh)
    type(mfy_mesh), intent(in) :: mesh
    integer(ik), allocatable :: ids(:)
    integer(ik) :: own(1)

    call expect(near([real(mesh%length_unit(), rk)], [0.5]), 'unit')
    call expect(mesh%patch_type_code('low') == 6100, 'code')
    call expect(all([mesh%region_count(), mesh%find_region('nose'), mesh%periodic_count()] == 1), 'regions')
    call expect_text(mesh%region_name(1), 'nose')
    call expect_text(mesh%region_type_name('nose'), 'solid')
    call expect(all([mesh%region_id(1), mesh%region_cell_count(1)] == [8, 1]), 'region')
    call expect(mesh%region_kind(1) == MFY_PATCH_UNSPECIFIED, 'region kind')
    call mesh%get_region_cells('nose', ids)
    call mesh%fill_region_cells('nose', own)
    call expect(same([ids, own], [2, 2]), 'region cells')
    call expect(all([mesh%node_set_count(), mesh%find_node_set('tip')] == 1), 'node sets')
    call expect_text(mesh%node_set_name(1), 'tip')
    call mesh%get_node_set_nodes('tip', ids)
    call expect(same(ids, [5]), 'node set')
  end subroutine

  subroutine build_from_faces(source)
    type(mfy_mesh), intent(in) :: source
    type(mfy_builder) :: builder
    type(mfy_mesh) :: mesh
    real(rk), allocatable :: xy(:, :), areas(:)
    integer(ik), allocatable :: offsets(:), nodes(:), cells(:, :)

    call source%get_coordinates(xy)
    call source%get_face_nodes(offsets, nodes)
    call source%get_face_cells(cells)
    call builder%create(2_ik)
    call builder%set_coordinates(xy)
    call builder%add_faces(offsets(:3), nodes(:4), cells(:, :2))
    call builder%add_faces(reshape(nodes(5:), [2, 4]), cells(:, 3:))
    call builder%add_patch_faces('floor', 1, MFY_PATCH_WALL, [2_ik, 5_ik])
    call builder%finish(mesh)
    call mesh%get_cell_geometry(areas)
    call mesh%get_patch_nodes('floor', offsets, nodes)
    call expect(near(areas, [2., 1.]) .and. same(nodes, [1, 2, 2, 5]), 'a mesh from faces')
    call builder%free()
    call mesh%free()
  end subroutine

  subroutine fields_go_in_and_out(mesh)
    type(mfy_mesh), intent(in) :: mesh
    real(rk), allocatable :: scalars(:), vectors(:, :)
    real(rk) :: own_scalars(2), own_vectors(3, 2)
    real(real64), pointer :: shared(:, :)
    integer(ik), allocatable :: ids(:)
    integer :: row

    call mesh%add_field('p', MFY_AT_CELLS, [1_ik, 2_ik])
    shared => mesh%field_values('p')
    call expect(all(nint(shared(1, :)) == [1, 2]), 'integers as a field')
    call mesh%add_field('p', MFY_AT_CELLS, [3.0_rk, 4.0_rk])
    call expect(all(nint(shared(1, :)) == [3, 4]), 'a pointer sees the next step')
    call mesh%fill_field('p', own_scalars)
    call expect(near(own_scalars, [3., 4.]), 'scalars')
    call mesh%get_field_ids('p', ids)
    call expect(size(ids) == 0, 'a whole field has no ids')

    call mesh%add_field('v', MFY_AT_CELLS, reshape([integer(ik) :: 1, 2, 3, 4], [2, 2]))
    call mesh%get_field('v', vectors)
    call mesh%add_field('w', MFY_AT_CELLS, vectors(2:1:-1, :))
    call mesh%fill_field('w', own_vectors)
    call expect(near(own_vectors(:2, 2), [4., 3.]), 'vectors')
    call expect(mesh%field_component_count('w') == 2, 'components')
    call mesh%get_field('v', scalars, stat, message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'values has rank 1, but there are 2 components')

    call mesh%add_field('p', MFY_AT_NODES, [7.0_rk], [5_ik])
    call mesh%add_field('slip', MFY_AT_FACES, vectors, [2_ik, 6_ik])
    call mesh%get_field_ids(mesh%find_field('p', MFY_AT_NODES), ids)
    call expect(same(ids, [5]), 'ids')
    call expect(all([mesh%field_count(), mesh%find_field('q', MFY_AT_NODES)] == [5, 0]), 'fields')
    call expect(mesh%field_location('slip') == MFY_AT_FACES, 'location')
    call mesh%get_field('p', scalars, stat, message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'several locations')
    call mesh%get_field('q', scalars, stat, message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'no field is named "q"')

    call mesh%get_field('wY', scalars)
    call expect(near(scalars, [1., 3.]), 'a component by its name')
    call mesh%get_field(mesh%find_field('wX', MFY_AT_CELLS), scalars)
    call expect(near(scalars, [2., 4.]), 'a component by its number')
    call mesh%set_field_function('w', 'ElectricField')
    call expect_text(mesh%field_function('w'), 'ElectricField')

    call mesh%get_patch_faces(1, ids)
    call mesh%add_field('flux', MFY_AT_FACES, reshape([(real(ids(row), rk), 0.5_rk, row=1, size(ids))], [2, size(ids)]), ids)
    call mesh%get_patch_values(1, 'flux', vectors)
    call mesh%get_patch_values(1, 'fluxX', scalars)
    call expect(near(scalars, real(ids)) .and. near(vectors(2, :1), [0.5]), 'values on a patch')
    call mesh%fill_patch_values(1, 'flux', own_vectors)
    call mesh%fill_patch_values(1, 'fluxY', own_scalars)
    call expect(near(own_vectors(:2, 1), [real(ids(1)), 0.5]) .and. near(own_scalars(:1), [0.5]), 'the same, filled')
  end subroutine

  subroutine sets_take_new_names_and_kinds(mesh)
    type(mfy_mesh), intent(in) :: mesh
    type(mfy_mesh) :: other

    call mesh%set_patch_name('low', 'floor  ')
    call mesh%set_region_name(1, 'beak')
    call expect_text(mesh%patch_name(1)//mesh%region_name(1), 'floorbeak')
    call other%read(trim(root)//'/samples/duct.ugrid')
    call other%set_patch_kind('walls', MFY_PATCH_FAR_FIELD)
    call expect(other%patch_kind(4) == MFY_PATCH_FAR_FIELD, 'a new kind')
    call put('sheet.ugrid', '3 1 0 0 0 0 0 0 0 0 1 0 1 0 1 0 1 2 3 1')
    call other%read('sheet.ugrid')
    call other%set_region_kind(1, MFY_PATCH_WALL)
    call expect(other%region_kind(1) == MFY_PATCH_WALL, 'the kind of a surface')
    call other%free()
  end subroutine

  subroutine checks_find_faults(mesh)
    type(mfy_mesh), intent(in) :: mesh
    type(mfy_report) :: report
    integer(ik), allocatable :: numbers(:)
    real(rk), allocatable :: reals(:)

    call mesh%check(report)
    call expect_text(report%fault(1), 'face_in_no_patch')
    call report%get_items(1, numbers)
    call expect(same(numbers, [4, 5, 6]), 'bare faces')
    call expect(report%location(1) == MFY_AT_FACES, 'the location of a fault')
    call expect(all([report%measure_count(), report%find_measure('skewness')] == [4, 3]), 'measures')
    call expect_text(report%measure_name(1), 'volume')
    call expect(near(real([report%least(1), report%mean(1), report%greatest('volume')], rk), [1., 1.5, 2.]), 'range')
    call expect(report%worst_cell('volume') == 2, 'the smallest cell')
    call report%get_worst_position('volume', reals)
    call expect(near(reals, [8./3, 1./3]), 'its centre')
    call report%get_histogram('volume', reals, numbers)
    call expect(near(reals(1:7:6), [1., 2.]) .and. same(numbers, [1, 0, 0, 0, 0, 1]), 'histogram')
    call report%check(trim(root)//'/samples/duct.ugrid')
    call expect(report%finding_count() == 0, 'a sound file')
    call report%free()
  end subroutine

  subroutine tables_go_in_and_out()
    type(mfy_table) :: table
    real(rk), allocatable :: column(:), values(:, :)
    real(rk) :: own(4)
    real(real64), pointer :: shared(:, :)

    call table%add_column('step', [1_ik, 2_ik, 3_ik])
    call table%add_column('bias', [0.5_rk, 1.5_rk, 2.5_rk], 'Voltage')
    call table%write('sweep.plt')
    call table%read('sweep.plt')
    call expect(table%row_count() == 3, 'rows')
    call expect(all([table%column_count(), table%find_column('bias')] == 2), 'columns')
    call expect_text(table%column_name(1), 'step')
    call expect_text(table%column_function('bias'), 'Voltage')
    call table%get_column('bias', column)
    call table%fill_column(1, own)
    call table%get_values(values)
    shared => table%values()
    call expect(near([column, own(3), values(:, 2), real(shared(2, 3), rk)], [.5, 1.5, 2.5, 3., 2., 1.5, 2.5]), 'values')
    call table%free()
  end subroutine
end module
