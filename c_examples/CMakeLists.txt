# A project of its own, as a solver's would be. It needs the installed package, and no Rust.
cmake_minimum_required(VERSION 3.18)
project(meshferry_c_examples LANGUAGES C CXX)

find_package(meshferry CONFIG REQUIRED)

add_executable(quick_start quick_start.c)
target_link_libraries(quick_start PRIVATE meshferry::meshferry)

foreach(example acoustics annotate_tree build_mesh convert diffusion list_boundaries own_arrays read_blocks time_series write_block)
  add_executable(${example} ${example}.c)
  target_link_libraries(${example} PRIVATE meshferry::meshferry m)
endforeach()

add_executable(node_volumes node_volumes.cpp)
target_compile_features(node_volumes PRIVATE cxx_std_17)
target_link_libraries(node_volumes PRIVATE meshferry::meshferry)
