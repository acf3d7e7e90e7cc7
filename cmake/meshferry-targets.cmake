# Defines the targets, the same for an installed package and for add_subdirectory:
#
#   meshferry::meshferry        the shared library
#   meshferry::static           the static library
#   meshferry::fortran          the Fortran module on the shared library
#   meshferry::fortran_static   the Fortran module on the static library
#
# Each function takes GLOBAL as a last argument, for targets that every directory sees.

function(meshferry_add_c_targets libraries headers system_libraries)
  if(TARGET meshferry::meshferry)
    return()
  endif()
  add_library(meshferry::meshferry SHARED IMPORTED ${ARGN})
  set_target_properties(meshferry::meshferry PROPERTIES
    IMPORTED_LOCATION "${libraries}/libmeshferry.so.1"
    IMPORTED_SONAME libmeshferry.so.1
    INTERFACE_INCLUDE_DIRECTORIES "${headers}")
  add_library(meshferry::static STATIC IMPORTED ${ARGN})
  set_target_properties(meshferry::static PROPERTIES
    IMPORTED_LOCATION "${libraries}/libmeshferry.a"
    INTERFACE_INCLUDE_DIRECTORIES "${headers}"
    INTERFACE_LINK_LIBRARIES "${system_libraries}")
endfunction()

# A .mod file suits one compiler only, so the module is compiled here, and only if something links it.
function(meshferry_add_fortran_targets sources)
  if(NOT TARGET meshferry_module)
    set(modules "${CMAKE_CURRENT_BINARY_DIR}/meshferry_modules")
    file(MAKE_DIRECTORY "${modules}")
    add_library(meshferry_module STATIC EXCLUDE_FROM_ALL "${sources}/meshferry_c.f90" "${sources}/meshferry.f90")
    set_target_properties(meshferry_module PROPERTIES
      Fortran_FORMAT FREE Fortran_MODULE_DIRECTORY "${modules}" POSITION_INDEPENDENT_CODE ON)
    target_include_directories(meshferry_module PUBLIC "${modules}")
  endif()
  # Imported, so that a library that links them can be exported.
  if(NOT TARGET meshferry::fortran)
    add_library(meshferry::fortran INTERFACE IMPORTED ${ARGN})
    target_link_libraries(meshferry::fortran INTERFACE meshferry_module meshferry::meshferry)
    add_library(meshferry::fortran_static INTERFACE IMPORTED ${ARGN})
    target_link_libraries(meshferry::fortran_static INTERFACE meshferry_module meshferry::static)
  endif()
endfunction()
