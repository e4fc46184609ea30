// One branch's passes in a step of the Fulop-Li filter. The numbers F1 to F19 are the equations of
// docs/models/fulop-li-filter.md. It repeats ScalarBranchKernel and QuoteLikelihood operation for operation, and the
// reasons are given there. FulopLiLaunch writes the layouts.
#pragma once
#include "portable.cuh"

#define INLINE static __device__ __forceinline__

constexpr double FLOOR = 1e-6, MAX_JUMP_CHANCE = 0.99, MIN_PRECISION = 1e-20;
constexpr double PI = 3.141592653589793, SQRT_TWO_PI = 2.5066282746310002;
constexpr double TANGENT_TOLERANCE = 0.02, MIN_RATE_RATIO = 0.25, SKEW = 1.5;
constexpr int MAX_STEPS = 8;

struct Diffusion {
  double meanReversion, level, volatility, elasticity;
};

struct Coefficients {
  double drift, returnJumpMean, returnJumpSd, correlation, varianceJumpMean, excitation;
  Diffusion variance, intensity;
  double measurementSd, compensator, startV, startL;
};

struct Loadings {
  double constant, onVariance, onIntensity;
};

struct Quote {
  double contract, rate, logRate;
};

struct Gaussian {
  double weight, v, l, pvv, pvl, pll;
};

struct Branch {
  Gaussian state;
  double exponent, nodeSpacingV, nodeSpacingL;
};

// A branch before the quotes, with the c of F9 and F10.
struct Prediction {
  Gaussian state;
  double exponent, skewOfV, skewOfL;
};

struct Covariance {
  double vv, vl, ll;
};

// The quadratic q of F12, with the reference branch's covariance before and after the quotes.
struct Quadratic {
  double originV, originL, value, gv, gl, jvv, jvl, jll;
  Covariance prior, posterior;
};

struct Tangent {
  double rate, logRate;
};

// A session's quotes, and where each one's logarithm is linearised.
struct Quotes {
  int size;
  const Quote* rows;
  const Loadings* contracts;
  Tangent* tangents;
  double precision, maxLogDensity;
};

// Unlike fmax and fmin, these keep a NaN, as Java's do.
INLINE double atLeast(double value, double floor) { return value < floor ? floor : value; }
INLINE double atMost(double value, double ceiling) { return value > ceiling ? ceiling : value; }

INLINE double scaleOf(const Diffusion& law, double x) {
  return law.elasticity == 2 ? x : law.elasticity == 1 ? sqrt(x) : portableExp(law.elasticity / 2 * portableLog(x));
}

// F1 and F2: the branch on which a jump comes (1) or does not (0).
INLINE Gaussian branchFrom(Gaussian p, double jump, double years) {
  const double sign = 2 * jump - 1, chance = atMost(p.l * years, MAX_JUMP_CHANCE) * sign + (1 - jump);
  const double logChanceSlope = sign * years / chance;
  p.weight *= chance;
  p.v = atLeast(p.pvl * logChanceSlope + p.v, p.v * 0.5);
  p.l = atLeast(p.pll * logChanceSlope + p.l, p.l * 0.5);
  return p;
}

// What F3 to F8 leave for the later passes. The exponent is the logarithm of z^-(a + 1/2) in F5.
struct Return {
  double residual, diffusionShare, exponent;
};

// F3 to F7: conditions on the return, unless it is missing.
INLINE Return observeReturn(Gaussian& p, const Coefficients& m, double jump, double years, double logReturn) {
  if (logReturn != logReturn) return Return{0, 0, 0};
  const double excessReturn = logReturn - m.drift * years;
  const double residual = (p.v * 0.5 + p.l * m.compensator) * years + excessReturn - jump * m.returnJumpMean;
  const double jumpVariance = jump * (m.returnJumpSd * m.returnJumpSd / years), total = p.v + jumpVariance;
  const double inverse = 1 / p.pvv;
  const double shape = total * total * inverse + 2, scale = total * (shape - 1), halfPrecision = 0.5 / years / scale;
  const double studentBase = residual * residual * halfPrecision + 1, newTotal = scale * studentBase / (shape - 0.5);
  const double regression = p.pvl * inverse, newV = atLeast(newTotal - jumpVariance, p.v * 0.5);
  const double damping = p.v * 2 / (p.v + newV), newRegression = regression * damping * damping;
  p.pvv = newTotal * newTotal / (shape - 1.5);
  const double pvl = newRegression * p.pvv;
  p.weight *= sqrt((0.03125 / shape + shape - 0.25) * halfPrecision * (1 / PI));
  p.l = atLeast((newV - p.v) * regression * damping + p.l, p.l * 0.5);
  p.v = newV;
  p.pll += pvl * newRegression - p.pvl * regression;
  p.pvl = pvl;
  return Return{residual, newV / (newV + jumpVariance), portableLog(studentBase) * (-0.5 - shape)};
}

