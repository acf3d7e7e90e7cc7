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

#endif
