# A solver's project, which gets meshferry by the ROUTE that scripts/test_routes.sh gives it.
cmake_minimum_required(VERSION 3.18)
project(solver LANGUAGES C CXX Fortran)

if(ROUTE STREQUAL "package")
  find_package(meshferry CONFIG REQUIRED COMPONENTS Fortran)
elseif(ROUTE STREQUAL "subdirectory")
  add_subdirectory(meshferry)
else()
  include(FetchContent)
  FetchContent_Declare(meshferry GIT_REPOSITORY ${MESHFERRY_URL} GIT_TAG main)
  FetchContent_MakeAvailable(meshferry)
endif()

add_executable(c_shared ${SOURCES}/c_examples/list_boundaries.c)
add_executable(c_static ${SOURCES}/c_examples/list_boundaries.c)
add_executable(cpp_shared ${SOURCES}/c_examples/node_volumes.cpp)
add_executable(cpp_static ${SOURCES}/c_examples/node_volumes.cpp)
add_executable(fortran_shared ${SOURCES}/fortran/examples/read_mesh.f90)
add_executable(fortran_static ${SOURCES}/fortran/examples/read_mesh.f90)
set_target_properties(cpp_shared cpp_static PROPERTIES CXX_STANDARD 17)

target_link_libraries(c_shared PRIVATE meshferry::meshferry m)
target_link_libraries(c_static PRIVATE meshferry::static)
target_link_libraries(cpp_shared PRIVATE meshferry::meshferry)
target_link_libraries(cpp_static PRIVATE meshferry::static)
target_link_libraries(fortran_shared PRIVATE meshferry::fortran)
target_link_libraries(fortran_static PRIVATE meshferry::fortran_static)

# A library that uses the module can be exported.
add_library(physics INTERFACE)
target_link_libraries(physics INTERFACE meshferry::fortran)
install(TARGETS physics EXPORT physics)
install(EXPORT physics DESTINATION lib/cmake/physics)