// The term sigma^2 dt E[X^xi] of F9 and F10.
INLINE double shockVariance(const Diffusion& law, double scale, double dispersion, double years) {
  const double convexity = law.elasticity * (law.elasticity - 1) / 2;
  return scale * scale * (law.volatility * law.volatility * years) * (atMost(dispersion, 1) * convexity + 1);
}

// F8 and F9: moves the variance to the end of the step, leaving out its jump. Returns its c.
INLINE double moveVariance(Gaussian& p, const Coefficients& m, Return r, double years) {
  const Diffusion& law = m.variance;
  const double persistence = 1 - law.meanReversion * years, inverse = 1 / p.v, scale = scaleOf(law, p.v);
  const double leverageMove = r.residual * r.diffusionShare * (law.volatility * m.correlation) * scale * sqrt(inverse);
  const double slope = ((law.elasticity + 1) / 2 - r.diffusionShare) * leverageMove * inverse + persistence;
  const double unexplained = 1 - r.diffusionShare * (m.correlation * m.correlation);
  p.v = atLeast(p.v * persistence + law.meanReversion * law.level * years + leverageMove, FLOOR);
  const double carried = p.pvv * slope * slope;
  p.pvv = carried + shockVariance(law, scale, p.pvv * inverse * inverse, years) * unexplained;
  p.pvl *= slope;
  const double share = carried / p.pvv;
  return (share * (1 - 2 * law.elasticity) + 3 * law.elasticity) * share;
}

// F10: moves the intensity to the end of the step. Returns its c.
INLINE double moveIntensity(Gaussian& p, const Coefficients& m, double jump, double years) {
  const Diffusion& law = m.intensity;
  const double persistence = 1 - law.meanReversion * years;
  const double carried = p.pll * (persistence * persistence);
  p.pll = carried + shockVariance(law, scaleOf(law, p.l), p.pll / (p.l * p.l), years);
  p.l = atLeast(p.l * persistence + law.meanReversion * law.level * years + jump * m.excitation, FLOOR);
  p.pvl *= persistence;
  const double share = carried / p.pll;
  return (share * (-2 * law.elasticity) + 3 * law.elasticity) * share;
}

INLINE double determinant(const Quadratic& q) { return atLeast(q.jvv * q.jll - q.jvl * q.jvl, 0); }

// F13: the Kalman update on the quotes.
INLINE Branch observeQuotes(const Prediction& prior, const Quadratic& q) {
  const Gaussian p = prior.state;
  const double dv = p.v - q.originV, dl = p.l - q.originL;
  const double sv = q.gv - (dv * q.jvv + dl * q.jvl), sl = q.gl - (dv * q.jvl + dl * q.jll);
  const double detP = p.pvv * p.pll - p.pvl * p.pvl;
  const double inverseDet = 1 / (p.pvv * q.jvv + p.pvl * (2 * q.jvl) + p.pll * q.jll + detP * determinant(q) + 1);
  const double pvv = (detP * q.jll + p.pvv) * inverseDet, pvl = (p.pvl - detP * q.jvl) * inverseDet;
  const double pll = (detP * q.jvv + p.pll) * inverseDet, moveV = pvv * sv + pvl * sl, moveL = pvl * sv + pll * sl;
  const double twiceLogFit = dv * (sv + q.gv) + dl * (sl + q.gl) + (moveV * sv + moveL * sl);
  return Branch{{p.weight * sqrt(inverseDet), p.v + moveV, p.l + moveL, pvv, pvl, pll},
                prior.exponent + twiceLogFit * 0.5, 0, 0};
}

