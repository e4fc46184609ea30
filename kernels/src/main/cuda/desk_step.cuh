// BranchStep.java, ReturnUpdate.java and Projection.java for one Gaussian. The operations are theirs, in their
// order, so the results have the same bits. Equation numbers are those of docs/models/desk.md.
#pragma once
#include "batch.cuh"
#include "portable.cuh"

// Slot.java.
constexpr int MARKET = 3, LEVERAGE = 8, FACTORS = 11, SESSION = 11, SHOCK = 12, STEP = 13;
constexpr double PI = 3.141592653589793;

// The tables that DeskLaunch.java writes. A flag is 1 or 0.
struct Factor {
  double persistence, constant, variance, isTurbulent, leverage, feedback, jump;
};

struct BranchLaw {
  double isJump, share, isCloseRight, isCloseWrong, sessionMean, sessionVariance, shockMean, shockVariance, noise;
  double excitation, realizedMean, realizedVariance;
};

// The branches follow it.
struct SessionLaw {
  double years, drift, baseIntensity, excitationPersistence, shockExcitation, calmestShock;
  Factor factors[FACTORS];
};

struct Loadings {
  double excitation, variance, wrongChance, onFactors[FACTORS];
};

// A Gaussian within a step. Its numbers lie `stride` apart, so that neighbouring threads read neighbouring memory.
struct Gaussian {
  double* first;
  int stride;

  __device__ double& row(int index) const { return first[index * stride]; }
  __device__ double& weight() const { return row(0); }
  __device__ double& excitation() const { return row(1); }
  __device__ double& carried() const { return row(2); }
  __device__ double& age() const { return row(3); }
  // Each slot has its mean and then its row of covariances, so the factors come first, as GaussianBank packs them.
  __device__ double& mean(int slot) const { return row(4 + slot * (slot + 3) / 2); }
  __device__ double& covariance(int i, int j) const {
    return i < j ? row(5 + j * (j + 3) / 2 + i) : row(5 + i * (i + 3) / 2 + j);
  }
};

// A linear function of the first SLOTS slots (equation 9).
template <int SLOTS>
struct Projection {
  double mean, variance, covariance[SLOTS];

  template <class Loading>
  __device__ __forceinline__ Projection(const Gaussian& g, Loading loading) {
#pragma unroll
    for (int i = 0; i < SLOTS; i++) covariance[i] = g.covariance(i, 0) * loading(0);
    mean = g.mean(0) * loading(0);
#pragma unroll 1
    for (int j = 1; j < SLOTS; j++) {
      const double weight = loading(j);
      if (weight == 0) continue;
#pragma unroll
      for (int i = 0; i < SLOTS; i++) covariance[i] += g.covariance(i, j) * weight;
      mean += g.mean(j) * weight;
    }
    variance = covariance[0] * loading(0);
#pragma unroll
    for (int j = 1; j < SLOTS; j++) {
      if (loading(j) != 0) variance += covariance[j] * loading(j);
    }
  }

  __device__ __forceinline__ void condition(const Gaussian& g, double meanGain, double varianceGain) const {
#pragma unroll
    for (int i = 0; i < SLOTS; i++) {
      g.mean(i) += meanGain * covariance[i];
      const double scaled = varianceGain * covariance[i];
#pragma unroll
      for (int j = 0; j <= i; j++) g.covariance(i, j) += scaled * covariance[j];
    }
  }
};

// Gives the session's own two slots their branch's law (equation 2).
__device__ __forceinline__ void openSession(const Gaussian& g, const SessionLaw& law, const BranchLaw& branch) {
  for (int slot = 0; slot < STEP; slot++) g.covariance(SESSION, slot) = g.covariance(SHOCK, slot) = 0;
  const double jumpChance = fmin((law.baseIntensity + g.excitation()) * law.years, 0.5);
  g.weight() *= branch.share * (branch.isJump != 0 ? jumpChance : 1 - jumpChance);
  g.mean(SESSION) = branch.sessionMean;
  g.covariance(SESSION, SESSION) = branch.sessionVariance;
  g.mean(SHOCK) = branch.shockMean;
  g.covariance(SHOCK, SHOCK) = branch.shockVariance;
}

