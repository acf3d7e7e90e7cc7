# Lists the targets of the installed package, and which of the versions in REQUESTS it serves.
cmake_minimum_required(VERSION 3.21)
project(probe LANGUAGES C Fortran)

# Another installation must not answer in its place.
set(only_here CONFIG QUIET NO_DEFAULT_PATH PATHS "${CMAKE_PREFIX_PATH}")

function(list_targets request)
  get_directory_property(targets IMPORTED_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(type ${target} TYPE)
    message(STATUS "cmake target ${target}: ${type}, ${request}")
  endforeach()
endfunction()

find_package(meshferry ${only_here})
list_targets("with no component")
find_package(meshferry ${only_here} COMPONENTS Fortran)
if(meshferry_FOUND)
  list_targets("with Fortran")
endif()

foreach(version IN LISTS REQUESTS)
  find_package(meshferry ${version} ${only_here})
  if(meshferry_FOUND)
    message(STATUS "cmake find_package(meshferry ${version})")
  endif()
endforeach()
