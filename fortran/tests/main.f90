! Calls every procedure of the module. The argument is the folder that holds samples/ and tests/.
program main
  use meshes
  use building
  use settings
  use trees
  use zones
  implicit none

  call get_command_argument(1, root)
  call test_meshes()
  call test_building()
  call test_settings()
  call test_trees()
  call test_zones()
end program
