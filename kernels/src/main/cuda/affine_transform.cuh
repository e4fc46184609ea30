// E[(S / F)^z] = exp(A + B V) for the double-jump model: AffineTransform.java, where the formulas are explained.
#pragma once

constexpr double PI = 3.141592653589793;

struct Complex {
  double re, im;
  __device__ Complex(double re = 0, double im = 0) : re(re), im(im) {}
  __device__ double squaredModulus() const { return re * re + im * im; }
};

__device__ inline Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
__device__ inline Complex operator-(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }
__device__ inline Complex operator*(Complex a, double b) { return {a.re * b, a.im * b}; }
__device__ inline Complex operator*(Complex a, Complex b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
__device__ inline Complex operator/(Complex a, Complex b) {
  return a * Complex(b.re, -b.im) * (1 / b.squaredModulus());
}

// exp(i angle). Unlike sincos, sincospi has no slow path that needs local memory.
__device__ inline Complex unitComplex(double angle) {
  Complex unit;
  sincospi(angle * (1 / PI), &unit.im, &unit.re);
  return unit;
}

__device__ inline Complex complexExp(Complex z) { return unitComplex(z.im) * exp(z.re); }

__device__ inline Complex complexRoot(Complex z) {
  const double larger = sqrt((sqrt(z.squaredModulus()) + fabs(z.re)) / 2), smaller = fabs(z.im) / (2 * larger);
  return {z.re < 0 ? smaller : larger, copysign(z.re < 0 ? larger : smaller, z.im)};
}

constexpr double SERIES_LIMIT = 1e-4;

// Computes (1 - exp(-x)) / x, by its series near zero.
__device__ inline Complex averageDecay(Complex x) {
  if (x.squaredModulus() >= SERIES_LIMIT) return (1 - complexExp(x * -1.0)) / x;
  Complex sum = 1;
  for (int n = 6; n > 1; n--) sum = 1 - x * sum * (1.0 / n);
  return sum;
}

// Computes -log(1 - x) / x, by its series near zero.
__device__ inline Complex logRatio(Complex x) {
  const Complex rest = 1 - x;
  if (x.squaredModulus() >= SERIES_LIMIT) return Complex(-log(rest.squaredModulus()) / 2, -atan2(rest.im, rest.re)) / x;
  Complex sum = 0;
  for (int n = 7; n > 0; n--) sum = sum * x + 1.0 / n;
  return sum;
}

struct Exponent {
  Complex diffusion, jumps, loading;
};

// The components of JumpDiffusion.java, in its order, and the mean relative price jump.
struct JumpDiffusion {
  double inflow, speed, volOfVol, correlation, intensity, jumpMean, jumpSd, varianceJumpMean, jumpSlope, meanPriceJump;

  __device__ Exponent at(Complex z, double years) const {
    const double sigmaSquared = volOfVol * volOfVol;
    const Complex b = speed - z * (correlation * volOfVol), c = z * (1 - z);
    const Complex d = complexRoot(b * b + c * sigmaSquared);
    const Complex q = b.re >= 0 ? c / (d + b) : (d - b) * (1 / sigmaSquared);
    const Complex w = averageDecay(d * years) * (years / 2), qw = q * w, x = qw * sigmaSquared;
    Exponent exponent{(qw * logRatio(x) * 2.0 - q * years) * inflow, 0, c * w / (x - 1)};
    if (intensity > 0) {
      Complex integral = years;
      if (varianceJumpMean > 0) {
        const Complex h = 1 - z * (jumpSlope * varianceJumpMean);
        const Complex ratio = logRatio(x - c * w * varianceJumpMean / h);
        integral = (qw * ratio / h * (2 * varianceJumpMean) + years) / (h + q * varianceJumpMean);
      }
      const Complex returnJumpTransform = complexExp(z * (z * (jumpSd * jumpSd / 2) + jumpMean));
      exponent.jumps = (returnJumpTransform * integral - (z * meanPriceJump + 1) * years) * intensity;
    }
    return exponent;
  }

  // An upper bound on A + B V for a real z outside (0, 1); infinite once that moment explodes.
  __device__ double logMomentBound(double z, double years, double variance) const {
    const double b = speed - correlation * volOfVol * z, c = z * (1 - z);
    const double dSquared = b * b + volOfVol * volOfVol * c, halfAngle = sqrt(fabs(dSquared)) * years / 2;
    const Complex unit = unitComplex(halfAngle);
    const double cotangent = halfAngle < 1e-3  ? 1
                             : dSquared > 0 ? halfAngle * (2 / (1 - exp(-2 * halfAngle)) - 1)
                                          : halfAngle * unit.re / unit.im;
    const double denominator = b + 2 * cotangent / years, loading = -c / denominator;
    const double jumpMargin = 1 - varianceJumpMean * (jumpSlope * z + loading);
    if ((dSquared < 0 && halfAngle >= PI) || denominator <= 0 || jumpMargin <= 0) return INFINITY;
    const double bound = loading * (variance + inflow * years);
    if (intensity == 0) return bound;
    return bound +
           intensity * years * (exp(z * (jumpMean + jumpSd * jumpSd * z / 2)) / jumpMargin - 1 - meanPriceJump * z);
  }
};
