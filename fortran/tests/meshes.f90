! Reading meshes and asking them for their arrays.
module meshes
  use support
  implicit none
  character(:), allocatable :: last_stage

contains

  subroutine test_meshes()
    type(mfy_mesh) :: duct

    call duct%read(trim(root)//'/samples/duct.ugrid   ')
    call constants_have_names()
    call the_duct_is_as_drawn(duct)
    call patches_go_by_number_or_name(duct)
    call own_arrays_are_filled_and_never_overrun(duct)
    call failures_set_stat(duct)
    call duct%free()
    call a_case_gives_its_relations()
    call a_grid_gives_its_edges()
  end subroutine

  subroutine constants_have_names()
    write (message, '(i0, ".", i0, ".", i0)') MFY_VERSION_MAJOR, MFY_VERSION_MINOR, MFY_VERSION_PATCH
    call expect_text(mfy_version(), trim(message))
    call expect_text(mfy_patch_kind_name(MFY_PATCH_FAR_FIELD), 'far-field')
    call expect_text(mfy_cell_type_name(int(MFY_PENTA_15, ik)), 'PENTA_15')
    call expect(mfy_cell_type_node_count(MFY_HEXA_125) == 125, 'nodes of a type')
    call expect_text(mfy_cell_type_name(2_int64**32 + 10, stat, message), '')
    call expect_failure(MFY_ERROR_ARGUMENT, 'cell_type is 4294967306, which is out of range')
  end subroutine

  subroutine the_duct_is_as_drawn(mesh)
    type(mfy_mesh), intent(in) :: mesh
    real(rk), allocatable :: xyz(:, :), x(:), y(:), z(:)
    real(real64), pointer :: shared(:, :), again(:, :)
    integer(ik), allocatable :: cells(:, :), ids(:), offsets(:), nodes(:)

    call expect_text(mesh%format(), 'ugrid')
    call expect(all([mesh%cell_dimension(), mesh%space_dimension()] == 3), 'dimensions')
    call expect(all([mesh%node_count(), mesh%cell_count()] == [17, 10]), 'counts')
    call expect(all([mesh%face_count(), mesh%interior_face_count()] == [33, 16]), 'face counts')
    call mesh%get_coordinates(xyz)
    call expect(all(shape(xyz) == [3, 17]) .and. near(xyz(:, 17), [1.5, 0.5, 0.5]), 'coordinates')
    call mesh%get_coordinates(x, y, z)
    call expect(near([x(3), y(3), z(3), z(2)], [0., 1., 0., 1.]), 'coordinates by axis')
    shared => mesh%coordinates()
    again => mesh%coordinates()
    call expect(associated(shared, again) .and. near(real(shared(:, 16), rk), [3., 1., 1.]), 'no copy')

    call mesh%get_cell_type_counts(ids, nodes)
    call expect(same(ids, [10, 12, 14, 17]) .and. same(nodes, [2, 5, 2, 1]), 'types')
    call mesh%get_cells(ids(3), cells)
    call expect(mesh%cell_count_of_type(MFY_PYRA_5) == 5, 'pyramids')
    call expect(same(cells(:, 1), [9, 13, 15, 10, 14, 16]), 'prisms')
    call mesh%get_cells(MFY_PENTA_6, cells, ids)
    call expect(same(ids, [8, 9]), 'the numbers of the prisms')
    call mesh%get_cells(MFY_HEXA_20, cells)
    call expect(all(shape(cells) == [20, 0]), 'an absent type')
    call mesh%get_mixed_cells(ids, offsets, nodes)
    call expect(ids(3) == MFY_PYRA_5 .and. same(nodes(offsets(2):offsets(3) - 1), [6, 8, 12, 17]), 'mixed cells')

    call mesh%get_face_nodes(offsets, nodes)
    call expect(size(offsets) == 34 .and. same(nodes(offsets(1):offsets(2) - 1), [6, 12, 17]), 'face nodes')
    call mesh%get_face_cells(cells)
    call expect(same(cells(:, 1), [1, 2]) .and. all(cells(2, 17:) == 0) .and. all(cells(2, :16) > 0), 'face cells')
    call mesh%get_cell_faces(offsets, ids)
    call expect(same(ids(offsets(1):offsets(2) - 1), [17, 1, 2, 3]), 'cell faces')
    call mesh%get_cell_geometry(x, xyz)
    call expect(near([sum(x)], [3.]) .and. near(xyz(:, 1), [1.625, 0.375, 0.875]), 'cell geometry')
    call mesh%get_face_geometry(xyz)
    call expect(near(xyz(:, 1), [-0.25, 0.25, 0.]), 'face geometry')
  end subroutine

  subroutine patches_go_by_number_or_name(mesh)
    type(mfy_mesh), intent(in) :: mesh
    integer(ik), allocatable :: offsets(:), nodes(:), faces(:), cells(:, :)

    call expect(all([mesh%patch_count(), mesh%find_patch('outlet  '), mesh%find_patch('lid')] == [4, 2, 0]), 'find')
    call expect_text(mesh%patch_name(3_ik), 'midplane')
    call expect_text(mesh%patch_type_name(3), '')
    call expect_text(mesh%patch_family(3), '')
    call expect(mesh%patch_kind('midplane ') == MFY_PATCH_SYMMETRY, 'kind')
    call expect(all([mesh%patch_id(4), mesh%patch_type_code(4), mesh%patch_face_count(4)] == [4, 4000, 12]), 'walls')
    call mesh%get_patch_nodes('outlet', offsets, nodes)
    call expect(same(offsets, [1, 5]) .and. same(nodes, [13, 15, 16, 14]), 'patch nodes')
    call mesh%get_patch_faces(2, faces)
    call mesh%get_face_cells(cells)
    call expect(size(faces) == 1 .and. same(cells(:, faces(1)), [8, 0]), 'patch faces')

    call mesh%get_patch_faces(5, faces, stat, message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'there is no patch 5: there are 4, counted from 1')
    call expect(.not. allocated(faces), 'no result of a failure')
    call mesh%get_patch_faces('lid', faces, stat, message)
    call expect_failure(MFY_ERROR_ARGUMENT, '"inlet", "outlet"')
    call mesh%get_patch_faces(1.0, faces, stat, message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'patch must be an integer')
  end subroutine

  subroutine own_arrays_are_filled_and_never_overrun(mesh)
    type(mfy_mesh), intent(in) :: mesh
    real(rk) :: padded(4, 40), turned(20, 3), x(17), y(16)
    integer(ik) :: cells(8, 5), pairs(40, 2), types(10), offsets(40), nodes(200)

    padded = -1
    call mesh%fill_coordinates(padded)
    call expect(near([padded(:, 17), padded(1, 18)], [1.5, 0.5, 0.5, -1., -1.]), 'padding stays')
    call mesh%fill_coordinates(turned, dim=1)
    call expect(near(turned(15, :), [3., 1., 0.]), 'nodes first')
    call mesh%fill_coordinates(padded(1, :), padded(4, :))
    call expect(near(padded(:, 15), [3., 1., 0., 1.]), 'strided arrays')
    x = -1
    call mesh%fill_coordinates(x, y, stat=stat, errmsg=message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'the array y is 16, and needs to be at least 17')
    call expect(all(x < 0), 'a failure fills nothing')
    call mesh%fill_coordinates(turned, stat=stat, errmsg=message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'the array xyz is 20 x 3, and needs to be at least 3 x 17')
    call mesh%fill_coordinates(turned, 3, stat, message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'dim is 3')

    cells = 0
    call mesh%fill_cells(MFY_TETRA_4, cells)
    call expect(same(cells(:, 2), [6, 8, 12, 17, 0, 0, 0, 0]), 'cells')
    call mesh%fill_mixed_cells(types, offsets, nodes)
    call expect(same([types(10), offsets(11), nodes(53)], [17, 54, 4]), 'mixed cells')
    call mesh%fill_face_cells(pairs, dim=1)
    call expect(same([pairs(1, :), pairs(33, 2)], [1, 2, 0]), 'face cells')
    call mesh%fill_face_nodes(offsets, nodes)
    call expect(same([offsets(2), nodes(3)], [4, 17]), 'face nodes')
    call mesh%fill_cell_faces(offsets, nodes)
    call expect(same([offsets(11), nodes(1)], [50, 17]), 'cell faces')
    call mesh%fill_patch_nodes('outlet', offsets, nodes)
    call expect(same(nodes(:offsets(2) - 1), [13, 15, 16, 14]), 'patch nodes')
    call mesh%fill_patch_faces('outlet', nodes)
    call expect(pairs(nodes(1), 1) == 8, 'patch faces')
    call mesh%fill_cell_geometry(x, padded)
    call expect(near([x(10), padded(:3, 10)], [1., 0.5, 0.5, 0.5]), 'cell geometry')
    call mesh%fill_face_geometry(padded)
    call expect(near(padded(:3, nodes(1)), [1., 0., 0.]), 'face geometry')
  end subroutine

  function cancel_at_once(stage, fraction) result(cancel)
    character(*), intent(in) :: stage
    real(real64), intent(in) :: fraction
    integer(int32) :: cancel

    last_stage = stage
    cancel = merge(1_int32, 0_int32, fraction <= 1)
  end function

  subroutine failures_set_stat(duct)
    type(mfy_mesh), intent(in) :: duct
    type(mfy_mesh) :: mesh, copy
    type(mfy_options) :: options
    real(rk), allocatable :: xyz(:, :)
    integer(ik) :: own_stat

    call options%set('flavour', 'lr8')
    call duct%write('duct.ugrid', options)
    message = 'as it was'
    call mesh%read('duct.ugrid', stat=own_stat, errmsg=message)
    call expect(own_stat == 0 .and. message == 'as it was', 'success')
    call expect(mfy_last_warning_count() == 1, 'warning count')
    call expect(index(mfy_last_warning(1), 'the content is lr8') > 0, 'warning')
    call mesh%read('absent.msh', stat=stat, errmsg=message)
    call expect_failure(MFY_ERROR_IO, 'absent.msh')
    call expect(mesh%cell_count() == 10, 'a failed read keeps the mesh')
    call options%set('binary', 'maybe', stat, message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'maybe')

    call options%set_progress(cancel_at_once)
    call mesh%read('duct.ugrid', options, stat, message)
    call expect_failure(MFY_ERROR_CANCELLED, 'cancel')
    call expect_text(last_stage, 'reading')
    deallocate (last_stage)
    call options%set_progress()
    call mesh%read('duct.ugrid', options)
    call options%free()

    copy = mesh
    call mesh%free()
    call mesh%free()
    call copy%get_coordinates(xyz, stat, message)
    call expect_failure(MFY_ERROR_HANDLE, 'was freed')
    call expect(copy%find_patch('inlet', stat, message) == 0, 'no patch')
    call expect_failure(MFY_ERROR_HANDLE, 'was freed')
    call copy%free()

    ! Under traps too, a value that overflows is no crash.
    call put('huge.ugrid', '3 1 0 0 0 0 0 0 0 0 1e300 0 0 0 1 0 1 2 3 1')
    call mesh%read('huge.ugrid')
    call mesh%get_coordinates(xyz, stat)
    call expect((stat == MFY_OK) .eqv. (kind(xyz) == real64), 'overflow')
    call mesh%free()
  end subroutine

  subroutine a_case_gives_its_relations()
    type(mfy_mesh) :: mesh
    integer(ik), allocatable :: pairs(:, :), parents(:), offsets(:), children(:)
    real(rk), allocatable :: matrix(:, :), centroids(:, :), values(:)

    call mesh%read(trim(root)//'/tests/data/refined.cas')
    call expect(all([mesh%periodic_count(), mesh%periodic_patch(1), mesh%periodic_shadow(1)] == [1, 1, 2]), 'pair')
    call mesh%get_periodic_faces(1, pairs)
    call expect(same(pairs(:, 2), [9, 13]), 'periodic faces')
    call mesh%get_periodic_nodes(1, pairs)
    call expect(same(pairs(:, 1), [1, 5]), 'periodic nodes')
    call mesh%get_periodic_transform(1, matrix)
    call expect(near(matrix(:, 4), [0., 2., 0.]), 'periodic transform')
    call mesh%get_cell_tree(parents, offsets, children)
    call expect(same(parents, [0, 0, 7, 7, 7, 7, 0]) .and. same(children, [3, 4, 5, 6]), 'cell tree')
    call mesh%get_face_tree(parents, children=children)
    call expect(same(children(:4), [2, 3, 10, 11]), 'face tree')

    call put('case.dat', '(300 (1 2 1 0 1 1 6)(6 5 4 3 2 1))')
    call mesh%read_fields('case.dat')
    call expect_text(mesh%field_name('Pressure'), 'SV_P')
    call expect_text(mesh%field_standard_name(1), 'Pressure')
    call mesh%get_field('Pressure', values)
    call expect(near(values, [6., 5., 4., 3., 2., 1.]), 'solution')

    call mesh%read(trim(root)//'/tests/data/interface.cas')
    call mesh%get_overlap_faces(pairs)
    call expect(same(pairs(2, :), [10, 11, 0]), 'overlaps')
    call mesh%get_overlap_geometry(matrix, centroids)
    call expect(near([matrix(:, 1), centroids(:, 1)], [0.5, 0., 1., 0.25]), 'overlap geometry')
    call mesh%free()
  end subroutine

  subroutine a_grid_gives_its_edges()
    type(mfy_mesh) :: mesh
    integer(ik), allocatable :: edges(:, :)
    real(rk), allocatable :: transform(:, :), x(:), y(:), z(:)
    character, allocatable :: letters(:)

    call put('square.grd', 'DF-ISE text Info { type = grid dimension = 2 } Data { ' &
             //'CoordSystem { translate = [ 7 0 0 ] } Vertices (4) { 0 0 1 0 0 1 1 1 } ' &
             //'Edges (5) { 0 1 1 2 2 0 1 3 3 2 } Elements (2) { 2 0 1 2 2 3 4 -2 } ' &
             //'Region ("all") { material = Silicon Elements (2) { 0 1 } } }')
    call put('square.dat', 'DF-ISE text Info { type = dataset } Data { Dataset ("x") { function = xMoleFraction ' &
             //'location = region validity = [ "all" ] Values (1) { 0.25 } } }')
    call mesh%read('square.grd')
    call mesh%read_fields('square.dat')
    call expect_text(mesh%field_function('x'), 'xMoleFraction')
    call mesh%get_edges(edges)
    call expect(same(edges(:, 3), [3, 1]), 'edges')
    call mesh%get_face_locations(letters)
    call expect(all(letters == ['i', 'e', 'e', 'e', 'e']), 'locations')
    call mesh%get_transform(transform)
    call expect(near(transform(1, :), [1., 0., 0., 7.]), 'transform')
    call mesh%get_coordinates(x, y, z, stat, message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'there is no component 3 for z: there are 2')
    call mesh%free()
  end subroutine
end module
