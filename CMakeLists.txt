cmake_minimum_required(VERSION 3.18)

file(STRINGS "${CMAKE_CURRENT_LIST_DIR}/Cargo.toml" version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(meshferry VERSION ${version} DESCRIPTION "Reads and writes simulation meshes" LANGUAGES C)

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

option(MESHFERRY_HDF5 "Read and write HDF5 files, through the system's library" ON)
set(MESHFERRY_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")

if(NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  message(FATAL_ERROR "This build makes ELF libraries, as Linux has. Elsewhere, run `cargo build --release`.")
endif()
find_program(MESHFERRY_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" REQUIRED)

set(features cli)
if(MESHFERRY_HDF5)
  string(APPEND features ",hdf5")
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
  get_filename_component(MESHFERRY_HDF5_FOLDER "${MESHFERRY_HDF5_LIBRARY}" DIRECTORY)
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

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/meshferry")
set(fortran_folder "${CMAKE_INSTALL_DATADIR}/meshferry/fortran")
configure_package_config_file(cmake/meshferry-config.cmake.in meshferry-config.cmake
  INSTALL_DESTINATION "${package_folder}"
  PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR fortran_folder)
# No release takes anything back, so a newer one always serves.
write_basic_package_version_file(meshferry-config-version.cmake COMPATIBILITY AnyNewerVersion)

install(FILES "${staged}/libmeshferry.so.1" "${staged}/libmeshferry.so" "${staged}/libmeshferry.a" TYPE LIB)
install(FILES include/meshferry.h TYPE INCLUDE)
install(PROGRAMS "${built}/meshferry" TYPE BIN)
install(FILES fortran/meshferry_c.f90 fortran/meshferry.f90 DESTINATION "${fortran_folder}")
install(FILES "${PROJECT_BINARY_DIR}/meshferry-config.cmake" "${PROJECT_BINARY_DIR}/meshferry-config-version.cmake"
        DESTINATION "${package_folder}")
