/* Calls every export for CGNS trees and reports. It leaves tree.cgns behind. */
#include "expect.h"

static void build_and_save(const char *container) {
  mfy_tree *tree;
  mfy_options *options;
  int64_t base, zone, flow, array, link;
  const float pressure[] = {1, 2, 3, 4, 5, 6}, pair[] = {1.5f, -2};
  OK(mfy_options_new(&options));
  OK(mfy_options_set(options, "container", container));
  OK(mfy_tree_new(NULL, &tree));
  NAMES("", mfy_tree_container, tree);
  OK(mfy_tree_add(tree, MFY_TREE_ROOT, "Base", "CGNSBase_t", MFY_I64, 1, SIZES(2), SIZES(2, 2), &base));
  OK(mfy_tree_add_text(tree, base, NULL, "DimensionalUnits_t", "Gram\nInch\nSecond\nKelvin\nDegree", NULL));
  OK(mfy_tree_add(tree, base, NULL, "Zone_t", MFY_I64, 1, SIZES(6), SIZES(3, 2, 2, 1, 0, 0), &zone));
  FAILS(mfy_tree_save(tree, "tree.cgns", options), MFY_ERROR_ARGUMENT, "/Base/Zone1: it has no ZoneType");
  OK(mfy_tree_add_text(tree, zone, NULL, "ZoneType_t", "Structured", NULL));
  OK(mfy_tree_add(tree, zone, "Flow", "FlowSolution_t", MFY_EMPTY, 0, NULL, NULL, &flow));
  FAILS(mfy_tree_add(tree, flow, "P", "DataArray_t", MFY_F32, 2, SIZES(2, 3), pressure, NULL), MFY_ERROR_ARGUMENT,
        "expected [3, 2]");
  OK(mfy_tree_add(tree, flow, "P", "DataArray_t", MFY_F32, 1, SIZES(6), pressure, &array));
  OK(mfy_tree_add(tree, array, NULL, "DataConversion_t", MFY_I64, 1, SIZES(2), SIZES(1, 1), &array));
  OK(mfy_tree_set(tree, array, MFY_I64, 1, SIZES(2), SIZES(10, 1)));
  OK(mfy_tree_add(tree, base, "Pair", "Mine", MFY_COMPLEX_F32, 1, SIZES(1), pair, NULL));
  OK(mfy_tree_add_link(tree, zone, "Again", NULL, "/Nowhere", &link));
  OK(mfy_tree_set_link(tree, link, "", "/Base/Zone1/Flow"));

  OK(mfy_tree_add_text(tree, base, NULL, "Descriptor_t", "draft", &array));
  OK(mfy_tree_set_text(tree, array, "final"));
  OK(mfy_tree_rename(tree, array, "State"));
  FAILS(mfy_tree_rename(tree, array, "Pair"), MFY_ERROR_ARGUMENT, "already has a child");
  OK(mfy_tree_add_text(tree, base, NULL, "Descriptor_t", "gone", &array));
  OK(mfy_tree_delete(tree, array));
  FAILS(mfy_tree_delete(tree, array), MFY_ERROR_ARGUMENT, "was deleted");

  FAILS(mfy_tree_add(tree, base, "A", "Mine", 11, 0, NULL, NULL, NULL), MFY_ERROR_ARGUMENT, "11 is not one of");
  FAILS(mfy_tree_add(tree, base, "A", "Mine", MFY_F32, 13, SIZES(1), pair, NULL), MFY_ERROR_ARGUMENT, "rank is 13");
  FAILS(mfy_tree_add(tree, base, "A", "Mine", MFY_F32, 1, SIZES(-1), pair, NULL), MFY_ERROR_ARGUMENT, "negative");
  FAILS(mfy_tree_add(tree, base, "A", "Mine", MFY_F32, 1, SIZES(2), NULL, NULL), MFY_ERROR_ARGUMENT, "NULL");
  OK(mfy_tree_save(tree, "tree.cgns", options));
  OK(mfy_options_free(options));
  OK(mfy_tree_free(tree));
  FAILS(mfy_tree_free(tree), MFY_ERROR_HANDLE, "tree handle was freed");
}

