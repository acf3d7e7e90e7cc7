# A solver's build without CMake. scripts/test_routes.sh sets SOURCES and PKG_CONFIG_PATH.
VPATH = $(SOURCES)/c_examples:$(SOURCES)/fortran/examples

HEADERS = $(shell pkg-config --cflags meshferry)
MODULE = $(shell pkg-config --variable=fortrandir meshferry)
LIBS_shared = $(shell pkg-config --libs meshferry) -Wl,-rpath,$(shell pkg-config --variable=libdir meshferry)
LIBS_static = $(shell pkg-config --libs meshferry-static)

all: c_shared c_static cpp_shared cpp_static fortran_shared fortran_static

c_%: list_boundaries.c
	$(CC) $(HEADERS) $^ $(LIBS_$*) -lm -o $@
cpp_%: node_volumes.cpp
	$(CXX) -std=c++17 $(HEADERS) $^ $(LIBS_$*) -o $@
meshferry.o:
	gfortran -c $(MODULE)/meshferry_c.f90 $(MODULE)/meshferry.f90
fortran_%: read_mesh.f90 meshferry.o
	gfortran $^ meshferry_c.o $(LIBS_$*) -o $@
