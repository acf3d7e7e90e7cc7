# Tests the installed package as its users meet it. scripts/test.sh runs this from outside the checkout.
cmake_minimum_required(VERSION 3.18)
project(meshferry_package_tests LANGUAGES C CXX Fortran)

find_package(meshferry 0.1 CONFIG REQUIRED COMPONENTS Fortran)
find_package(PkgConfig REQUIRED)
pkg_check_modules(hdf5 REQUIRED IMPORTED_TARGET hdf5)
enable_testing()

get_filename_component(root "${PROJECT_SOURCE_DIR}/../.." ABSOLUTE)
set(duct "${root}/samples/duct.ugrid")
set(CMAKE_C_STANDARD 99)
set(CMAKE_CXX_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_EXTENSIONS OFF)
# Otherwise the header counts as a system one, and its warnings are hidden.
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
foreach(language C CXX Fortran)
  string(APPEND CMAKE_${language}_FLAGS " -g -Wall -Wextra -pedantic -Werror")
endforeach()
string(APPEND CMAKE_Fortran_FLAGS " -std=f2008 -fcheck=all -ffpe-trap=invalid,zero,overflow")

add_subdirectory("${root}/c_examples" c_examples)
add_subdirectory("${root}/fortran/examples" fortran_examples)

function(expect_output name pattern)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION "${pattern}")
endfunction()

foreach(library meshferry static)
  add_executable(api_${library} api.c)
  target_link_libraries(api_${library} PRIVATE meshferry::${library})
  add_test(NAME api_${library} COMMAND api_${library} "${root}")

  foreach(program tree zones dfise)
    add_executable(${program}_${library} ${program}.c)
    target_link_libraries(${program}_${library} PRIVATE meshferry::${library})
    add_test(NAME ${program}_${library} COMMAND ${program}_${library})
    set_tests_properties(${program}_${library} PROPERTIES FIXTURES_SETUP ${program} RESOURCE_LOCK ${program})
  endforeach()

  add_executable(guest_${library} guest.c)
  target_link_libraries(guest_${library} PRIVATE meshferry::${library} PkgConfig::hdf5 pthread m)
  add_test(NAME guest_${library} COMMAND guest_${library} "${duct}" refined.cas.h5)
  set_tests_properties(guest_${library} PROPERTIES FIXTURES_REQUIRED hdf5 FAIL_REGULAR_EXPRESSION ".")
endforeach()
add_test(NAME make_hdf5_files COMMAND "${PYTHON}" "${root}/tests/peers/write_cff.py")
set_tests_properties(make_hdf5_files PROPERTIES FIXTURES_SETUP hdf5)
foreach(program api tree zones dfise)
  add_test(NAME ${program}_under_valgrind COMMAND valgrind --error-exitcode=1 --leak-check=full
           --errors-for-leak-kinds=definite $<TARGET_FILE:${program}_meshferry> "${root}")
endforeach()

add_executable(from_cpp from_cpp.cpp)
target_link_libraries(from_cpp PRIVATE meshferry::meshferry)
add_test(NAME from_cpp COMMAND from_cpp "${duct}")

add_executable(from_fortran "${root}/fortran/tests/test_module.f90")
target_link_libraries(from_fortran PRIVATE meshferry::fortran)
add_test(NAME from_fortran COMMAND from_fortran "${duct}")

get_target_property(include_folder meshferry::meshferry INTERFACE_INCLUDE_DIRECTORIES)
add_test(NAME symbols COMMAND "${PROJECT_SOURCE_DIR}/symbols.sh" "${include_folder}/meshferry.h"
         $<TARGET_FILE:meshferry::meshferry> $<TARGET_FILE:meshferry::static>)
add_test(NAME fortran_constants COMMAND "${PROJECT_SOURCE_DIR}/constants.sh" "${include_folder}/meshferry.h"
         $<TARGET_PROPERTY:meshferry_fortran,SOURCES> COMMAND_EXPAND_LISTS)

expect_output(example_convert "walls: wall, 12 faces, area 9"
              sh -c "$<TARGET_FILE:convert> '${duct}' duct.msh && $<TARGET_FILE:list_boundaries> duct.msh")
expect_output(example_build "12 nodes, 2 cells, 0 tetrahedra.*outlet: outlet, 1 faces"
              sh -c "$<TARGET_FILE:build_mesh> channel.b8.ugrid && $<TARGET_FILE:read_mesh> channel.b8.ugrid")
expect_output(example_annotate "Zone1: first size 3, length unit Inch.*GravityVector +DataArray_t +R4.2. +0.0 -9.81"
              sh -c "$<TARGET_FILE:annotate_tree> tree.cgns g.cgns && '${include_folder}/../bin/meshferry' tree g.cgns")
set_tests_properties(example_annotate PROPERTIES FIXTURES_REQUIRED tree)
expect_output(example_blocks "Right: 3 x 2 x 1, 1 fields, x from 2 to 4.*1:1,1:2 meets Left at 3:3,1:2, transform 1 2"
              $<TARGET_FILE:read_blocks> blocks.cgns)
set_tests_properties(example_blocks PROPERTIES FIXTURES_REQUIRED zones)
set(run "$<TARGET_FILE:time_series> '${duct}' run.cgns")
expect_output(example_series "step 2, time 1: 325 K.again.step 3, time 1.5: 312.5 K"
              sh -c "rm -f run.cgns && ${run} 2 && echo again && ${run} 3")
expect_output(fortran_stops_without_stat "meshferry: absent.msh: cannot open.*stopped"
              sh -c "$<TARGET_FILE:read_mesh> absent.msh || echo stopped")
expect_output(installed_command "volume +3" "${include_folder}/../bin/meshferry" info "${duct}")
