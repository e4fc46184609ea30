// The particle filter of DufaysFilter.java and HestonStep.java, on returns and quotes. A block is one parameter
// vector and its threads share the particles. DufaysKernel.java packs the inputs.
#include "batch.cuh"
#include "random_stream.cuh"
#include "quantile_method.cuh"

// The components of Branch.java, for a return of zero.
struct Branch {
  double logProbability, stepVarianceSlope, stepVarianceBase, residual, returnSlope, jumpSlope, returnNoise,
      persistence, inflow, volOfVol, correlation;
};

struct Model {
  Branch branches[2];  // without a jump, then with one
  JumpDiffusion riskNeutral;
  double typicalVariance, intensity, varianceJumpMean, optionError, curveError;
  double jumpRates[2];  // what jumps add to a log contract, then to a swap
};

// The common array holds the counts of particles, sessions and options, then these, the options and the quotes.
struct Session {
  double excessReturn, firstOption, options, firstQuote, quotes;
};

// An implied volatility, of a log contract or a variance swap.
struct Quote {
  double years, isSwap, volatility;
};

// Arrays in scratch memory. A candidate is a particle on one branch.
struct Cloud {
  int particles, candidates;
  double *variance, *logWeight, *weight, *mean, *sd, *optionWork;
};

constexpr int MIN_SHOCKS = 128;

enum Salt { START, JUMPS, STEP };

// Fills in every candidate, its weight as a logarithm, and returns the largest of those.
__device__ inline double predict(const Model& model, const Cloud& cloud, double excessReturn, u64 jumpKey) {
  const bool missing = isnan(excessReturn);
  double maxExponent = -INFINITY;
  FOR_EACH(c, cloud.candidates) {
    const bool jumps = c >= cloud.particles;
    const int i = jumps ? c - cloud.particles : c;
    const Branch& branch = model.branches[jumps];
    const double jump = jumps ? -model.varianceJumpMean * log(uniformAt(jumpKey, i)) : 0;
    const double stepVariance = fma(cloud.variance[i], branch.stepVarianceSlope, branch.stepVarianceBase);
    // A missing return is one so noisy that it tells nothing.
    const double precision = 1 / (stepVariance + (missing ? 1e100 : branch.returnNoise));
    const double diffusionShare = stepVariance * precision;
    const double residual = missing ? 0 : excessReturn + branch.residual;
    const double error = residual - jump * branch.jumpSlope - stepVariance * branch.returnSlope;
    const double drifted = fma(cloud.variance[i], branch.persistence, jump + branch.inflow);
    cloud.weight[c] = cloud.logWeight[i] + branch.logProbability + 0.5 * (log(precision) - error * error * precision);
    cloud.mean[c] = fma(error * diffusionShare, branch.volOfVol * branch.correlation, drifted);
    cloud.sd[c] = sqrt(stepVariance * (1 - diffusionShare * branch.correlation * branch.correlation)) * branch.volOfVol;
    maxExponent = fmax(maxExponent, cloud.weight[c]);
  }
  return blockScan<THREADS>(maxExponent, Larger()).total;
}

// Turns the log weights into running sums of weights, each thread taking a run of them, and returns the total.
__device__ inline double accumulate(const Cloud& cloud, double maxExponent) {
  const int run = (cloud.candidates + THREADS - 1) / THREADS;
  const int first = threadIdx.x * run, end = min(first + run, cloud.candidates);
  double sum = 0;
  for (int c = first; c < end; c++) cloud.weight[c] = sum += exp(cloud.weight[c] - maxExponent);
  const Scan scan = blockScan<THREADS>(sum, Plus());
  for (int c = first; c < end; c++) cloud.weight[c] += scan.before;
  __syncthreads();
  return scan.total;
}

// Systematic resampling by binary search, and each survivor's next variance. Neighbours take opposite shocks,
// and a large cloud goes through its shocks several times.
__device__ inline void move(const Cloud& cloud, double total, u64 key) {
  const double offset = uniformAt(key, 0), spacing = total / cloud.particles;
  const u64 shockKey = derive(key, 0);
  int shocks = MIN_SHOCKS;
  while (2 * shocks <= cloud.particles / 6) shocks *= 2;
  FOR_EACH(i, cloud.particles) {
    const double position = (i + 1 - offset) * spacing;
    int low = 0, high = cloud.candidates - 1;
    while (low < high) {
      const int middle = (low + high) / 2;
      if (cloud.weight[middle] < position) low = middle + 1; else high = middle;
    }
    const double shock = normalQuantile(uniformAt(shockKey, i / 2 & (shocks - 1)));
    cloud.variance[i] = fmax(0.0, fma(cloud.sd[low], i % 2 ? -shock : shock, cloud.mean[low]));
    cloud.logWeight[i] = 0;
  }
  __syncthreads();
}