// The g of the normal hazard rate z + 1 / (z + g), by the rational fit in BranchKernel.
INLINE double hazardRemainder(double z) {
  const double numerator =
      fma(fma(fma(fma(z, 2.0, 21.775901389590977), z, 119.38835753031276), z, 370.53973634315065), z, 583.8121845410544);
  const double cubic = fma(fma(z + 10.887998628977428, z, 62.68872515285178), z, 218.14029259700482);
  return numerator / fma(fma(cubic, z, 455.1708541573215), z, 465.8146712529578);
}

// F14 to F16: integrates out the size of the variance jump. It also leaves the nodes' spacing of F19.
INLINE void integrateJump(Branch& b, const Quadratic& q, double jumpMean) {
  Gaussian& p = b.state;
  double shiftV = (1 - (p.pvv * q.jvv + p.pvl * q.jvl)) * jumpMean;
  double shiftL = (p.pvl * q.jvv + p.pll * q.jvl) * -jumpMean;
  const double score = q.gv - ((p.v - q.originV) * q.jvv + (p.l - q.originL) * q.jvl);
  const double sd = 1 / sqrt(atLeast((shiftV * q.jvv + shiftL * q.jvl) * jumpMean, MIN_PRECISION));
  const double truncation = (1 - score * jumpMean) * sd, z = fabs(truncation), remainder = hazardRemainder(z);
  double mean = 1 / (z + remainder), mass = 1 / (z + mean), variance = (remainder - mean) * mean;
  if (truncation < 0) {
    const double logNormalKernel = truncation * truncation * -0.5, normalKernel = portableExp(logNormalKernel);
    mass = SQRT_TWO_PI - normalKernel * mass;
    const double hazard = normalKernel / mass;
    mean = hazard + z;
    variance = 1 - mean * hazard;
    b.exponent -= logNormalKernel;
  }
  shiftV *= sd;
  shiftL *= sd;
  p.weight = p.weight * sd * mass;
  p.v += shiftV * mean;
  p.l += shiftL * mean;
  p.pvv += shiftV * shiftV * variance;
  p.pvl += shiftV * shiftL * variance;
  p.pll += shiftL * shiftL * variance;
  b.nodeSpacingV = shiftV * (variance / mean);
  b.nodeSpacingL = shiftL * (variance / mean);
}

// F17: corrects the update for the skew of one factor, given its column of the covariance before the quotes.
INLINE void correctSkew(Branch& b, const Quadratic& q, double columnV, double columnL, double mean, double variance,
                        double skew) {
  Gaussian& p = b.state;
  const double pullV = columnV * q.jvv + columnL * q.jvl, pullL = columnV * q.jvl + columnL * q.jll;
  const double score = columnV * q.gv + columnL * q.gl - ((p.v - q.originV) * pullV + (p.l - q.originL) * pullL);
  const double responseV = columnV - (p.pvv * pullV + p.pvl * pullL);
  const double responseL = columnL - (p.pvl * pullV + p.pll * pullL);
  const double information = responseV * pullV + responseL * pullL;
  const double level = (fabs(score) * (1.0 / 3) + sqrt(variance) * 0.5) * skew + mean;
  const double inverse = 1 / (variance * level), cumulant = inverse * skew;
  const double tilt = score * skew, cubic = atMost(tilt * (1.0 / 6), level * 0.25) * (score * score);
  b.exponent += (cubic - tilt * information * 0.5) * inverse;
  const double shift = (score * score - information) * cumulant * 0.5;
  const double growth = atLeast(tilt, level * -0.5) * inverse;
  p.v += responseV * shift;
  p.l += responseL * shift;
  p.pvv += responseV * responseV * growth;
  p.pvl += responseV * responseL * growth;
  p.pll += responseL * responseL * growth;
}

