/* Every timer prints the seconds, its peak memory in MiB, and the cells that it got. */
#include <stdio.h>
#include <time.h>

static inline double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static inline void print_result(double start, long long cells) {
  const double seconds = now() - start;
  /* Not getrusage, which counts the process that this one was forked from. */
  FILE *status = fopen("/proc/self/status", "r");
  char line[256];
  long peak = 0;
  while (status && fgets(line, sizeof line, status)) sscanf(line, "VmHWM: %ld", &peak);
  printf("%.5f %ld %lld\n", seconds, peak / 1024, cells);
}