// Weighs the particles by a session's implied volatilities, as CurveLikelihood.java does.
__device__ inline void weighByCurve(const Model& model, const Cloud& cloud, const Quote* quotes, int count) {
  const JumpDiffusion& law = model.riskNeutral;
  const double inflow = law.inflow + law.intensity * law.varianceJumpMean;
  FOR_EACH(i, cloud.particles) cloud.logWeight[i] = -log(model.curveError) - LOG_ROOT_2PI;
  for (int q = 0; q < count; q++) {
    const double x = law.speed * quotes[q].years;
    // The share of a year's inflow that is in the average; near zero the closed form cancels.
    const double share = fabs(x) < 1e-3 ? 0.5 - x / 6 + x * x / 24 : (x - 1 + exp(-x)) / (x * x);
    const double constant = inflow * quotes[q].years * share + model.jumpRates[int(quotes[q].isSwap)];
    FOR_EACH(i, cloud.particles) {
      const double error = (sqrt(constant + (1 - x * share) * cloud.variance[i]) - quotes[q].volatility) / model.curveError;
      cloud.logWeight[i] -= 0.5 * error * error / count;
    }
  }
}

// Scales the particles' weights to a mean of 1, and returns the log of their former mean.
__device__ inline double normalise(const Cloud& cloud) {
  double maxExponent = -INFINITY, sum = 0;
  FOR_EACH(i, cloud.particles) maxExponent = fmax(maxExponent, cloud.logWeight[i]);
  maxExponent = blockScan<THREADS>(maxExponent, Larger()).total;
  FOR_EACH(i, cloud.particles) sum += exp(cloud.logWeight[i] - maxExponent);
  const double score = maxExponent + log(blockScan<THREADS>(sum, Plus()).total / cloud.particles);
  FOR_EACH(i, cloud.particles) cloud.logWeight[i] -= score;
  __syncthreads();
  return score;
}

// Asking for only two blocks on a multiprocessor leaves the assembler enough registers not to spill.
#define DUFAYS_BOUNDS THREADS, 2

BATCH_KERNEL(dufays, DUFAYS_BOUNDS) {
  const Model& model = *reinterpret_cast<const Model*>(block.input);
  const int n = int(block.common[0]), sessionCount = int(block.common[1]);
  const Session* sessions = reinterpret_cast<const Session*>(block.common + 3);
  const Option* options = reinterpret_cast<const Option*>(sessions + sessionCount);
  const Quote* quotes = reinterpret_cast<const Quote*>(options + int(block.common[2]));
  double* const s = block.scratch;
  const Cloud cloud{n, model.intensity > 0 ? 2 * n : n, s, s + n, s + 2 * n, s + 4 * n, s + 6 * n, s + 8 * n};

  const u64 startKey = derive(derive(block.seed, 0), START);
  FOR_EACH(i, n) {
    cloud.variance[i] = model.typicalVariance * exp(normalQuantile(uniformAt(startKey, i)) - 0.5);
    cloud.logWeight[i] = 0;
  }
  __syncthreads();
  for (int t = 0; t < sessionCount; t++) {
    const Session session = sessions[t];
    const u64 key = derive(block.seed, t);
    const double maxExponent = predict(model, cloud, session.excessReturn, derive(key, JUMPS));
    const double total = accumulate(cloud, maxExponent);
    move(cloud, total, derive(key, STEP));
    double score = isnan(session.excessReturn) ? 0 : maxExponent + log(total / n) - LOG_ROOT_2PI;
    if (session.options > 0) {
      optionLogDensities(model.riskNeutral, model.optionError, options + int(session.firstOption), int(session.options),
                         cloud.variance, n, cloud.optionWork, cloud.logWeight);
      score += normalise(cloud);
    } else if (session.quotes > 0) {
      weighByCurve(model, cloud, quotes + int(session.firstQuote), int(session.quotes));
      score += normalise(cloud);
    }
    if (threadIdx.x == 0) block.output[t] = score;
  }
}
