/* libcgns as a judge.
 *   with_libcgns read FILE          prints values of tests/data/every_node.tree
 *   with_libcgns write FILE TYPE    writes a file of its own, as adf or hdf5
 *   with_libcgns extend FILE        adds nodes to a file in place */
#include <cgnslib.h>
#include <stdio.h>
#include <string.h>

#define DO(call) \
  if ((call) != CG_OK) cg_error_exit()

static void read_base(int file) {
  char name[33], format[33], *text;
  float vector[3], center[3];
  int count, parts;
  double times[2];
  MassUnits_t mass;
  LengthUnits_t length;
  TimeUnits_t time;
  TemperatureUnits_t temperature;
  AngleUnits_t angle;
  ElectricCurrentUnits_t current;
  SubstanceAmountUnits_t amount;
  LuminousIntensityUnits_t intensity;
  ModelType_t model;
  BCType_t type;
  int diffusion[6];

  DO(cg_gopath(file, "/Base"));
  DO(cg_unitsfull_read(&mass, &length, &time, &temperature, &angle, &current, &amount, &intensity));
  printf("units %s %s\n", cg_LengthUnitsName(length), cg_SubstanceAmountUnitsName(amount));
  DO(cg_gravity_read(file, 1, vector));
  printf("gravity %g\n", vector[2]);
  DO(cg_rotating_read(vector, center));
  printf("rotation %g about %g\n", vector[2], center[1]);
  DO(cg_convergence_read(&count, &text));
  printf("history %d %s\n", count, text);
  DO(cg_goto(file, 1, "BaseIterativeData_t", 1, "end"));
  DO(cg_array_read_as(1, RealDouble, times));
  printf("times %g %g\n", times[0], times[1]);
  DO(cg_goto(file, 1, "FlowEquationSet_t", 1, "end"));
  DO(cg_model_read("TurbulenceModel_t", &model));
  DO(cg_goto(file, 1, "FlowEquationSet_t", 1, "GoverningEquations_t", 1, "end"));
  DO(cg_diffusion_read(diffusion));
  printf("model %s %d%d\n", cg_ModelTypeName(model), diffusion[2], diffusion[3]);
  DO(cg_fambc_read(file, 1, 1, 1, name, &type));
  DO(cg_geo_read(file, 1, 1, 1, name, &text, format, &parts));
  printf("family %s %s %s %d\n", cg_BCTypeName(type), text, format, parts);
  DO(cg_axisym_read(file, 2, center, vector));
  printf("axis %g %g\n", vector[0], vector[1]);
}

/* libcgns sorts zones by name: Tip, Zone1, Zone2. */
static void read_zones(int file) {
  char name[33], donor[33];
  cgsize_t first[3] = {1, 1, 1}, last[3] = {2, 2, 2}, range[6], donor_range[6], nodes[3], parents[4];
  double values[8];
  float center[3], angle[3], shift[3], area;
  int transform[3], rind[6];
  AreaType_t area_type;

  DO(cg_coord_read(file, 1, 3, "CoordinateX", RealDouble, first, last, values));
  printf("x %g %g\n", values[0], values[7]);
  DO(cg_gopath(file, "/Base/Zone1/Flow"));
  DO(cg_rind_read(rind));
  DO(cg_array_read_as(1, RealDouble, values));
  printf("pressure %g %g %g rind %d %d\n", values[0], values[1], values[2], rind[1], rind[2]);
  DO(cg_gopath(file, "/Base/Zone1/Flow/Pressure"));
  DO(cg_conversion_read(values));
  printf("conversion %g %g\n", values[0], values[1]);
  DO(cg_1to1_read(file, 1, 2, 1, name, donor, range, donor_range, transform));
  printf("connection %s %s %d %d %d\n", name, donor, (int)range[0], (int)donor_range[3], transform[2]);
  DO(cg_conn_periodic_read(file, 1, 2, 1, center, angle, shift));
  DO(cg_bc_area_read(file, 1, 2, 1, &area_type, &area, name));
  printf("shift %g area %g %.4s\n", shift[0], area, name);
  DO(cg_elements_read(file, 1, 1, 2, nodes, parents));
  printf("face %d %d %d of %d\n", (int)nodes[0], (int)nodes[1], (int)nodes[2], (int)parents[0]);
}

