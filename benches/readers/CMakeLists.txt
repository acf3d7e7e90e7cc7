# The programs that compare.py runs.
cmake_minimum_required(VERSION 3.18)
project(meshferry_benchmark LANGUAGES C CXX)

find_package(meshferry CONFIG REQUIRED)
find_library(CGNS_LIBRARY cgns REQUIRED)
add_compile_options(-O2 -Wall -Wextra -Werror)

add_executable(make_mesh make_mesh.cpp)
target_compile_features(make_mesh PRIVATE cxx_std_17)
target_link_libraries(make_mesh PRIVATE meshferry::meshferry)
add_executable(time_meshferry time_meshferry.c)
target_link_libraries(time_meshferry PRIVATE meshferry::meshferry)
add_executable(time_libcgns time_libcgns.c)
target_link_libraries(time_libcgns PRIVATE ${CGNS_LIBRARY})
