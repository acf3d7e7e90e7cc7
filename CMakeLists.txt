cmake_minimum_required(VERSION 3.18)

file(STRINGS "${CMAKE_CURRENT_LIST_DIR}/Cargo.toml" version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(meshferry VERSION ${version} DESCRIPTION "Reads and writes simulation meshes" LANGUAGES C)

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

option(MESHFERRY_HDF5 "Read and write HDF5 files" ON)
option(MESHFERRY_VENDORED_HDF5 "Build a private copy of HDF5 instead of using the system's" OFF)
set(MESHFERRY_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")

if(NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  message(FATAL_ERROR "This build makes ELF libraries, as Linux has. Elsewhere, run `cargo build --release`.")
endif()
find_program(MESHFERRY_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" REQUIRED)

set(features cli)
set(links_hdf5 OFF)
set(system_libraries pthread ${CMAKE_DL_LIBS} m)
list(TRANSFORM system_libraries PREPEND -l OUTPUT_VARIABLE pc_system_libraries)
if(MESHFERRY_HDF5 AND MESHFERRY_VENDORED_HDF5)
  string(APPEND features ",vendored-hdf5")
elseif(MESHFERRY_HDF5)
  string(APPEND features ",hdf5")
  set(links_hdf5 ON)
  # The same places, in the same order, as the hdf5 crate searches.
  find_package(PkgConfig QUIET)
  if(PkgConfig_FOUND)
    pkg_check_modules(MESHFERRY_PC_HDF5 QUIET hdf5)
  endif()
  find_library(MESHFERRY_HDF5_LIBRARY NAMES hdf5 hdf5_serial NAMES_PER_DIR
               HINTS "$ENV{HDF5_DIR}/lib" ${MESHFERRY_PC_HDF5_LIBRARY_DIRS})
  if(NOT MESHFERRY_HDF5_LIBRARY)
    message(FATAL_ERROR "HDF5 was not found. Install it (Debian: libhdf5-dev and pkg-config), "
                        "set HDF5_DIR in the environment, or pass -DMESHFERRY_HDF5=OFF.")
  endif()
  get_filename_component(hdf5_folder "${MESHFERRY_HDF5_LIBRARY}" DIRECTORY)
  get_filename_component(hdf5_name "${MESHFERRY_HDF5_LIBRARY}" NAME_WE)
  string(REGEX REPLACE "^lib" "-l" hdf5_flag "${hdf5_name}")
  list(PREPEND pc_system_libraries "-L${hdf5_folder}" ${hdf5_flag})
endif()

# Cargo knows what is stale, so it always runs.
set(built "${MESHFERRY_CARGO_TARGET_DIR}/release")
set(staged "${PROJECT_BINARY_DIR}/lib")
add_custom_target(meshferry_build ALL
  COMMAND "${MESHFERRY_CARGO}" build --release --locked --no-default-features --features ${features}
          --target-dir "${MESHFERRY_CARGO_TARGET_DIR}"
  COMMAND "${CMAKE_COMMAND}" "-DBUILT=${built}" "-DSTAGED=${staged}" "-DLINKER=${CMAKE_LINKER}" "-DNM=${CMAKE_NM}"
          "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DAR=${CMAKE_AR}" -P "${PROJECT_SOURCE_DIR}/cmake/stage_libraries.cmake"
  BYPRODUCTS "${staged}/libmeshferry.so.1" "${staged}/libmeshferry.a"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

include(cmake/meshferry-targets.cmake)
set(all_system_libraries ${system_libraries})
if(links_hdf5)
  list(PREPEND all_system_libraries "${MESHFERRY_HDF5_LIBRARY}")
endif()
meshferry_add_c_targets("${staged}" "${PROJECT_SOURCE_DIR}/include" "${all_system_libraries}" GLOBAL)
add_dependencies(meshferry::meshferry meshferry_build)
add_dependencies(meshferry::static meshferry_build)
if(CMAKE_Fortran_COMPILER_LOADED)
  meshferry_add_fortran_targets("${PROJECT_SOURCE_DIR}/fortran" GLOBAL)
endif()

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/meshferry")
set(fortran_folder "${CMAKE_INSTALL_DATADIR}/meshferry/fortran")
configure_package_config_file(cmake/meshferry-config.cmake.in meshferry-config.cmake
  INSTALL_DESTINATION "${package_folder}"
  PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR fortran_folder)
# No release takes anything back, so a newer one always serves.
write_basic_package_version_file(meshferry-config-version.cmake COMPATIBILITY AnyNewerVersion)

# The paths are relative, so that the installed tree can be moved.
set(pc_folder "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig")
file(RELATIVE_PATH pc_to_headers "${pc_folder}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
file(RELATIVE_PATH pc_to_fortran "${pc_folder}" "${CMAKE_INSTALL_FULL_DATADIR}/meshferry/fortran")
list(JOIN pc_system_libraries " " pc_system_libraries)
function(meshferry_install_pkg_config pc_name pc_libraries)
  configure_file(cmake/meshferry.pc.in ${pc_name}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/${pc_name}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endfunction()
meshferry_install_pkg_config(meshferry "-L\${libdir} -lmeshferry")
# Given -lmeshferry, a linker takes the shared library.
meshferry_install_pkg_config(meshferry-static "-L\${libdir} -l:libmeshferry.a ${pc_system_libraries}")

install(FILES "${staged}/libmeshferry.so.1" "${staged}/libmeshferry.so" "${staged}/libmeshferry.a" TYPE LIB)
install(FILES include/meshferry.h include/meshferry.hpp TYPE INCLUDE)
install(PROGRAMS "${built}/meshferry" TYPE BIN)
install(FILES fortran/meshferry_c.f90 fortran/meshferry.f90 DESTINATION "${fortran_folder}")
install(FILES "${PROJECT_BINARY_DIR}/meshferry-config.cmake" "${PROJECT_BINARY_DIR}/meshferry-config-version.cmake"
              cmake/meshferry-targets.cmake DESTINATION "${package_folder}")
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/meshferry")