static void write_own(int file) {
  cgsize_t size[9] = {20, 10, 2, 19, 9, 1, 0, 0, 0}, floor[6] = {1, 1, 1, 20, 10, 1};
  cgsize_t west[6] = {1, 1, 1, 1, 10, 2}, east[6] = {20, 1, 1, 20, 10, 2};
  int transform[3] = {1, 2, 3}, diffusion[6] = {1, 1, 1, 0, 0, 0}, base, zone, index, axis, at;
  float gravity[3] = {0, 0, -9.75f}, origin[3] = {0, 0, 0}, shift[3] = {19, 0, 0};
  double values[400], conversion[2] = {2, 1};
  const char *names[3] = {"CoordinateX", "CoordinateY", "CoordinateZ"};

  DO(cg_base_write(file, "Theirs", 3, 3, &base));
  DO(cg_goto(file, base, "end"));
  DO(cg_dataclass_write(Dimensional));
  DO(cg_unitsfull_write(Gram, Inch, Second, Rankine, Degree, auCurrent, Mole, Candela));
  DO(cg_state_write("Sea level"));
  DO(cg_equationset_write(3));
  DO(cg_goto(file, base, "FlowEquationSet_t", 1, "end"));
  DO(cg_governing_write(NSLaminar));
  DO(cg_model_write("GasModel_t", Ideal));
  DO(cg_goto(file, base, "FlowEquationSet_t", 1, "GoverningEquations_t", 1, "end"));
  DO(cg_diffusion_write(diffusion));
  DO(cg_gravity_write(file, base, gravity));
  DO(cg_family_write(file, base, "Walls", &index));
  DO(cg_fambc_write(file, base, index, "FamilyBC", BCWall, &index));
  DO(cg_zone_write(file, base, "Block", size, Structured, &zone));
  for (axis = 0; axis < 3; axis++) {
    for (at = 0; at < 400; at++) values[at] = axis == 0 ? at % 20 : axis == 1 ? at / 20 % 10 : at / 200;
    DO(cg_coord_write(file, base, zone, RealDouble, names[axis], values, &index));
  }
  DO(cg_sol_write(file, base, zone, "Flow", Vertex, &index));
  DO(cg_field_write(file, base, zone, index, RealDouble, "Density", values, &index));
  DO(cg_gopath(file, "/Theirs/Block/Flow/Density"));
  DO(cg_conversion_write(RealDouble, conversion));
  DO(cg_boco_write(file, base, zone, "Floor", FamilySpecified, PointRange, 2, floor, &index));
  DO(cg_bc_area_write(file, base, zone, index, CaptureArea, 171, "Intake"));
  DO(cg_bc_wallfunction_write(file, base, zone, index, Generic));
  DO(cg_gopath(file, "/Theirs/Block/ZoneBC/Floor"));
  DO(cg_famname_write("Walls"));
  DO(cg_1to1_write(file, base, zone, "Round", "Block", west, east, transform, &index));
  DO(cg_1to1_periodic_write(file, base, zone, index, origin, origin, shift));
  DO(cg_gopath(file, "/Theirs/Block"));
  DO(cg_link_write("Again", "", "/Theirs/Block/Flow"));
}

int main(int argc, char **argv) {
  int file, at;
  char name[33];
  if (argc == 3 && strcmp(argv[1], "read") == 0) {
    DO(cg_open(argv[2], CG_MODE_READ, &file));
    read_base(file);
    read_zones(file);
  } else if (argc == 4 && strcmp(argv[1], "write") == 0) {
    DO(cg_set_file_type(strcmp(argv[3], "adf") == 0 ? CG_FILE_ADF : CG_FILE_HDF5));
    DO(cg_open(argv[2], CG_MODE_WRITE, &file));
    write_own(file);
  } else if (argc == 3 && strcmp(argv[1], "extend") == 0) {
    DO(cg_open(argv[2], CG_MODE_MODIFY, &file));
    DO(cg_gopath(file, "/Base/Solver"));
    for (at = 0; at < 20; at++) {
      sprintf(name, "Note%d", at);
      DO(cg_descriptor_write(name, "added"));
    }
    DO(cg_delete_node("Note3"));
  } else {
    return 2;
  }
  DO(cg_close(file));
  return 0;
}
