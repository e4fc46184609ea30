package io.vrpmon.internal.kernels.fulopli;

import static io.vrpmon.internal.kernels.fulopli.Coefficients.FLOOR;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.fulopli.Coefficients.Diffusion;

/**
 * The passes in plain Java, and the version to read: {@link VectorBranchKernel} and {@code
 * fulop_li_branch.cuh} repeat it operation for operation. The numbers F1 to F19 are the equations
 * of {@code docs/models/fulop-li-filter.md}.
 */
final class ScalarBranchKernel implements BranchKernel {

  @Override
  public void branch(Gaussians particles, Branches to, int offset, double jump, double years) {
    Gaussians p = to.prior;
    double sign = 2 * jump - 1;
    for (int i = 0; i < particles.size; i++) {
      double v = particles.v[i];
      double l = particles.l[i];
      // F1: the probability of this branch.
      double chance = Coefficients.jumpChance(l, years) * sign + (1 - jump);
      // F2: the derivative of log(chance) in the intensity, which shifts both means.
      double logChanceSlope = sign * years / chance;
      p.weight[offset + i] = particles.weight[i] * chance;
      p.v[offset + i] = Math.max(particles.pvl[i] * logChanceSlope + v, v * 0.5);
      p.l[offset + i] = Math.max(particles.pll[i] * logChanceSlope + l, l * 0.5);
      p.pvv[offset + i] = particles.pvv[i];
      p.pvl[offset + i] = particles.pvl[i];
      p.pll[offset + i] = particles.pll[i];
      to.jump[offset + i] = jump;
    }
  }

  @Override
  public void observeReturn(
      Branches b, Coefficients model, double compensator, double years, double logReturn) {
    Gaussians p = b.prior;
    double variancePerJump = model.returnJumpSd() * model.returnJumpSd() / years;
    double excessReturn = logReturn - model.drift() * years;
    for (int i = 0; i < p.size; i++) {
      double v = p.v[i];
      double l = p.l[i];
      // F3: the return less its mean on this branch, and its annualised variance.
      double residual =
          (v * 0.5 + l * compensator) * years + excessReturn - b.jump[i] * model.returnJumpMean();
      double jumpVariance = b.jump[i] * variancePerJump;
      double total = v + jumpVariance;
      // F4: the inverse gamma law that has the total's mean and variance.
      double inverse = 1 / p.pvv[i];
      double shape = total * total * inverse + 2;
      double scale = total * (shape - 1);
      // F5: Student's density is studentBase^studentPower times the constant that is applied below.
      double halfPrecision = 0.5 / years / scale;
      double studentBase = residual * residual * halfPrecision + 1;
      // F6: the total's mean and variance given the return.
      double newTotal = scale * studentBase / (shape - 0.5);
      double pvv = newTotal * newTotal / (shape - 1.5);
      double regression = p.pvl[i] * inverse;
      double newV = Math.max(newTotal - jumpVariance, v * 0.5);
      // F7: the intensity follows about the logarithm of the variance. A straight line would carry
      // it away on a day when the variance leaps.
      double damping = v * 2 / (v + newV);
      double newRegression = regression * damping * damping;
      double pvl = newRegression * pvv;
      // The constant of F5, by the series (Gamma(a + 1/2) / Gamma(a))^2 = a - 1/4 + 1 / (32 a).
      p.weight[i] *= Math.sqrt((0.03125 / shape + shape - 0.25) * halfPrecision * (1 / Math.PI));
      p.v[i] = newV;
      p.l[i] = Math.max((newV - v) * regression * damping + l, l * 0.5);
      p.pll[i] += pvl * newRegression - p.pvl[i] * regression;
      p.pvl[i] = pvl;
      p.pvv[i] = pvv;
      b.residual[i] = residual;
      // This is f of F8.
      b.diffusionShare[i] = newV / (newV + jumpVariance);
      b.studentBase[i] = studentBase;
      b.studentPower[i] = -0.5 - shape;
    }
  }

  @Override
  public void moveVariance(Branches b, double[] scales, Coefficients model, double years) {
    Gaussians p = b.prior;
    Diffusion law = model.variance();
    double persistence = law.persistence(years);
    double inflow = law.inflow(years);
    double unitVariance = law.unitVariance(years);
    double convexity = law.convexity();
    double leverage = law.volatility() * model.correlation();
    double rhoSquared = model.correlation() * model.correlation();
    double elasticity = law.elasticity();
    double leveragePower = (elasticity + 1) / 2;
    for (int i = 0; i < p.size; i++) {
      double inverse = 1 / p.v[i];
      double diffusionShare = b.diffusionShare[i];
      double scale = scales[i];
      // F8: the part of the variance's shock that the return reveals.
      double leverageMove = b.residual[i] * diffusionShare * leverage * scale * Math.sqrt(inverse);
      // F9: the new mean's derivative in the old, and the variance of the shock's unseen part.
      double slope = (leveragePower - diffusionShare) * leverageMove * inverse + persistence;
      double dispersion = Math.min(p.pvv[i] * inverse * inverse, 1);
      double shockVariance =
          scale
              * scale
              * unitVariance
              * (dispersion * convexity + 1)
              * (1 - diffusionShare * rhoSquared);
      p.v[i] = Math.max(p.v[i] * persistence + inflow + leverageMove, FLOOR);
      double carried = p.pvv[i] * slope * slope;
      p.pvv[i] = carried + shockVariance;
      // The skew comes from the day before, and from a shock whose size depends on the day before.
      double share = carried / p.pvv[i];
      b.skewOfV[i] = (share * (1 - 2 * elasticity) + 3 * elasticity) * share;
      p.pvl[i] *= slope;
    }
  }

