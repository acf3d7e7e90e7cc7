# A project of its own, as a solver's would be. It needs the installed package, and no Rust.
cmake_minimum_required(VERSION 3.18)
project(meshferry_c_examples LANGUAGES C)

find_package(meshferry CONFIG REQUIRED)

foreach(example list_boundaries convert build_mesh annotate_tree read_blocks time_series)
  add_executable(${example} ${example}.c)
  target_link_libraries(${example} PRIVATE meshferry::meshferry m)
endforeach()