INLINE double rateAt(const Quotes& quotes, int i, double v, double l) {
  const Loadings& price = quotes.contracts[(int)quotes.rows[i].contract];
  return price.constant + price.onVariance * v + price.onIntensity * l;
}

// Computes J of F12, and the covariance P* that F11 needs.
INLINE void findCurvature(Quadratic& q, const Quotes& quotes) {
  double vv = 0, vl = 0, ll = 0;
  for (int i = 0; i < quotes.size; i++) {
    const Loadings& price = quotes.contracts[(int)quotes.rows[i].contract];
    const double slope = 1 / quotes.tangents[i].rate, hv = price.onVariance * slope, hl = price.onIntensity * slope;
    vv += hv * hv;
    vl += hv * hl;
    ll += hl * hl;
  }
  q.jvv = quotes.precision * vv;
  q.jvl = quotes.precision * vl;
  q.jll = quotes.precision * ll;
  const Covariance p = q.prior;
  const double detP = p.vv * p.ll - p.vl * p.vl;
  const double inverseDet = 1 / (p.vv * q.jvv + p.vl * (2 * q.jvl) + p.ll * q.jll + detP * determinant(q) + 1);
  q.posterior = {(detP * q.jll + p.vv) * inverseDet, (p.vl - detP * q.jvl) * inverseDet,
                 (detP * q.jvv + p.ll) * inverseDet};
}

// Computes F11 and F12 at the present tangents.
INLINE void expand(Quadratic& q, const Quotes& quotes) {
  findCurvature(q, quotes);
  double squares = 0, scoreV = 0, scoreL = 0;
  for (int i = 0; i < quotes.size; i++) {
    const Loadings& price = quotes.contracts[(int)quotes.rows[i].contract];
    const double slope = 1 / quotes.tangents[i].rate, hv = price.onVariance * slope, hl = price.onIntensity * slope;
    const double relativeVariance = hv * (hv * q.posterior.vv + 2 * hl * q.posterior.vl) + hl * hl * q.posterior.ll;
    const double modelled = quotes.tangents[i].logRate + (rateAt(quotes, i, q.originV, q.originL) * slope - 1);
    const double error = quotes.rows[i].logRate - modelled + SKEW * relativeVariance;
    squares += error * error - 2 * (quotes.rows[i].logRate - quotes.tangents[i].logRate) * relativeVariance;
    scoreV += hv * error;
    scoreL += hl * error;
  }
  q.value = quotes.maxLogDensity - quotes.precision * squares / 2;
  q.gv = quotes.precision * scoreV;
  q.gl = quotes.precision * scoreL;
}

// Moves the tangents to the rates at this state, unless all are within the tolerance. Returns whether they moved.
INLINE bool moveTo(Quadratic& q, const Quotes& quotes, double v, double l) {
  bool far = false;
  for (int i = 0; i < quotes.size; i++) {
    far |= fabs(rateAt(quotes, i, v, l) - quotes.tangents[i].rate) > TANGENT_TOLERANCE * quotes.tangents[i].rate;
  }
  if (!far) return false;
  for (int i = 0; i < quotes.size; i++) {
    const double rate = atLeast(rateAt(quotes, i, v, l), MIN_RATE_RATIO * quotes.tangents[i].rate);
    quotes.tangents[i] = Tangent{rate, portableLog(rate)};
  }
  expand(q, quotes);
  return true;
}

// Expands about the posterior mean of one Gaussian, by Gauss-Newton steps from the quotes themselves.
INLINE void fit(Quadratic& q, const Quotes& quotes, const Gaussian& p) {
  for (int i = 0; i < quotes.size; i++) quotes.tangents[i] = Tangent{quotes.rows[i].rate, quotes.rows[i].logRate};
  q.originV = p.v;
  q.originL = p.l;
  q.prior = {p.pvv, p.pvl, p.pll};
  expand(q, quotes);
  for (int step = 0; step < MAX_STEPS; step++) {
    const double v = q.originV + (q.posterior.vv * q.gv + q.posterior.vl * q.gl);
    const double l = q.originL + (q.posterior.vl * q.gv + q.posterior.ll * q.gl);
    if (!moveTo(q, quotes, v, l)) return;
  }
}