  @Override
  public void moveIntensity(Branches b, double[] scales, Coefficients model, double years) {
    Gaussians p = b.prior;
    Diffusion law = model.intensity();
    double persistence = law.persistence(years);
    double inflow = law.inflow(years);
    double unitVariance = law.unitVariance(years);
    double convexity = law.convexity();
    for (int i = 0; i < p.size; i++) {
      double l = p.l[i];
      double scale = scales[i];
      double dispersion = Math.min(p.pll[i] / (l * l), 1);
      // F10: the Euler step's mean and variance.
      p.l[i] = Math.max(l * persistence + inflow + b.jump[i] * model.excitation(), FLOOR);
      double carried = p.pll[i] * (persistence * persistence);
      p.pll[i] = carried + scale * scale * unitVariance * (dispersion * convexity + 1);
      double share = carried / p.pll[i];
      b.skewOfL[i] = (share * (-2 * law.elasticity()) + 3 * law.elasticity()) * share;
      p.pvl[i] *= persistence;
    }
  }

  @Override
  public void observeQuotes(Branches b, QuoteLikelihood q) {
    Gaussians p = b.prior;
    Gaussians to = b.posterior;
    double detJ = q.determinant();
    for (int i = 0; i < p.size; i++) {
      double dv = p.v[i] - q.originV;
      double dl = p.l[i] - q.originL;
      // F13: the gradient S of the quotes' log density at this branch's mean.
      double sv = q.gv - (dv * q.jvv + dl * q.jvl);
      double sl = q.gl - (dv * q.jvl + dl * q.jll);
      // The covariance (P^-1 + J)^-1, written out for two dimensions so that P need not be
      // inverted.
      double detP = p.pvv[i] * p.pll[i] - p.pvl[i] * p.pvl[i];
      double inverseDet =
          1 / (p.pvv[i] * q.jvv + p.pvl[i] * (2 * q.jvl) + p.pll[i] * q.jll + detP * detJ + 1);
      double pvv = (detP * q.jll + p.pvv[i]) * inverseDet;
      double pvl = (p.pvl[i] - detP * q.jvl) * inverseDet;
      double pll = (detP * q.jvv + p.pll[i]) * inverseDet;
      double moveV = pvv * sv + pvl * sl;
      double moveL = pvl * sv + pll * sl;
      // Twice the exponent of F13, but for the q0 that all branches share.
      double twiceLogFit = dv * (sv + q.gv) + dl * (sl + q.gl) + (moveV * sv + moveL * sl);
      b.exponent[i] = b.logStudentBase[i] * b.studentPower[i] + twiceLogFit * 0.5;
      to.weight[i] = p.weight[i] * Math.sqrt(inverseDet);
      to.v[i] = p.v[i] + moveV;
      to.l[i] = p.l[i] + moveL;
      to.pvv[i] = pvv;
      to.pvl[i] = pvl;
      to.pll[i] = pll;
    }
  }

  @Override
  public void locateJump(Branches b, int first, QuoteLikelihood q, double jumpMean) {
    Gaussians p = b.posterior;
    for (int i = first; i < p.size; i++) {
      // F14: how far a jump of the mean size moves the posterior mean, and what the quotes say of
      // it.
      double shiftV = (1 - (p.pvv[i] * q.jvv + p.pvl[i] * q.jvl)) * jumpMean;
      double shiftL = (p.pvl[i] * q.jvv + p.pll[i] * q.jvl) * -jumpMean;
      double score = q.gv - ((p.v[i] - q.originV) * q.jvv + (p.l[i] - q.originL) * q.jvl);
      double precision = Math.max((shiftV * q.jvv + shiftL * q.jvl) * jumpMean, MIN_PRECISION);
      double sd = 1 / Math.sqrt(precision);
      double truncation = (1 - score * jumpMean) * sd;
      p.weight[i] *= sd;
      // From here on the size is measured in its posterior standard deviations, as sqrt(T) Y.
      b.shiftV[i] = shiftV * sd;
      b.shiftL[i] = shiftL * sd;
      b.truncation[i] = truncation;
      b.logNormalKernel[i] = truncation * truncation * -0.5;
    }
  }

