! The settings of patches, regions and the mesh.
module settings
  use support
  implicit none

contains

  subroutine test_settings()
    type(mfy_mesh) :: mesh
    real(real64) :: speed, area
    real(rk), allocatable :: values(:)
    real(rk) :: own(8)

    call mesh%read(trim(root)//'/tests/data/settings.cas')
    speed = mesh%setting_number('vmag', patch='left')
    area = mesh%setting_number('reference-area')
    call expect(near(real([speed, area], rk), [12.5, 2.5]), 'numbers')
    call expect(mesh%setting_count(patch=2_ik) == 5, 'count')
    call expect_text(mesh%setting_name(2_ik, patch='left'), 'u')
    call expect_text(mesh%setting_text('material', region='air'), 'air')
    call expect(mesh%setting_kind('t', patch='left') == MFY_VALUE_NONE, 'kind')
    call mesh%get_setting_values('wall-translation-vector', values, patch='sides')
    call expect(near(values, [1., 0., 0.]), 'list')
    speed = mesh%setting_number('u', patch='left', stat=stat, errmsg=message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'the text "profile"')
    speed = mesh%setting_number('u', patch=1, region=1, stat=stat, errmsg=message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'not both')
    speed = mesh%setting_number('u', patch='absent', stat=stat, errmsg=message)
    call expect_failure(MFY_ERROR_ARGUMENT, 'no patch is named "absent"')

    call mesh%set_setting_values('Temperature', [real(rk) :: 1, 2, 3, 4, 5, 6], patch='sides')
    call mesh%set_setting_text('Model', 'ideal gas', region=1)
    call mesh%set_setting_number('Mach', 0.5_rk)
    call mesh%write('set.cgns')
    call mesh%read('set.cgns')
    own = 0
    call mesh%fill_setting_values('Temperature', own, patch='sides')
    call expect(near(own, [1., 2., 3., 4., 5., 6., 0., 0.]), 'per face')
    call expect_text(mesh%setting_text('Model', region='air'), 'ideal gas')
    call expect(near([real(mesh%setting_number('Mach'), rk)], [0.5]), 'reference state')
    call mesh%free()
  end subroutine
end module
