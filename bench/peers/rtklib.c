/* Times lambda() of RTKLIB, with two candidates.
 *
 * usage: rtklib FILE SECONDS
 * FILE holds doubles: for each problem n, then the n floats, then the n*n covariance.
 * Prints the microseconds per problem of the fastest pass, and the number of problems given up on.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int lambda(int n, int m, const double *a, const double *Q, double *F, double *s);

/* The library expects its host program to define these. */
int showmsg(const char *format, ...) { return 0; }
void settspan(void) {}
void settime(void) {}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int argc, char **argv) {
  FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
  if (!file) return 2;
  fseek(file, 0, SEEK_END);
  size_t length = ftell(file) / sizeof(double);
  rewind(file);
  double *data = malloc(length * sizeof(double)), *fixed = malloc(2 * length * sizeof(double)), norms[2];
  if (fread(data, sizeof(double), length, file) != length) return 2;

  /* RTKLIB reports each overflow on stderr, which is no part of its solving time. */
  freopen("/dev/null", "w", stderr);
  setvbuf(stderr, NULL, _IOFBF, 1 << 16);

  double best = 1e300, deadline = now() + atof(argv[2]);
  int count, failures;
  do {
    count = failures = 0;
    double start = now();
    for (double *at = data; at < data + length; count++) {
      int n = at[0];
      failures += lambda(n, 2, at + 1, at + 1 + n, fixed, norms) != 0;
      at += 1 + n + n * n;
    }
    double elapsed = now() - start;
    if (elapsed < best) best = elapsed;
  } while (now() < deadline);
  printf("%f %d\n", 1e6 * best / count, failures);
  return 0;
}
