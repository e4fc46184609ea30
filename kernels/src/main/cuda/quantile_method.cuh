// The density of a panel of options at every particle: QuantileMethod.java and FourierPricer.java, with the
// Fourier nodes, and then the pairs of option and variance, spread over a block's threads.
#pragma once
#include "affine_transform.cuh"
#include "block_scan.cuh"

constexpr int THREADS = 128;
constexpr int NODES = 12, TERMS = 8, BINS = 64;
constexpr double OFFSET = 0.003, MIN_RANGE = 1e-4, INDEX_LEVEL = 1250;
constexpr double TOLERANCE = 2e-10, MAX_MOMENT = 4096, MOMENT_GROWTH = 1.25;
constexpr int MAX_FOURIER_NODES = 200000;
constexpr double LOG_ROOT_2PI = 0.9189385332046728;

#define FOR_EACH(i, count) for (int i = threadIdx.x; i < (count); i += THREADS)

// The call's price is a share of the forward. A panel is sorted by expiry, then strike.
struct Option {
  double years, logMoneyness, discount, call;
};

// The distance in log strike, on one side, beyond which damped prices are negligible.
__device__ inline double tailDistance(const JumpDiffusion& law, double years, int side, double variance,
                                      double logTolerance) {
  double best = -2 * logTolerance;
  for (double s = 1; s < MAX_MOMENT; s *= MOMENT_GROWTH) {
    const double distance = (law.logMomentBound(0.5 + side * s, years, variance) - logTolerance) / s;
    if (!(distance < best)) break;
    best = distance;
  }
  return best;
}

// Writes the model's price less the market's for the options of one expiry, by option and then by variance. The
// variances ascend.
__device__ inline void priceExpiry(const JumpDiffusion& law, const Option* options, int count, const double* variances,
                                   double* errors) {
  __shared__ double termRe[NODES][THREADS + 1], termIm[NODES][THREADS + 1];  // padded against bank conflicts
  __shared__ bool moreNodesMatter;
  const double years = options[0].years, lowest = options[0].logMoneyness, highest = options[count - 1].logMoneyness;
  const double logTolerance = log(TOLERANCE) - fmax(highest, 0.0) / 2, widest = variances[NODES - 1];
  const double period = fmax(tailDistance(law, years, 1, widest, logTolerance) - lowest,
                             tailDistance(law, years, -1, widest, logTolerance) + highest);
  const double step = 2 * PI / period;
  FOR_EACH(pair, count * NODES) errors[pair] = 0;
  for (int first = 0, more = true; more && first < MAX_FOURIER_NODES; first += THREADS) {
    const int node = first + threadIdx.x;
    const double u = node * step, weight = (node == 0 ? 0.5 : 1) * step / (PI * (u * u + 0.25));
    const Exponent exponent = law.at(Complex(0.5, u), years);
    const double cutoff = logTolerance + log(1 + PI * u) - exponent.diffusion.re;
    bool matters = false;
    for (int v = 0; v < NODES; v++) {
      const Complex loaded = exponent.loading * variances[v];
      Complex term = 0;
      if (loaded.re > cutoff || node == 0) {
        term = complexExp(loaded + exponent.diffusion + exponent.jumps) * weight;
        matters = true;
      }
      termRe[v][threadIdx.x] = term.re, termIm[v][threadIdx.x] = term.im;
    }
    if (threadIdx.x == THREADS - 1) moreNodesMatter = matters;
    __syncthreads();
    FOR_EACH(pair, count * NODES) {
      const double angle = step * options[pair / NODES].logMoneyness;
      const Complex rotation = unitComplex(angle);
      Complex phase = unitComplex(first * angle);
      double sum = errors[pair];
      for (int n = 0; n < THREADS; n++, phase = phase * rotation) {
        sum = fma(termRe[pair % NODES][n], phase.re, fma(termIm[pair % NODES][n], phase.im, sum));
      }
      errors[pair] = sum;
    }
    more = moreNodesMatter;
    __syncthreads();
  }
  FOR_EACH(pair, count * NODES) {
    const Option& option = options[pair / NODES];
    const double moneyness = exp(option.logMoneyness);
    const double call = 1 + (1 + moneyness) / (exp(period / 2) - 1) - sqrt(moneyness) * errors[pair];
    errors[pair] = INDEX_LEVEL * (option.discount * fmin(1.0, fmax(call, fmax(0.0, 1 - moneyness))) - option.call);
  }
}

// Quantiles from -1 to 1 of an even mixture of the particles' histogram and a uniform density.
__device__ inline void placeNodes(const int* counts, int particles, double* nodes) {
  double below = 0;
  for (int bin = 0, node = 0; bin < BINS; bin++) {
    const double mass = (NODES - 1) * (0.5 * counts[bin] / particles + 0.5 / BINS);
    for (; node < NODES - 1 && node < below + mass; node++) nodes[node] = (bin + (node - below) / mass) * 2 / BINS - 1;
    below += mass;
  }
  nodes[NODES - 1] = 1;
}