static void move_about(const mfy_tree *tree) {
  int64_t ids[4], count, dimensions[MFY_MAX_RANK], pressure = find(tree, "Base/Zone1/Again/P");
  int32_t rank;
  const char *file, *target;
  char path[32];
  OK(mfy_tree_children(tree, find(tree, "Base/Zone1"), "FlowSolution_t", ids, 4, &count));
  EXPECT(count == 2);
  NAMES("Again", mfy_tree_name, tree, ids[1]);
  NAMES("FlowSolution_t", mfy_tree_label, tree, ids[1]);
  OK(mfy_tree_link(tree, ids[1], &file, &target));
  EXPECT(*file == 0 && strcmp(target, "/Base/Zone1/Flow") == 0);
  GIVES(int64_t, ids[1], mfy_tree_parent, tree, pressure);
  GIVES(int64_t, -1, mfy_tree_parent, tree, MFY_TREE_ROOT);
  GIVES(int64_t, 4, mfy_tree_children, tree, find(tree, "Base"), NULL, NULL, 0);
  FAILS(mfy_tree_children(tree, find(tree, "Base"), NULL, ids, 3, &count), MFY_ERROR_ARGUMENT, "room for 3");
  OK(mfy_tree_path(tree, pressure, path, sizeof path, &count));
  EXPECT(count == 19 && strcmp(path, "/Base/Zone1/Again/P") == 0);
  FAILS(mfy_tree_path(tree, pressure, path, 19, NULL), MFY_ERROR_ARGUMENT, "20 are needed");
  GIVES(int32_t, MFY_F32, mfy_tree_type, tree, pressure);
  GIVES(int64_t, 6, mfy_tree_value_count, tree, pressure);
  OK(mfy_tree_dimensions(tree, pressure, &rank, dimensions));
  EXPECT(rank == 2 && dimensions[0] == 3 && dimensions[1] == 2);
  GIVES(int64_t, find(tree, "Base/DimensionalUnits"), mfy_tree_in_force, tree, pressure, "DimensionalUnits_t");
  GIVES(int64_t, -1, mfy_tree_in_force, tree, pressure, "DataClass_t");
  FAILS(mfy_tree_find(tree, pressure, "../Q", ids), MFY_ERROR_ARGUMENT, "there is no node \"Q\"; it has P");
  FAILS(mfy_tree_name(tree, -1, &file), MFY_ERROR_ARGUMENT, "never was a node");
}

static void read_values(const mfy_tree *tree) {
  int64_t pressure = find(tree, "Base/Zone1/Flow/P"), length;
  double reals[6];
  uint32_t whole[2];
  char text[8];
  OK(mfy_tree_read(tree, pressure, MFY_F64, reals, 6));
  EXPECT(reals[5] == 6);
  OK(mfy_tree_read_dimensional(tree, pressure, reals, 6));
  EXPECT(reals[0] == 11 && reals[5] == 61);
  OK(mfy_tree_read_range(tree, pressure, 2, SIZES(1, 0), SIZES(1, 2), MFY_U32, whole, 2));
  EXPECT(whole[0] == 2 && whole[1] == 5);
  OK(mfy_tree_read(tree, find(tree, "Base/Pair"), MFY_COMPLEX_F64, reals, 1));
  EXPECT(reals[0] == 1.5 && reals[1] == -2);
  OK(mfy_tree_read_text(tree, find(tree, "Base/State"), text, sizeof text, NULL));
  SAME(text, "final");
  OK(mfy_tree_read_text(tree, find(tree, "Base/DimensionalUnits"), NULL, 0, &length));
  EXPECT(length == 30);
  FAILS(mfy_tree_read(tree, pressure, MFY_F64, reals, 5), MFY_ERROR_ARGUMENT, "room for 5 values, and 6");
  FAILS(mfy_tree_read(tree, pressure, MFY_CHAR, text, 8), MFY_ERROR_ARGUMENT, "cannot be read as C1");
  FAILS(mfy_tree_read_range(tree, pressure, 2, SIZES(3, 0), SIZES(1, 1), MFY_F64, reals, 6), MFY_ERROR_ARGUMENT,
        "do not fit its dimensions [3, 2]");
}

static void check_it(const mfy_tree *tree) {
  mfy_report *report;
  int32_t severity;
  const char *place, *message;
  OK(mfy_tree_check(tree, &report));
  GIVES(int64_t, 1, mfy_report_finding_count, report);
  GIVES(int64_t, 0, mfy_report_error_count, report);
  OK(mfy_report_finding(report, 0, &severity, &place, &message));
  EXPECT(severity == MFY_SEVERITY_WARNING && strcmp(place, "/Base/Pair") == 0 && strstr(message, "\"Mine\""));
  FAILS(mfy_report_finding(report, 1, NULL, NULL, NULL), MFY_ERROR_ARGUMENT, "no finding 1");
  OK(mfy_report_free(report));
}

int main(void) {
  const char *containers[] = {"adf", "hdf5"};
  for (int at = 0; at < 2; at++) {
    mfy_tree *tree;
    build_and_save(containers[at]);
    OK(mfy_tree_open("tree.cgns", NULL, &tree));
    NAMES(containers[at], mfy_tree_container, tree);
    move_about(tree);
    read_values(tree);
    check_it(tree);
    OK(mfy_tree_free(tree));
  }
  return EXIT_SUCCESS;
}
