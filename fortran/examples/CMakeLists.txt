cmake_minimum_required(VERSION 3.18)
project(meshferry_fortran_examples LANGUAGES Fortran)

find_package(meshferry CONFIG REQUIRED COMPONENTS Fortran)

add_executable(read_mesh read_mesh.f90)
target_link_libraries(read_mesh PRIVATE meshferry::fortran)
