package io.vrpmon.internal.kernels.fulopli;

import static io.vrpmon.internal.kernels.VectorMath.SPECIES;
import static io.vrpmon.internal.kernels.fulopli.Coefficients.FLOOR;
import static io.vrpmon.internal.kernels.fulopli.Coefficients.MAX_JUMP_CHANCE;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.vrpmon.internal.kernels.VectorMath;
import io.vrpmon.internal.kernels.fulopli.Coefficients.Diffusion;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;

/**
 * {@link ScalarBranchKernel} on the Vector API, operation for operation; the reasons are given
 * there, and the equations in {@code docs/models/fulop-li-filter.md}. No vector passes through a
 * method of ours, however small, because in a large compilation the method is not inlined and the
 * vector is boxed.
 */
final class VectorBranchKernel implements BranchKernel {
  private static final int LANES = SPECIES.length();

  /** Computes F1 and F2. */
  @Override
  public void branch(Gaussians particles, Branches to, int offset, double jump, double years) {
    Gaussians p = to.prior;
    double sign = 2 * jump - 1;
    for (int i = 0; i < particles.size; i += LANES) {
      DoubleVector v = fromArray(SPECIES, particles.v, i);
      DoubleVector l = fromArray(SPECIES, particles.l, i);
      DoubleVector pvl = fromArray(SPECIES, particles.pvl, i);
      DoubleVector pll = fromArray(SPECIES, particles.pll, i);
      DoubleVector chance = l.mul(years).min(MAX_JUMP_CHANCE).mul(sign).add(1 - jump);
      DoubleVector logChanceSlope = broadcast(SPECIES, sign * years).div(chance);
      fromArray(SPECIES, particles.weight, i).mul(chance).intoArray(p.weight, offset + i);
      pvl.mul(logChanceSlope).add(v).max(v.mul(0.5)).intoArray(p.v, offset + i);
      pll.mul(logChanceSlope).add(l).max(l.mul(0.5)).intoArray(p.l, offset + i);
      fromArray(SPECIES, particles.pvv, i).intoArray(p.pvv, offset + i);
      pvl.intoArray(p.pvl, offset + i);
      pll.intoArray(p.pll, offset + i);
      broadcast(SPECIES, jump).intoArray(to.jump, offset + i);
    }
  }

  /** Computes F3 to F7, in three loops that are each small enough for the compiler to inline. */
  @Override
  public void observeReturn(
      Branches b, Coefficients model, double compensator, double years, double logReturn) {
    double variancePerJump = model.returnJumpSd() * model.returnJumpSd() / years;
    findResiduals(b, model.returnJumpMean(), compensator, years, logReturn - model.drift() * years);
    weighResiduals(b, variancePerJump, years);
    updateMeans(b, variancePerJump);
  }

  /** Computes the residual of F3. */
  private static void findResiduals(
      Branches b, double jumpMean, double compensator, double years, double excessReturn) {
    Gaussians p = b.prior;
    for (int i = 0; i < p.size; i += LANES) {
      DoubleVector driftLoss =
          fromArray(SPECIES, p.v, i).mul(0.5).add(fromArray(SPECIES, p.l, i).mul(compensator));
      driftLoss
          .mul(years)
          .add(excessReturn)
          .sub(fromArray(SPECIES, b.jump, i).mul(jumpMean))
          .intoArray(b.residual, i);
    }
  }

