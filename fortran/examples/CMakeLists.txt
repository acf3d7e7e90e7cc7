cmake_minimum_required(VERSION 3.18)
project(meshferry_fortran_examples LANGUAGES Fortran)

find_package(meshferry CONFIG REQUIRED COMPONENTS Fortran)

foreach(source read_mesh.f90 legacy.f poisson.f90 write_block.f90)
  get_filename_component(example ${source} NAME_WE)
  add_executable(${example} ${source})
  target_link_libraries(${example} PRIVATE meshferry::fortran)
endforeach()
