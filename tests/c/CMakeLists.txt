# Tests the installed package from C and C++. scripts/test_package.sh runs this from outside the checkout.
cmake_minimum_required(VERSION 3.18)
project(meshferry_c_tests LANGUAGES C CXX Fortran)

# The first release's version, which every later one must serve.
find_package(meshferry 0.1 CONFIG REQUIRED COMPONENTS Fortran)
find_package(PkgConfig REQUIRED)
pkg_check_modules(hdf5 REQUIRED IMPORTED_TARGET hdf5)
enable_testing()

get_filename_component(root "${PROJECT_SOURCE_DIR}/../.." ABSOLUTE)
get_filename_component(package "${meshferry_DIR}/../../.." ABSOLUTE)
include("${root}/tests/package/expect_output.cmake")
set(duct "${root}/samples/duct.ugrid")
set(valgrind valgrind --quiet --error-exitcode=1 --leak-check=full --errors-for-leak-kinds=definite)
set(CMAKE_C_STANDARD 99)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_EXTENSIONS OFF)
# Otherwise the headers count as system ones, and their warnings are hidden.
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
foreach(language C CXX)
  string(APPEND CMAKE_${language}_FLAGS " -g -Wall -Wextra -Wshadow -pedantic -Werror")
endforeach()

add_subdirectory("${root}/c_examples" examples)

# Each runs in a folder of its own, so that tests can run at once.
function(test_program name source library)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE meshferry::${library})
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/${name}_files")
  add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY ${name}_files)
  set_tests_properties(${name} PROPERTIES FIXTURES_SETUP ${name})
endfunction()

foreach(program api tree zones dfise settings)
  test_program(${program} ${program}.c meshferry ${valgrind} ../${program} "${root}")
  test_program(${program}_static ${program}.c static ${program}_static "${root}")
endforeach()
test_program(classes classes.cpp meshferry ${valgrind} ../classes "${root}")
test_program(settings_cpp settings.cpp meshferry ${valgrind} ../settings_cpp "${root}")
test_program(header header.cpp meshferry header)
set_target_properties(header PROPERTIES CXX_STANDARD 11)

add_test(NAME make_hdf5_files COMMAND "${PYTHON}" "${root}/tests/peers/write_cff.py")
set_tests_properties(make_hdf5_files PROPERTIES FIXTURES_SETUP hdf5)
foreach(library meshferry static)
  test_program(guest_${library} guest.c ${library} guest_${library} "${duct}" ../refined.cas.h5)
  target_link_libraries(guest_${library} PRIVATE PkgConfig::hdf5 pthread m)
  set_tests_properties(guest_${library} PROPERTIES FIXTURES_REQUIRED hdf5 FAIL_REGULAR_EXPRESSION ".")
endforeach()

test_program(beside_libm neighbours.c static beside_libm "${duct}")
target_compile_options(beside_libm PRIVATE -fno-builtin)
add_test(NAME symbols COMMAND "${PROJECT_SOURCE_DIR}/symbols.sh" "${package}" $<TARGET_FILE:beside_libm>)
add_custom_command(OUTPUT libother_archive.a DEPENDS other_archive.rs
  COMMAND env -u MAKEFLAGS -u MFLAGS rustc -Dwarnings --edition=2024 --crate-type=staticlib -O -Clto
          "${PROJECT_SOURCE_DIR}/other_archive.rs")
test_program(beside_rust "neighbours.c;libother_archive.a" static beside_rust "${duct}")
target_compile_definitions(beside_rust PRIVATE OTHER_ARCHIVE)
target_link_libraries(beside_rust PRIVATE "${PROJECT_BINARY_DIR}/libother_archive.a")

add_executable(poisson "${root}/fortran/examples/poisson.f90")
target_link_libraries(poisson PRIVATE meshferry::fortran)
test_program(duct duct.cpp meshferry "${PROJECT_SOURCE_DIR}/solvers.sh" ../duct ../examples/diffusion ../poisson "${duct}")

set(command "'${package}/bin/meshferry'")
expect_output(command "volume +3" "${command} info '${duct}'")
expect_output(quick_start "17 nodes, 2 tetrahedra, 33 faces.*inlet"
              "cp '${root}'/samples/duct.* . && examples/quick_start && ${command} info duct.msh")
expect_output(convert "walls: wall, 12 faces, area 9" "examples/convert '${duct}' a.msh && examples/list_boundaries a.msh")
expect_output(build_mesh "12 nodes, 2 cells.*outlet: outlet, 1 faces"
              "examples/build_mesh channel.b8.ugrid && examples/list_boundaries channel.b8.ugrid")
expect_output(own_arrays "face 1 parts cells 1 and 2. the last node is at x = 1.5" "examples/own_arrays '${duct}'")
expect_output(node_volumes "walls: 12 faces.the first node has 0.125" "examples/node_volumes '${duct}' nodes.cgns")
expect_output(write_block "Wing: 3 x 2 x 2, 1 fields" "examples/write_block wing.cgns && examples/read_blocks wing.cgns")
expect_output(annotate_tree "Zone1: first size 3, length unit Inch.*GravityVector +DataArray_t +R4.2. +0.0 -9.81"
              "examples/annotate_tree tree_files/tree.cgns g.cgns && ${command} tree g.cgns")
set_tests_properties(annotate_tree PROPERTIES FIXTURES_REQUIRED tree)
expect_output(read_blocks "Right: 3 x 2 x 1, 1 fields, x from 2 to 4.*1:1,1:2 meets Left at 3:3,1:2, transform 1 2"
              "examples/read_blocks zones_files/blocks.cgns")
set_tests_properties(read_blocks PROPERTIES FIXTURES_REQUIRED zones)
set(run "examples/time_series '${duct}' run.cgns")
expect_output(time_series "step 2, time 1: 325 K.again.step 3, time 1.5: 312.5 K"
              "rm -f run.cgns && ${run} 2 && echo again && ${run} 3")