  /** Computes F4 to F6, and leaves u' and r for the next loop. */
  private static void weighResiduals(Branches b, double variancePerJump, double years) {
    Gaussians p = b.prior;

    for (int i = 0; i < p.size; i += LANES) {
      DoubleVector residual = fromArray(SPECIES, b.residual, i);
      DoubleVector total =
          fromArray(SPECIES, p.v, i).add(fromArray(SPECIES, b.jump, i).mul(variancePerJump));
      DoubleVector inverse = broadcast(SPECIES, 1).div(fromArray(SPECIES, p.pvv, i));
      DoubleVector shape = total.mul(total).mul(inverse).add(2);
      DoubleVector scale = total.mul(shape.sub(1));
      DoubleVector halfPrecision = broadcast(SPECIES, 0.5 / years).div(scale);
      DoubleVector studentBase = residual.mul(residual).mul(halfPrecision).add(1);
      DoubleVector newTotal = scale.mul(studentBase).div(shape.sub(0.5));
      DoubleVector gammaRatioSquared = broadcast(SPECIES, 0.03125).div(shape).add(shape).sub(0.25);
      gammaRatioSquared
          .mul(halfPrecision)
          .mul(1 / Math.PI)
          .sqrt()
          .mul(fromArray(SPECIES, p.weight, i))
          .intoArray(p.weight, i);
      newTotal.mul(newTotal).div(shape.sub(1.5)).intoArray(p.pvv, i);
      newTotal.intoArray(b.newTotal, i);
      fromArray(SPECIES, p.pvl, i).mul(inverse).intoArray(b.regression, i);
      studentBase.intoArray(b.studentBase, i);
      broadcast(SPECIES, -0.5).sub(shape).intoArray(b.studentPower, i);
    }
  }

  /** Computes the mean of F6, then F7 and the share of F8. */
  private static void updateMeans(Branches b, double variancePerJump) {
    Gaussians p = b.prior;

    for (int i = 0; i < p.size; i += LANES) {
      DoubleVector v = fromArray(SPECIES, p.v, i);
      DoubleVector l = fromArray(SPECIES, p.l, i);
      DoubleVector regression = fromArray(SPECIES, b.regression, i);
      DoubleVector jumpVariance = fromArray(SPECIES, b.jump, i).mul(variancePerJump);
      DoubleVector newV = fromArray(SPECIES, b.newTotal, i).sub(jumpVariance).max(v.mul(0.5));
      DoubleVector damping = v.mul(2).div(v.add(newV));
      DoubleVector newRegression = regression.mul(damping).mul(damping);
      DoubleVector pvl = newRegression.mul(fromArray(SPECIES, p.pvv, i));
      newV.intoArray(p.v, i);
      newV.sub(v).mul(regression).mul(damping).add(l).max(l.mul(0.5)).intoArray(p.l, i);
      pvl.mul(newRegression)
          .sub(fromArray(SPECIES, p.pvl, i).mul(regression))
          .add(fromArray(SPECIES, p.pll, i))
          .intoArray(p.pll, i);
      pvl.intoArray(p.pvl, i);
      newV.div(newV.add(jumpVariance)).intoArray(b.diffusionShare, i);
    }
  }

