/* What the examples do with a status and with warnings. */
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

#endif
