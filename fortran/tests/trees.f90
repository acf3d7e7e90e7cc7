! CGNS files as trees of nodes.
module trees
  use support
  implicit none

contains

  subroutine test_trees()
    type(mfy_tree) :: tree

    call grow(tree)
    call tree%save('tree.cgns')
    call tree%open('tree.cgns')
    call move_about(tree)
    call read_values(tree%at('Base/Zone1/Again/P'))
    call check(tree)
    call data_of_each_rank(tree%at('Base/Mine'))
    call tree%free()
  end subroutine

  subroutine grow(tree)
    type(mfy_tree), intent(inout) :: tree
    type(mfy_node) :: base, zone, flow, node

    call tree%create()
    call tree%add('Base', 'CGNSBase_t', [2_ik, 2_ik], base)
    call base%add('', 'Zone_t', reshape([integer(ik) :: 3, 2, 2, 1, 0, 0], [2, 3]), zone)
    call zone%add(' ', 'ZoneType_t', 'Structured  ')
    call zone%add('Flow', 'FlowSolution_t', flow)
    call flow%add('P', 'DataArray_t', reshape([real(rk) :: 1, 2, 3, 4, 5, 6], [3, 2]), node)
    call node%add('', 'DataConversion_t', [10.0_rk, 1.0_rk])
    call base%add('', 'DataClass_t', 'Dimensional')
    call base%add('Mine', 'Mine')
    call zone%add_link('Again', '/Nowhere', child=node)
    call node%set_link('/Base/Zone1/Flow')
    call base%add('', 'Descriptor_t', 'draft', node)
    call node%set('final')
    call node%rename('State')
    call base%add('Gone', 'Descriptor_t', 'gone', node)
    call node%delete()
  end subroutine

  subroutine move_about(tree)
    type(mfy_tree), intent(in) :: tree
    type(mfy_node) :: node
    type(mfy_node), allocatable :: children(:)

    call expect_text(tree%container(), 'hdf5')
    call expect(all([tree%has('Base/State'), tree%has('Base/Gone')] .eqv. [.true., .false.]), 'has')
    node = tree%at('Base/Gone', stat, message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'there is no node "Gone"')
    call expect(logical(.not. node%exists()), 'an absent node')
    node = tree%at('/Base/State')
    call expect_text(node%text(), 'final')
    node = tree%at('Base/Zone1')
    call node%get_children(children)
    call expect(size(children) == 3, 'children')
    call node%get_children(children, 'FlowSolution_t')
    call expect_text(children(2)%name(), 'Again')
    call expect_text(children(2)%label(), 'FlowSolution_t')
    call expect_text(children(2)%link_file(), '')
    call expect_text(children(2)%link_path(), '/Base/Zone1/Flow')
    node = children(1)%in_force('DataClass_t')
    call expect_text(node%path(), '/Base/DataClass')
    node = node%parent()
    call expect_text(node%name(), 'Base')
    node = tree%parent()
    call expect(logical(.not. node%exists()), 'the parent of the root')
  end subroutine

  subroutine read_values(pressure)
    type(mfy_node), intent(in) :: pressure
    integer(ik), allocatable :: dimensions(:)
    real(rk), allocatable :: plane(:, :), flat(:)
    real(real64), allocatable :: scaled(:)
    integer :: corners(2, 2)

    call pressure%get_dimensions(dimensions)
    call expect(same(dimensions, [3, 2]), 'dimensions')
    call expect(pressure%value_count() == 6, 'count')
    call expect(pressure%data_type() == merge(MFY_F32, MFY_F64, kind(flat) == real32), 'type')
    corners = reshape([2, 3, 1, 2], [2, 2])
    call pressure%get_values(plane, corners(1, :), corners(2, :))
    call expect(all(shape(plane) == [2, 2]) .and. near([plane], [2., 3., 5., 6.]), 'a range')
    call pressure%get_values(flat, first=[1, 2])
    call expect(near(flat, [4., 5., 6.]), 'an open range')
    call pressure%get_values(flat, last=[4, 1], stat=stat, errmsg=message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'within the dimensions, 3 x 2')
    call pressure%get_values(flat, [1], stat=stat, errmsg=message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'first has 1 values; expected 2')
    call pressure%get_dimensional_values(scaled)
    call expect(all(nint(scaled) == [11, 21, 31, 41, 51, 61]), 'conversion')
  end subroutine

  subroutine check(tree)
    type(mfy_tree), intent(in) :: tree
    type(mfy_report) :: report

    call tree%check(report)
    call expect(all([report%finding_count(), report%error_count()] == [1, 0]), 'findings')
    call expect(report%severity(1) == MFY_SEVERITY_WARNING, 'severity')
    call expect_text(report%place(1), '/Base/Mine')
    call expect(index(report%message(1), '"Mine"') > 0, 'message')
    call report%free()
  end subroutine

  subroutine data_of_each_rank(mine)
    type(mfy_node), intent(in) :: mine
    type(mfy_node) :: node
    integer(ik), allocatable :: i1(:), i2(:, :), i3(:, :, :)
    real(rk), allocatable :: r1(:), r2(:, :), r3(:, :, :)
    complex(rk), allocatable :: pairs(:)
    integer(ik) :: own_integers(3, 3, 3)
    real(rk) :: own_reals(3, 3, 3)

    call mine%add('i0', 'Mine', 7_ik, node)
    call node%get_values(r2)
    call node%set(8.0_rk)
    call node%get_values(i1)
    call expect(near([r2], [7.]) .and. same(i1, [8]), 'scalars')
    call mine%add('r0', 'Mine', 7.0_rk, node)
    call node%fill_values(own_integers(1, 1, :))
    call node%set(8_ik)
    call node%fill_values(own_reals(1, 1, :))
    call expect(own_integers(1, 1, 1) == 7 .and. near(own_reals(1, 1, :1), [8.]), 'filled scalars')

    call node%set([1_ik, 2_ik, 3_ik, 4_ik], dimensions=[2, 2])
    call node%get_values(i2)
    call node%set(real(2*i2, rk))
    call node%fill_values(own_integers(:, :, 1))
    call node%set(3*i2)
    call node%fill_values(own_reals(:, :, 1))
    call expect(same(own_integers(2, :2, 1), [4, 8]) .and. near(own_reals(:2, 2, 1), [9., 12.]), 'planes')
    call node%set([1.0_rk, 2.0_rk], [2, 2], stat, message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'the dimensions do not make the 2 values')

    call mine%add('i3', 'Mine', reshape(i2, [1, 2, 2]), node)
    call node%get_values(r3)
    call node%set(2*r3)
    call node%get_values(i3)
    call node%get_values(i2, stat=stat, errmsg=message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'the rank of values is too low for values that are 1 x 2 x 2')
    call mine%add('r3', 'Mine', r3, node)
    call node%fill_values(own_integers)
    call node%set(i3)
    call node%fill_values(own_reals)
    call expect(same(own_integers(1, :2, 2), [3, 4]) .and. near(own_reals(1, 2, :2), [4., 8.]), 'blocks')

    call mine%add('c', 'Mine', [cmplx(1, -2, rk)], node)
    call node%get_values(pairs)
    call node%set([pairs, 2*pairs])
    call node%get_values(r1)
    call expect(near(r1, [1., -2., 2., -4.]), 'complex values')
    call node%clear()
    call node%get_values(r1)
    call expect(size(r1) == 0, 'no values')
  end subroutine
end module
