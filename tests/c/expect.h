/* Assertions that say where they failed, and what the library said. */
#ifndef EXPECT_H
#define EXPECT_H

#include <meshferry.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition)                                                                          \
  do {                                                                                             \
    if (!(condition)) {                                                                            \
      printf("%s:%d: %s\nlast error: %s\n", __FILE__, __LINE__, #condition, mfy_last_error());     \
      exit(EXIT_FAILURE);                                                                          \
    }                                                                                              \
  } while (0)

#define OK(call) EXPECT((call) == MFY_OK)
#define FAILS(call, status, phrase) EXPECT((call) == (status) && strstr(mfy_last_error(), phrase))
#define SAME(text, expected) EXPECT(strcmp(text, expected) == 0)

/* The view has this type and shape, and starts with these values. */
#define HOLDS(view, kind, height, width, ...)                                                  \
  do {                                                                                         \
    const double expected[] = {__VA_ARGS__};                                                   \
    double found[256];                                                                         \
    EXPECT((view).type == (kind) && (view).rows == (height) && (view).columns == (width));     \
    OK(mfy_copy_f64(&(view), found, 256));                                                     \
    for (size_t at = 0; at < sizeof expected / sizeof *expected; at++)                         \
      EXPECT(found[at] - expected[at] < 1e-12 && expected[at] - found[at] < 1e-12);            \
  } while (0)

#define GIVES(type, expected, function, ...)     \
  do {                                           \
    type value;                                  \
    OK(function(__VA_ARGS__, &value));           \
    EXPECT(value == (expected));                 \
  } while (0)

#define NAMES(expected, function, ...)    \
  do {                                    \
    const char *text;                     \
    OK(function(__VA_ARGS__, &text));     \
    SAME(text, expected);                 \
  } while (0)

#define INTEGERS(columns, ...) \
  (&(mfy_array){(int32_t[]){__VA_ARGS__}, sizeof((int32_t[]){__VA_ARGS__}) / 4 / (columns), columns, MFY_I32})

#define SIZES(...) ((const int64_t[]){__VA_ARGS__})

static inline int64_t find(const mfy_tree *tree, const char *path) {
  int64_t node;
  OK(mfy_tree_find(tree, MFY_TREE_ROOT, path, &node));
  return node;
}

#endif