// Weighs the return (equation 10), on five Gauss-Hermite nodes.
__device__ __forceinline__ void weighReturn(const Gaussian& g, const BranchLaw& branch, double seen) {
  const double excess = seen + g.carried(), shockVariance = g.covariance(SHOCK, SHOCK) += g.carried() == 0 ? 0 : 1;
  g.carried() = branch.isCloseWrong != 0 ? excess : 0;
  if (branch.isCloseRight == 0) {
    g.weight() *= 0.1 / (PI * (0.1 * 0.1 + excess * excess));
    return;
  }
  const Projection<SHOCK> h(g, [](int slot) { return slot <= MARKET || slot == SESSION ? 1.0 : 0.0; });
  const double inverseSd = portableExp(h.mean * -0.5) * (1 / sqrt(1.0 / 252));
  const double guess = excess * inverseSd, half = h.variance * 0.5;
  const double shockSquare = shockVariance + branch.shockMean * branch.shockMean;
  const double logged = portableLog(1 + half * guess * guess * portableExp(half) / shockSquare);
  const double lambert = logged * (1 - portableLog(1 + logged) / (2 + logged));
  const double centre = lambert - 0.5 * h.variance, spread = sqrt(h.variance / (1 + lambert));
  double mass = 0, sumD = 0, sumDD = 0, sumZ = 0, sumZZ = 0, sumZD = 0;
#pragma unroll 1
  for (int n = -2; n <= 2; n++) {
    const int away = n < 0 ? -n : n;
    const double node = (n < 0 ? -1 : 1) * (away == 2 ? 2.8569700138728056 : away == 1 ? 1.355626179974266 : 0);
    const double nodeWeight = away == 2 ? 0.011257411327720691 : away == 1 ? 0.2220759220056126 : 8.0 / 15;
    const double d = spread * node + centre, z = portableExp(d * -0.5) * inverseSd * excess;
    const double miss = z - branch.shockMean;
    const double exponent = 0.5 * (node * node - d * d / h.variance - d - miss * miss / shockVariance);
    const double weight = portableExp(fmax(-600.0, exponent)) * nodeWeight;
    mass += weight;
    sumD += weight * d;
    sumDD += weight * d * d;
    sumZ += weight * z;
    sumZZ += weight * z * z;
    sumZD += weight * z * d;
  }
  const double inversePrior = 1 / h.variance, inverseMass = 1 / mass;
  const double d = sumD * inverseMass, z = sumZ * inverseMass, posterior = sumDD * inverseMass - d * d + 1e-9;
  g.weight() *= mass * spread * inverseSd / sqrt(2 * PI * h.variance * shockVariance);
  g.mean(SHOCK) = z;
  g.covariance(SHOCK, SHOCK) = sumZZ * inverseMass - z * z + 1e-9;
  h.condition(g, d * inversePrior, (posterior - h.variance) * inversePrior * inversePrior);
  const double regression = (sumZD * inverseMass - z * d) * inversePrior;
#pragma unroll
  for (int slot = 0; slot < SHOCK; slot++) g.covariance(SHOCK, slot) = regression * h.covariance[slot];
}

// A Kalman update that allows for a wrong print (equation 12).
// `value` is the reading less all that is not in the projection.
template <int SLOTS>
__device__ __forceinline__ void weighReading(const Gaussian& g, const Projection<SLOTS>& fit, double value,
                                             double noise, double wrongChance) {
  const double error = value - fit.mean, variance = noise + fit.variance, precision = 1 / variance;
  const double exponent = -0.5 * fmin(1200.0, error * error / variance);
  const double right = (1 - wrongChance) * portableExp(exponent) * sqrt(precision * (0.5 / PI));
  const double density = right + wrongChance / (PI * (1 + error * error)), belief = right / density;
  g.weight() *= density;
  fit.condition(g, error * (belief * precision), -belief * (1 + 2 * (1 - belief) * exponent) * precision);
}

// Moves the excitation, and multiplies the shock by leverage (equations 4 and 11).
__device__ __forceinline__ void exciteAndApplyLeverage(const Gaussian& g, const SessionLaw& law,
                                                       const BranchLaw& branch) {
  const double z = g.mean(SHOCK), l = g.mean(LEVERAGE), distance = z - law.calmestShock;
  const double variance = g.covariance(SHOCK, SHOCK), both = g.covariance(SHOCK, LEVERAGE);
  const double leverageVariance = g.covariance(LEVERAGE, LEVERAGE);
  g.excitation() = law.excitationPersistence * g.excitation() + branch.excitation +
                   law.shockExcitation * (distance * distance + variance);
  for (int slot = 0; slot < SHOCK; slot++) {
    g.covariance(SHOCK, slot) = g.covariance(SHOCK, slot) * l + z * g.covariance(LEVERAGE, slot);
  }
  g.covariance(SHOCK, SHOCK) =
      (l * l + leverageVariance) * variance + z * z * leverageVariance + (2 * l * z + both) * both;
  g.mean(SHOCK) = l * z + both;
}

__device__ __forceinline__ double moved(const Factor& factor, double scale, double own, double shock, double session) {
  return own * (scale * factor.persistence) + shock * (scale * factor.leverage) + session * (scale * factor.feedback);
}

// Takes the factors to the close (equation 3).
__device__ __forceinline__ void moveFactors(const Gaussian& g, const SessionLaw& law, const BranchLaw& branch) {
  const double both = g.covariance(SHOCK, SESSION);
#pragma unroll 1
  for (int i = 0; i < FACTORS; i++) {
    const Factor& row = law.factors[i];
    const double withShock = moved(row, 1, g.covariance(SHOCK, i), g.covariance(SHOCK, SHOCK), both);
    const double withSession = moved(row, 1, g.covariance(SESSION, i), both, g.covariance(SESSION, SESSION));
#pragma unroll 1
    for (int j = 0; j <= i; j++) {
      const Factor& column = law.factors[j];
      g.covariance(i, j) =
          moved(row, column.persistence, g.covariance(i, j), g.covariance(SHOCK, j), g.covariance(SESSION, j)) +
          withShock * column.leverage + withSession * column.feedback;
    }
    g.mean(i) = moved(row, 1, g.mean(i), g.mean(SHOCK), g.mean(SESSION)) +
                (branch.isJump != 0 ? row.constant + row.jump : row.constant);
    g.covariance(i, i) += row.isTurbulent != 0 ? row.variance * branch.noise : row.variance;
  }
}