  @Override
  public void truncateJump(Branches b, int first) {
    Gaussians p = b.posterior;
    for (int i = first; i < p.size; i++) {
      double truncation = b.truncation[i];
      double z = Math.abs(truncation);
      // F15 for a truncation point of z >= 0, where mass is 1 / hazard.
      double numerator = Math.fma(Math.fma(Math.fma(Math.fma(z, N4, N3), z, N2), z, N1), z, N0);
      double remainder =
          numerator / Math.fma(Math.fma(Math.fma(Math.fma(z + D4, z, D3), z, D2), z, D1), z, D0);
      double mean = 1 / (z + remainder);
      double mass = 1 / (z + mean);
      double variance = (remainder - mean) * mean;
      if (truncation < 0) {
        // The mass above -z is the whole less the tail beyond z. Its factor exp(z^2 / 2) could
        // overflow, so it joins the exponent.
        mass = SQRT_TWO_PI - b.normalKernel[i] * mass;
        double hazard = b.normalKernel[i] / mass;
        mean = hazard + z;
        variance = 1 - mean * hazard;
        b.exponent[i] -= b.logNormalKernel[i];
      }
      p.weight[i] *= mass;
      b.sizeMean[i] = mean;
      b.sizeVariance[i] = variance;
    }
  }

  @Override
  public void addJump(Branches b, int first) {
    Gaussians p = b.posterior;
    for (int i = first; i < p.size; i++) {
      double shiftV = b.shiftV[i];
      double shiftL = b.shiftL[i];
      double mean = b.sizeMean[i];
      double variance = b.sizeVariance[i];
      // F16: the jump's mean and variance join the state's.
      p.v[i] += shiftV * mean;
      p.l[i] += shiftL * mean;
      p.pvv[i] += shiftV * shiftV * variance;
      p.pvl[i] += shiftV * shiftL * variance;
      p.pll[i] += shiftL * shiftL * variance;
      // O of F19, which the reduction needs if it splits this branch.
      b.nodeSpacingV[i] = shiftV * (variance / mean);
      b.nodeSpacingL[i] = shiftL * (variance / mean);
    }
  }

  @Override
  public void locateSkew(Branches b, QuoteLikelihood q, double[] columnV, double[] columnL) {
    Gaussians p = b.posterior;
    for (int i = 0; i < p.size; i++) {
      double pullV = columnV[i] * q.jvv + columnL[i] * q.jvl;
      double pullL = columnV[i] * q.jvl + columnL[i] * q.jll;
      b.skewScore[i] =
          columnV[i] * q.gv
              + columnL[i] * q.gl
              - ((p.v[i] - q.originV) * pullV + (p.l[i] - q.originL) * pullL);
      b.responseV[i] = columnV[i] - (p.pvv[i] * pullV + p.pvl[i] * pullL);
      b.responseL[i] = columnL[i] - (p.pvl[i] * pullV + p.pll[i] * pullL);
      b.skewInformation[i] = b.responseV[i] * pullV + b.responseL[i] * pullL;
    }
  }

  @Override
  public void addSkew(Branches b, double[] means, double[] variances, double[] skews) {
    Gaussians p = b.posterior;
    for (int i = 0; i < p.size; i++) {
      double score = b.skewScore[i];
      double information = b.skewInformation[i];
      // The series holds for a narrow Gaussian and a short move. Beyond those, this damps it.
      double level =
          (Math.abs(score) * (1.0 / 3) + Math.sqrt(variances[i]) * 0.5) * skews[i] + means[i];
      double inverse = 1 / (variances[i] * level);
      double cumulant = inverse * skews[i];
      double tilt = score * skews[i];
      // The first limit keeps the two factors from winning back more than a long move has cost.
      double cubic = Math.min(tilt * (1.0 / 6), level * 0.25) * (score * score);
      b.exponent[i] += (cubic - tilt * information * 0.5) * inverse;
      double shift = (score * score - information) * cumulant * 0.5;
      // The second keeps the covariance positive.
      double growth = Math.max(tilt, level * -0.5) * inverse;
      p.v[i] += b.responseV[i] * shift;
      p.l[i] += b.responseL[i] * shift;
      p.pvv[i] += b.responseV[i] * b.responseV[i] * growth;
      p.pvl[i] += b.responseV[i] * b.responseL[i] * growth;
      p.pll[i] += b.responseL[i] * b.responseL[i] * growth;
    }
  }

  @Override
  public void exp(double[] from, double offset, double[] to, int start, int end) {
    for (int i = start; i < end; i++) {
      to[i] = PortableMath.exp(from[i] - offset);
    }
  }

  @Override
  public void log(double[] from, double[] to, int end) {
    for (int i = 0; i < end; i++) {
      to[i] = PortableMath.log(from[i]);
    }
  }
}