  /** Computes F8 and F9. */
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
    double leveragePower = (law.elasticity() + 1) / 2;
    for (int i = 0; i < p.size; i += LANES) {
      DoubleVector v = fromArray(SPECIES, p.v, i);
      DoubleVector pvv = fromArray(SPECIES, p.pvv, i);
      DoubleVector inverse = broadcast(SPECIES, 1).div(v);
      DoubleVector diffusionShare = fromArray(SPECIES, b.diffusionShare, i);
      DoubleVector scale = fromArray(SPECIES, scales, i);
      DoubleVector leverageMove =
          fromArray(SPECIES, b.residual, i)
              .mul(diffusionShare)
              .mul(leverage)
              .mul(scale)
              .mul(inverse.sqrt());
      DoubleVector slope =
          broadcast(SPECIES, leveragePower)
              .sub(diffusionShare)
              .mul(leverageMove)
              .mul(inverse)
              .add(persistence);
      DoubleVector dispersion = pvv.mul(inverse).mul(inverse).min(1);
      DoubleVector shockVariance =
          scale
              .mul(scale)
              .mul(unitVariance)
              .mul(dispersion.mul(convexity).add(1))
              .mul(broadcast(SPECIES, 1).sub(diffusionShare.mul(rhoSquared)));
      v.mul(persistence).add(inflow).add(leverageMove).max(FLOOR).intoArray(p.v, i);
      DoubleVector carried = pvv.mul(slope).mul(slope);
      carried.intoArray(b.skewOfV, i);
      carried.add(shockVariance).intoArray(p.pvv, i);
      fromArray(SPECIES, p.pvl, i).mul(slope).intoArray(p.pvl, i);
    }
    findSkews(b.skewOfV, p.pvv, p.size, 1 - 2 * law.elasticity(), 3 * law.elasticity());
  }

  /** Turns the variances carried over from the day before into c of F9 or F10, in place. */
  private static void findSkews(
      double[] carried, double[] variances, int size, double onSquare, double onShare) {
    for (int i = 0; i < size; i += LANES) {
      DoubleVector share = fromArray(SPECIES, carried, i).div(fromArray(SPECIES, variances, i));
      share.mul(onSquare).add(onShare).mul(share).intoArray(carried, i);
    }
  }

  /** Computes F10. */
  @Override
  public void moveIntensity(Branches b, double[] scales, Coefficients model, double years) {
    Gaussians p = b.prior;
    Diffusion law = model.intensity();
    double persistence = law.persistence(years);
    double inflow = law.inflow(years);
    double unitVariance = law.unitVariance(years);
    double convexity = law.convexity();
    double excitation = model.excitation();
    for (int i = 0; i < p.size; i += LANES) {
      DoubleVector l = fromArray(SPECIES, p.l, i);
      DoubleVector pll = fromArray(SPECIES, p.pll, i);
      DoubleVector scale = fromArray(SPECIES, scales, i);
      DoubleVector dispersion = pll.div(l.mul(l)).min(1);
      DoubleVector shockVariance =
          scale.mul(scale).mul(unitVariance).mul(dispersion.mul(convexity).add(1));
      l.mul(persistence)
          .add(inflow)
          .add(fromArray(SPECIES, b.jump, i).mul(excitation))
          .max(FLOOR)
          .intoArray(p.l, i);
      DoubleVector carried = pll.mul(persistence * persistence);
      carried.intoArray(b.skewOfL, i);
      carried.add(shockVariance).intoArray(p.pll, i);
      fromArray(SPECIES, p.pvl, i).mul(persistence).intoArray(p.pvl, i);
    }
    findSkews(b.skewOfL, p.pll, p.size, -2 * law.elasticity(), 3 * law.elasticity());
  }

  @Override
  public void observeQuotes(Branches b, QuoteLikelihood q) {
    updateCovariances(b.prior, b.posterior, q);
    updateMeansAndWeights(b, q);
  }

  /** Computes the covariance of F13, and the determinant in its weight. */
  private static void updateCovariances(Gaussians p, Gaussians to, QuoteLikelihood q) {
    double detJ = q.determinant();
    for (int i = 0; i < p.size; i += LANES) {
      DoubleVector pvv = fromArray(SPECIES, p.pvv, i);
      DoubleVector pvl = fromArray(SPECIES, p.pvl, i);
      DoubleVector pll = fromArray(SPECIES, p.pll, i);
      DoubleVector detP = pvv.mul(pll).sub(pvl.mul(pvl));
      DoubleVector trace = pvv.mul(q.jvv).add(pvl.mul(2 * q.jvl)).add(pll.mul(q.jll));
      DoubleVector inverseDet = broadcast(SPECIES, 1).div(trace.add(detP.mul(detJ)).add(1));
      detP.mul(q.jll).add(pvv).mul(inverseDet).intoArray(to.pvv, i);
      pvl.sub(detP.mul(q.jvl)).mul(inverseDet).intoArray(to.pvl, i);
      detP.mul(q.jvv).add(pll).mul(inverseDet).intoArray(to.pll, i);
      fromArray(SPECIES, p.weight, i).mul(inverseDet.sqrt()).intoArray(to.weight, i);
    }
  }

  /** Computes the mean of F13, and the exponent in its weight. */
  private static void updateMeansAndWeights(Branches b, QuoteLikelihood q) {
    Gaussians p = b.prior;
    Gaussians to = b.posterior;
    for (int i = 0; i < p.size; i += LANES) {
      DoubleVector v = fromArray(SPECIES, p.v, i);
      DoubleVector l = fromArray(SPECIES, p.l, i);
      DoubleVector dv = v.sub(q.originV);
      DoubleVector dl = l.sub(q.originL);
      DoubleVector sv = broadcast(SPECIES, q.gv).sub(dv.mul(q.jvv).add(dl.mul(q.jvl)));
      DoubleVector sl = broadcast(SPECIES, q.gl).sub(dv.mul(q.jvl).add(dl.mul(q.jll)));
      DoubleVector pvl = fromArray(SPECIES, to.pvl, i);
      DoubleVector moveV = fromArray(SPECIES, to.pvv, i).mul(sv).add(pvl.mul(sl));
      DoubleVector moveL = pvl.mul(sv).add(fromArray(SPECIES, to.pll, i).mul(sl));
      DoubleVector twiceLogFit =
          dv.mul(sv.add(q.gv)).add(dl.mul(sl.add(q.gl))).add(moveV.mul(sv).add(moveL.mul(sl)));
      fromArray(SPECIES, b.logStudentBase, i)
          .mul(fromArray(SPECIES, b.studentPower, i))
          .add(twiceLogFit.mul(0.5))
          .intoArray(b.exponent, i);
      v.add(moveV).intoArray(to.v, i);
      l.add(moveL).intoArray(to.l, i);
    }
  }

  /** Computes F14. */
  @Override
  public void locateJump(Branches b, int first, QuoteLikelihood q, double jumpMean) {
    Gaussians p = b.posterior;
    for (int i = first; i < p.size; i += LANES) {
      DoubleVector pvl = fromArray(SPECIES, p.pvl, i);
      DoubleVector shiftV =
          broadcast(SPECIES, 1)
              .sub(fromArray(SPECIES, p.pvv, i).mul(q.jvv).add(pvl.mul(q.jvl)))
              .mul(jumpMean);
      DoubleVector shiftL =
          pvl.mul(q.jvv).add(fromArray(SPECIES, p.pll, i).mul(q.jvl)).mul(-jumpMean);
      DoubleVector score =
          broadcast(SPECIES, q.gv)
              .sub(
                  fromArray(SPECIES, p.v, i)
                      .sub(q.originV)
                      .mul(q.jvv)
                      .add(fromArray(SPECIES, p.l, i).sub(q.originL).mul(q.jvl)));
      DoubleVector precision =
          shiftV.mul(q.jvv).add(shiftL.mul(q.jvl)).mul(jumpMean).max(MIN_PRECISION);
      DoubleVector sd = broadcast(SPECIES, 1).div(precision.sqrt());
      DoubleVector truncation = broadcast(SPECIES, 1).sub(score.mul(jumpMean)).mul(sd);
      fromArray(SPECIES, p.weight, i).mul(sd).intoArray(p.weight, i);
      shiftV.mul(sd).intoArray(b.shiftV, i);
      shiftL.mul(sd).intoArray(b.shiftL, i);
      truncation.intoArray(b.truncation, i);
      truncation.mul(truncation).mul(-0.5).intoArray(b.logNormalKernel, i);
    }
  }

  /** Computes F15 for both signs of the truncation point, and then picks one in each lane. */
  @Override
  public void truncateJump(Branches b, int first) {
    Gaussians p = b.posterior;
    for (int i = first; i < p.size; i += LANES) {
      DoubleVector truncation = fromArray(SPECIES, b.truncation, i);
      DoubleVector normalKernel = fromArray(SPECIES, b.normalKernel, i);
      DoubleVector z = truncation.abs();
      DoubleVector numerator =
          z.fma(broadcast(SPECIES, N4), broadcast(SPECIES, N3))
              .fma(z, broadcast(SPECIES, N2))
              .fma(z, broadcast(SPECIES, N1))
              .fma(z, broadcast(SPECIES, N0));
      DoubleVector denominator =
          z.add(D4)
              .fma(z, broadcast(SPECIES, D3))
              .fma(z, broadcast(SPECIES, D2))
              .fma(z, broadcast(SPECIES, D1))
              .fma(z, broadcast(SPECIES, D0));
      DoubleVector remainder = numerator.div(denominator);
      DoubleVector tailMean = broadcast(SPECIES, 1).div(z.add(remainder));
      DoubleVector tailMass = broadcast(SPECIES, 1).div(z.add(tailMean));
      DoubleVector negativeMass = broadcast(SPECIES, SQRT_TWO_PI).sub(normalKernel.mul(tailMass));
      DoubleVector hazard = normalKernel.div(negativeMass);
      DoubleVector negativeMean = hazard.add(z);
      VectorMask<Double> isNegative = truncation.lt(0);
      DoubleVector exponent = fromArray(SPECIES, b.exponent, i);
      exponent
          .blend(exponent.sub(fromArray(SPECIES, b.logNormalKernel, i)), isNegative)
          .intoArray(b.exponent, i);
      tailMass
          .blend(negativeMass, isNegative)
          .mul(fromArray(SPECIES, p.weight, i))
          .intoArray(p.weight, i);
      tailMean.blend(negativeMean, isNegative).intoArray(b.sizeMean, i);
      remainder
          .sub(tailMean)
          .mul(tailMean)
          .blend(broadcast(SPECIES, 1).sub(negativeMean.mul(hazard)), isNegative)
          .intoArray(b.sizeVariance, i);
    }
  }

  /** Computes F16, and the nodes' spacing of F19. */
  @Override
  public void addJump(Branches b, int first) {
    Gaussians p = b.posterior;
    for (int i = first; i < p.size; i += LANES) {
      DoubleVector shiftV = fromArray(SPECIES, b.shiftV, i);
      DoubleVector shiftL = fromArray(SPECIES, b.shiftL, i);
      DoubleVector mean = fromArray(SPECIES, b.sizeMean, i);
      DoubleVector variance = fromArray(SPECIES, b.sizeVariance, i);
      shiftV.mul(mean).add(fromArray(SPECIES, p.v, i)).intoArray(p.v, i);
      shiftL.mul(mean).add(fromArray(SPECIES, p.l, i)).intoArray(p.l, i);
      shiftV.mul(shiftV).mul(variance).add(fromArray(SPECIES, p.pvv, i)).intoArray(p.pvv, i);
      shiftV.mul(shiftL).mul(variance).add(fromArray(SPECIES, p.pvl, i)).intoArray(p.pvl, i);
      shiftL.mul(shiftL).mul(variance).add(fromArray(SPECIES, p.pll, i)).intoArray(p.pll, i);
      DoubleVector spacing = variance.div(mean);
      shiftV.mul(spacing).intoArray(b.nodeSpacingV, i);
      shiftL.mul(spacing).intoArray(b.nodeSpacingL, i);
    }
  }

  @Override
  public void locateSkew(Branches b, QuoteLikelihood q, double[] columnV, double[] columnL) {
    Gaussians p = b.posterior;
    for (int i = 0; i < p.size; i += LANES) {
      DoubleVector alongV = fromArray(SPECIES, columnV, i);
      DoubleVector alongL = fromArray(SPECIES, columnL, i);
      DoubleVector pullV = alongV.mul(q.jvv).add(alongL.mul(q.jvl));
      DoubleVector pullL = alongV.mul(q.jvl).add(alongL.mul(q.jll));
      DoubleVector dv = fromArray(SPECIES, p.v, i).sub(q.originV);
      DoubleVector dl = fromArray(SPECIES, p.l, i).sub(q.originL);
      DoubleVector atOrigin = alongV.mul(q.gv).add(alongL.mul(q.gl));
      atOrigin.sub(dv.mul(pullV).add(dl.mul(pullL))).intoArray(b.skewScore, i);
      DoubleVector pvl = fromArray(SPECIES, p.pvl, i);
      DoubleVector responseV =
          alongV.sub(fromArray(SPECIES, p.pvv, i).mul(pullV).add(pvl.mul(pullL)));
      DoubleVector responseL =
          alongL.sub(pvl.mul(pullV).add(fromArray(SPECIES, p.pll, i).mul(pullL)));
      responseV.intoArray(b.responseV, i);
      responseL.intoArray(b.responseL, i);
      responseV.mul(pullV).add(responseL.mul(pullL)).intoArray(b.skewInformation, i);
    }
  }

  /** Computes the weight of F17, and leaves the multiples of D and D D' for the next loop. */
  @Override
  public void addSkew(Branches b, double[] means, double[] variances, double[] skews) {
    for (int i = 0; i < b.posterior.size; i += LANES) {
      DoubleVector score = fromArray(SPECIES, b.skewScore, i);
      DoubleVector information = fromArray(SPECIES, b.skewInformation, i);
      DoubleVector variance = fromArray(SPECIES, variances, i);
      DoubleVector skew = fromArray(SPECIES, skews, i);
      DoubleVector damping = score.abs().mul(1.0 / 3).add(variance.sqrt().mul(0.5));
      DoubleVector level = damping.mul(skew).add(fromArray(SPECIES, means, i));
      DoubleVector inverse = broadcast(SPECIES, 1).div(variance.mul(level));
      DoubleVector cumulant = inverse.mul(skew);
      DoubleVector square = score.mul(score);
      DoubleVector tilt = score.mul(skew);
      DoubleVector cubic = tilt.mul(1.0 / 6).min(level.mul(0.25)).mul(square);
      DoubleVector gain = cubic.sub(tilt.mul(information).mul(0.5)).mul(inverse);
      gain.add(fromArray(SPECIES, b.exponent, i)).intoArray(b.exponent, i);
      square.sub(information).mul(cumulant).mul(0.5).intoArray(b.skewShift, i);
      tilt.max(level.mul(-0.5)).mul(inverse).intoArray(b.skewGrowth, i);
    }
    addSkewedMoments(b);
  }

  /** Computes the mean and covariance of F17. */
  private static void addSkewedMoments(Branches b) {
    Gaussians p = b.posterior;
    for (int i = 0; i < p.size; i += LANES) {
      DoubleVector responseV = fromArray(SPECIES, b.responseV, i);
      DoubleVector responseL = fromArray(SPECIES, b.responseL, i);
      DoubleVector shift = fromArray(SPECIES, b.skewShift, i);
      DoubleVector growth = fromArray(SPECIES, b.skewGrowth, i);
      responseV.mul(shift).add(fromArray(SPECIES, p.v, i)).intoArray(p.v, i);
      responseL.mul(shift).add(fromArray(SPECIES, p.l, i)).intoArray(p.l, i);
      responseV.mul(responseV).mul(growth).add(fromArray(SPECIES, p.pvv, i)).intoArray(p.pvv, i);
      responseV.mul(responseL).mul(growth).add(fromArray(SPECIES, p.pvl, i)).intoArray(p.pvl, i);
      responseL.mul(responseL).mul(growth).add(fromArray(SPECIES, p.pll, i)).intoArray(p.pll, i);
    }
  }

  @Override
  public void exp(double[] from, double offset, double[] to, int start, int end) {
    VectorMath.exp(from, offset, to, start, end);
  }

  @Override
  public void log(double[] from, double[] to, int end) {
    VectorMath.log(from, to, 0, end);
  }
}
