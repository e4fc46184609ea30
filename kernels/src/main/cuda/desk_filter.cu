// The desk model's particle filter (MixtureKalmanFilter.java), with a block for each parameter vector and a
// thread for each branch of each particle. Equation numbers are those of docs/models/desk.md.
#include "desk_step.cuh"
#include "random_stream.cuh"

// GaussianBank.PACKED and FADED_AGE.
constexpr int PACKED = 4 + FACTORS * (FACTORS + 3) / 2, FADED_AGE = 5;

// OptimalResampler.RESOLUTION.
constexpr double RESOLUTION = 8;

// What DeskLaunch.java writes for a session. A table is named by its offset in the input. The quotes follow.
struct Session {
  double law, logReturn, realizedLoadings, realized, shockLoading, quotes;
};

struct Quote {
  double loadings, value;
};

__device__ __forceinline__ void advance(const Gaussian& g, const double* input, const Session& session, int b) {
  const SessionLaw& law = *(const SessionLaw*)(input + (int)session.law);
  const BranchLaw& branch = ((const BranchLaw*)(&law + 1))[b];
  openSession(g, law, branch);
  if (session.logReturn == session.logReturn) weighReturn(g, branch, session.logReturn - law.drift);
  else g.carried() = 0;
  if (session.realized == session.realized) {
    const Loadings& loadings = *(const Loadings*)(input + (int)session.realizedLoadings);
    const Projection<STEP> fit(g, [&](int slot) {
      return slot < FACTORS ? loadings.onFactors[slot] : slot == SESSION ? 1.0 : session.shockLoading;
    });
    weighReading(g, fit, session.realized - branch.realizedMean, branch.realizedVariance, loadings.wrongChance);
  }
  exciteAndApplyLeverage(g, law, branch);
  moveFactors(g, law, branch);
  for (int q = 0; q < (int)session.quotes; q++) {
    const Quote& quote = ((const Quote*)(&session + 1))[q];
    const Loadings& loadings = *(const Loadings*)(input + (int)quote.loadings);
    const Projection<FACTORS> fit(g, [&](int slot) { return loadings.onFactors[slot]; });
    weighReading(g, fit, quote.value - loadings.excitation * g.excitation(), loadings.variance, loadings.wrongChance);
  }
}

// GaussianBank.absorb (equation 13).
__device__ __forceinline__ void absorb(const Gaussian& into, const Gaussian& from) {
  const double total = into.weight() + from.weight(), share = total > 0 ? from.weight() / total : 0;
  into.weight() = total;
  from.weight() = 0;
  into.excitation() += share * (from.excitation() - into.excitation());
#pragma unroll 1
  for (int i = 0; i < FACTORS; i++) {
    for (int j = 0; j <= i; j++) {
      const double between = (from.mean(i) - into.mean(i)) * (from.mean(j) - into.mean(j));
      into.covariance(i, j) += share * (from.covariance(i, j) - into.covariance(i, j) + (1 - share) * between);
    }
  }
  for (int i = 0; i < FACTORS; i++) into.mean(i) += share * (from.mean(i) - into.mean(i));
}

// The second half of GaussianBank.mergeAlike.
__device__ __forceinline__ void mergeFaded(double* children, int capacity, int parents, int count) {
  for (int c = parents; c < count; c++) Gaussian{children + c, capacity}.age() = 0;
  int trunk = -1;
  for (int p = 0; p < parents; p++) {
    const Gaussian child{children + p, capacity};
    if (child.age() < FADED_AGE) child.age() += 1;
    if (child.age() < FADED_AGE) continue;
    if (trunk >= 0) absorb(Gaussian{children + trunk, capacity}, child);
    else trunk = p;
  }
}

// OptimalResampler.java (equation 14). One thread runs it, so that its sums have the CPU's order. Returns the
// number chosen, and raises each light weight that it keeps.
__device__ __forceinline__ int resample(double* weights, int count, int limit, double uniform, double* chosen) {
  double threshold = INFINITY;
  for (int known = -1;;) {
    int heavy = 0;
    double light = 0;
    for (int i = 0; i < count; i++) {
      if (weights[i] > threshold) heavy++;
      else light += weights[i];
    }
    if (heavy <= known || heavy >= limit) break;
    known = heavy;
    threshold = light / (limit - heavy);
  }
  if (threshold < 1 / (RESOLUTION * limit)) threshold = 1 / (RESOLUTION * limit);
  double comb = uniform * threshold;
  int kept = 0;
  for (int i = 0; i < count && kept < limit; i++) {
    if (!(weights[i] > threshold)) {
      comb -= weights[i];
      if (!(comb < 0)) continue;
      comb += threshold;
      weights[i] = threshold;
    }
    chosen[kept++] = i;
  }
  return kept;
}

BATCH_KERNEL(desk_filter, 64) {
  __shared__ int size;
  const int sessions = (int)block.common[0], limit = (int)block.common[1], branches = (int)block.common[2];
  const int capacity = limit * branches;
  double *parents = block.scratch, *chosen = parents + PACKED * limit, *children = chosen + limit;
  const Session* session = (const Session*)(block.input + (int)block.input[0]);
  EACH(t, sessions) block.output[t] = -INFINITY;
  EACH(row, PACKED) parents[row * limit] = block.input[1 + row];
  if (threadIdx.x == 0) size = 1;
  __syncthreads();
  for (int t = 0; t < sessions && size > 0; t++) {
    const int before = size, count = before * branches;
    EACH(c, count) {
      const Gaussian child{children + c, capacity};
      for (int row = 0; row < PACKED; row++) child.row(row) = parents[row * limit + c % before];
      advance(child, block.input, *session, c / before);
    }
    __syncthreads();
    EACH(p, before) absorb(Gaussian{children + p, capacity}, Gaussian{children + before + p, capacity});
    __syncthreads();
    if (threadIdx.x == 0) {
      mergeFaded(children, capacity, before, count);
      double density = 0;
      for (int c = 0; c < count; c++) density += children[c];
      for (int c = 0; c < count; c++) children[c] /= density;
      const bool empty =
          session->logReturn != session->logReturn && session->realized != session->realized && session->quotes == 0;
      if (density > 0) block.output[t] = empty ? 0 : portableLog(density);
      size = density > 0 ? resample(children, count, limit, uniformAt(derive(block.seed, t), 0), chosen) : 0;
    }
    __syncthreads();
    EACH(p, size) {
      for (int row = 0; row < PACKED; row++) parents[row * limit + p] = children[row * capacity + (int)chosen[p]];
    }
    __syncthreads();
    session = (const Session*)((const Quote*)(session + 1) + (int)session->quotes);
  }
}
