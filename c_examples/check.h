/* What the examples share. */
#ifndef CHECK_H
#define CHECK_H

#include <meshferry.h>
#include <stdio.h>
#include <stdlib.h>

static inline void check(mfy_status status) {
  if (status != MFY_OK) {
    fprintf(stderr, "error: %s\n", mfy_last_error());
    exit(EXIT_FAILURE);
  }
}

static inline void print_warnings(void) {
  int64_t count;
  check(mfy_last_warning_count(&count));
  for (int64_t i = 0; i < count; i++) {
    const char *message;
    check(mfy_last_warning(i, &message));
    fprintf(stderr, "warning: %s\n", message);
  }
}

/* A node's children with this label. The caller frees the ids. */
static inline int64_t *children(mfy_tree *tree, int64_t node, const char *label, int64_t *count) {
  check(mfy_tree_children(tree, node, label, NULL, 0, count));
  int64_t *ids = malloc((size_t)(*count + 1) * sizeof *ids);
  check(mfy_tree_children(tree, node, label, ids, *count, count));
  return ids;
}

#endif
