! A failure without stat stops with its message, even in a write to the unit for errors.
program stops
  use, intrinsic :: iso_fortran_env, only: error_unit
  use meshferry
  implicit none
  type(mfy_mesh) :: mesh

  write (error_unit, *) mesh%patch_name(1)
end program