// The polynomials that are orthonormal on the nodes, by Stieltjes's recurrence: their values and coefficients.
__device__ inline void orthonormalise(const double* nodes, double (*values)[NODES], double (*coefficients)[TERMS]) {
  double norm = sqrt(double(NODES));
  for (int q = 0; q < NODES; q++) values[0][q] = 1 / norm;
  for (int n = 0; n < TERMS; n++) coefficients[0][n] = n == 0 ? 1 / norm : 0;
  for (int k = 0; k + 1 < TERMS; k++) {
    const int before = max(k - 1, 0);
    const double back = k == 0 ? 0 : norm;
    double centre = 0, squares = 0;
    for (int q = 0; q < NODES; q++) centre += nodes[q] * values[k][q] * values[k][q];
    for (int q = 0; q < NODES; q++) {
      values[k + 1][q] = (nodes[q] - centre) * values[k][q] - back * values[before][q];
      squares += values[k + 1][q] * values[k + 1][q];
    }
    norm = sqrt(squares);
    for (int q = 0; q < NODES; q++) values[k + 1][q] /= norm;
    for (int n = 0; n < TERMS; n++) {
      const double shifted = n == 0 ? 0 : coefficients[k][n - 1];
      coefficients[k + 1][n] = (shifted - centre * coefficients[k][n] - back * coefficients[before][n]) / norm;
    }
  }
}

// Fits a polynomial to each option's errors, and leaves the coefficients of the fits' mean square.
__device__ inline void fitMeanSquare(const double* nodes, const double* errors, int count, double* fits,
                                     double* squares) {
  __shared__ double values[TERMS][NODES], coefficients[TERMS][TERMS];
  if (threadIdx.x == 0) orthonormalise(nodes, values, coefficients);
  __syncthreads();
  FOR_EACH(pair, count * TERMS) {
    double sum = 0;
    for (int k = 0; k < TERMS; k++) {
      double projection = 0;
      for (int q = 0; q < NODES; q++) projection += values[k][q] * errors[pair / TERMS * NODES + q];
      sum += projection * coefficients[k][pair % TERMS];
    }
    fits[pair] = sum;
  }
  __syncthreads();
  FOR_EACH(degree, 2 * TERMS - 1) {
    double sum = 0;
    for (const double* fit = fits; fit < fits + count * TERMS; fit += TERMS) {
      for (int m = max(0, degree - TERMS + 1); m <= min(degree, TERMS - 1); m++) sum += fit[m] * fit[degree - m];
    }
    squares[degree] = sum / count;
  }
  __syncthreads();
}

// Writes the panel's log density at each variance. `work` holds NODES + TERMS doubles for each option.
__device__ inline void optionLogDensities(const JumpDiffusion& law, double errorSd, const Option* panel, int count,
                                          const double* variances, int particles, double* work, double* out) {
  __shared__ int counts[BINS];
  __shared__ double nodes[NODES], priced[NODES], squares[2 * TERMS - 1];
  double lowest = INFINITY, highest = 0;
  FOR_EACH(bin, BINS) counts[bin] = 0;
  FOR_EACH(i, particles) {
    out[i] = sqrt(variances[i] + OFFSET);
    lowest = fmin(lowest, out[i]), highest = fmax(highest, out[i]);
  }
  lowest = -blockScan<THREADS>(-lowest, Larger()).total;
  const double radius = fmax(blockScan<THREADS>(highest, Larger()).total - lowest, MIN_RANGE) / 2;
  const double centre = lowest + radius;
  FOR_EACH(i, particles) {
    out[i] = (out[i] - centre) / radius;
    atomicAdd(&counts[max(0, min(int((out[i] + 1) * BINS / 2), BINS - 1))], 1);
  }
  __syncthreads();
  if (threadIdx.x == 0) {
    placeNodes(counts, particles, nodes);
    for (int q = 0; q < NODES; q++) priced[q] = (centre + radius * nodes[q]) * (centre + radius * nodes[q]) - OFFSET;
  }
  __syncthreads();
  for (int first = 0, end = 0; first < count; first = end) {
    while (end < count && panel[end].years == panel[first].years) end++;
    priceExpiry(law, panel + first, end - first, priced, work + first * NODES);
  }
  fitMeanSquare(nodes, work, count, work + count * NODES, squares);
  FOR_EACH(i, particles) {
    double square = 0;
    for (int n = 2 * TERMS - 2; n >= 0; n--) square = fma(square, out[i], squares[n]);
    out[i] = -log(errorSd) - LOG_ROOT_2PI - square / (2 * errorSd * errorSd);
  }
}
