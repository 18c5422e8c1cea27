// Times ND_UPAM::sphere_decoding of IT++.
//
// usage: itpp FILE SECONDS N LEVELS RADIUS
// FILE holds doubles: for each problem the N*N real channel, row by row, then the N received values.
// The amplitudes are IT++'s own, of mean energy 1. The search starts at RADIUS, which grows until it holds a point.
// Prints the microseconds per problem of the fastest pass, then each problem's squared distance.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <itpp/itcomm.h>
#include <vector>

static double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

int main(int argc, char **argv) {
  FILE *file = argc == 6 ? fopen(argv[1], "rb") : nullptr;
  if (!file) return 2;
  const int n = atoi(argv[3]);
  const double radius = atof(argv[5]), greatestRadius = 1e6, growth = 1.5;

  std::vector<itpp::mat> channels;
  std::vector<itpp::vec> received;
  std::vector<double> record(n * n + n);
  while (fread(record.data(), sizeof(double), record.size(), file) == record.size()) {
    channels.emplace_back(record.data(), n, n, true);
    received.emplace_back(record.data() + n * n, n);
  }

  itpp::ND_UPAM modulator(n, atoi(argv[4]));
  std::vector<itpp::QLLRvec> decisions(channels.size());
  double best = 1e300;
  const double deadline = now() + atof(argv[2]);
  do {
    const double start = now();
    for (size_t i = 0; i < channels.size(); i++) {
      if (modulator.sphere_decoding(received[i], channels[i], radius, greatestRadius, growth, decisions[i])) return 1;
    }
    best = std::min(best, now() - start);
  } while (now() < deadline);

  printf("%f\n", 1e6 * best / channels.size());
  for (size_t i = 0; i < channels.size(); i++) {
    const itpp::vec symbols = modulator.modulate_bits(decisions[i] < 0);
    printf("%.17g\n", itpp::sum_sqr(received[i] - channels[i] * symbols));
  }
  return 0;
}
