package io.vrpmon.internal.model.inference.families.fulopli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.fulopli.Coefficients;
import io.vrpmon.internal.kernels.fulopli.Coefficients.Diffusion;
import io.vrpmon.internal.kernels.fulopli.MixtureFilter;
import io.vrpmon.internal.kernels.fulopli.Quotes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Equations F1 to F18 as {@code docs/models/fulop-li-filter.md} prints them, in its symbols and
 * with a library's matrices and special functions. The kernel must give the same session.
 */
class WrittenEquationsTest {
  private static final double DT = 1.0 / 252;
  private static final Diffusion V = new Diffusion(4.8, 0.011, 2.6, 1.9);
  private static final Diffusion L = new Diffusion(1.2, 0.55, 0.4, 2.2);
  private static final Coefficients MODEL =
      new Coefficients(0.04, -0.015, 0.01, -0.8, 0.012, 1.1, V, L, 0.06);

  /** The loadings A, B and C of a short and a long contract. */
  private static final double[][] CONTRACTS = {{0.002, 0.83, 0.0008}, {0.009, 0.21, 0.002}};

  private static final double[] PARTICLE = {1, 0.03, 4, 2e-5, -1e-3, 0.5};
  private static final RealMatrix IDENTITY = MatrixUtils.createRealIdentityMatrix(2);

  private record Branch(double w, RealVector m, RealMatrix p) {}

  /** A branch before the quotes, with the c of F9 and F10. */
  private record Prediction(Branch branch, double[] c) {}

  private record Quadratic(RealVector x0, double q0, RealVector g, RealMatrix j) {
    RealVector slopeAt(RealVector x) {
      return g.subtract(j.operate(x.subtract(x0)));
    }
  }

  /** The sessions are a quiet one, a fall, a crash that doubles the short rate, and a rally. */
  @ParameterizedTest
  @CsvSource({"0.001,0.030,0.0235", "-0.025,0.045,0.029", "-0.06,0.075,0.038", "0.02,0.022,0.021"})
  void theKernelComputesWhatItsPageSays(double logReturn, double shortRate, double longRate) {
    double[] rates = {shortRate, longRate};
    Prediction withoutJump = predicted(0, logReturn);
    Prediction withJump = predicted(1, logReturn);
    Branch calm = withoutJump.branch;
    double[] t = rates.clone();
    for (int step = 0; step < 8; step++) {
      if (!moved(t, updated(calm, quadratic(rates, t, calm)).m)) {
        break;
      }
    }
    List<Branch> branches;
    int passes = 0;
    do {
      Quadratic q = quadratic(rates, t, calm);
      branches =
          List.of(
              skewed(withoutJump, updated(calm, q), q),
              skewed(withJump, withVarianceJump(updated(withJump.branch, q), q), q));
    } while (++passes < 6 && moved(t, merged(branches).m));
    Branch written = merged(branches);

    // With room for so many particles, the reduction keeps the mixture's mean and covariance.
    MixtureFilter filter = new MixtureFilter(MODEL, 1024, 5);
    filter.setParticles(PARTICLE);
    Quotes quotes = new Quotes();
    for (int j = 0; j < rates.length; j++) {
      quotes.add(rates[j], CONTRACTS[j][0], CONTRACTS[j][1], CONTRACTS[j][2]);
    }
    // The tolerances cover the kernel's series for the ratio of gamma functions.
    assertThat(filter.weigh(DT, logReturn, quotes)).isCloseTo(Math.log(written.w), within(1e-5));
    assertThat(filter.jumpProbability())
        .isCloseTo(branches.get(1).w / written.w, withinPercentage(1e-3));
    filter.reduce(1);
    double[] rows = filter.particles();
    Branch found =
        merged(
            IntStream.range(0, rows.length / MixtureFilter.MOMENTS)
                .mapToObj(i -> branchAt(rows, i * MixtureFilter.MOMENTS))
                .toList());
    for (int i = 0; i < 2; i++) {
      assertThat(found.m.getEntry(i)).isCloseTo(written.m.getEntry(i), withinPercentage(1e-3));
      for (int j = 0; j <= i; j++) {
        assertThat(found.p.getEntry(i, j))
            .isCloseTo(written.p.getEntry(i, j), withinPercentage(1e-2));
      }
    }
  }

  /** F1 to F10. */
  private static Prediction predicted(int n, double logReturn) {
    double pvv = PARTICLE[3];
    double pvl = PARTICLE[4];
    double pll = PARTICLE[5];
    double p = n == 1 ? PARTICLE[2] * DT : 1 - PARTICLE[2] * DT;
    double s = (2 * n - 1) * DT / p;
    double v = PARTICLE[1] + pvl * s;
    double l = PARTICLE[2] + pll * s;

    double k = Math.expm1(MODEL.returnJumpMean() + Math.pow(MODEL.returnJumpSd(), 2) / 2);
    double e = logReturn - (MODEL.drift() - v / 2 - k * l) * DT - n * MODEL.returnJumpMean();
    double c = n * Math.pow(MODEL.returnJumpSd(), 2) / DT;
    double a = Math.pow(v + c, 2) / pvv + 2;
    double b = (v + c) * (a - 1);
    double z = 1 + e * e / (2 * b * DT);
    double gammas = Math.exp(Gamma.logGamma(a + 0.5) - Gamma.logGamma(a));
    double w = p * Math.pow(z, -(a + 0.5)) * gammas / Math.sqrt(2 * Math.PI * b * DT);
    double u = b * z / (a - 0.5);
    double r = pvl / pvv;
    double h = 2 * v / (v + u - c);
    l += r * h * (u - c - v);
    v = u - c;
    pvv = u * u / (a - 1.5);
    pll += -r * pvl + Math.pow(r * h * h, 2) * pvv;
    pvl = r * h * h * pvv;

    double rho = MODEL.correlation();
    double f = v / (v + c);
    double d = rho * V.volatility() * Math.pow(v, (V.elasticity() - 1) / 2) * f * e;
    double slopeV = 1 - V.meanReversion() * DT + ((V.elasticity() + 1) / 2 - f) * d / v;
    double slopeL = 1 - L.meanReversion() * DT;
    double[] row = {
      w,
      v + V.meanReversion() * (V.level() - v) * DT + d,
      l + L.meanReversion() * (L.level() - l) * DT + n * MODEL.excitation(),
      slopeV * slopeV * pvv + shockVariance(V, v, pvv) * (1 - rho * rho * f),
      slopeV * slopeL * pvl,
      slopeL * slopeL * pll + shockVariance(L, l, pll)
    };
    double[] skews = {
      skew(slopeV * slopeV * pvv / row[3], V.elasticity(), 1),
      skew(slopeL * slopeL * pll / row[5], L.elasticity(), 0)
    };
    return new Prediction(branchAt(row, 0), skews);
  }

  private static double skew(double share, double xi, double fromQuotes) {
    return 3 * xi * share * (1 - share) + (xi + fromQuotes) * share * share;
  }

  private static double shockVariance(Diffusion law, double mean, double variance) {
    double xi = law.elasticity();
    double power = Math.pow(mean, xi) * (1 + xi * (xi - 1) * variance / (mean * mean) / 2);
    return law.volatility() * law.volatility() * DT * power;
  }

  /** F11 and F12. */
  private static Quadratic quadratic(double[] y, double[] t, Branch reference) {
    double variance = Math.pow(MODEL.measurementSd(), 2);
    List<RealVector> slopes = new ArrayList<>();
    RealMatrix information = MatrixUtils.createRealMatrix(2, 2);
    for (int j = 0; j < y.length; j++) {
      slopes.add(vector(CONTRACTS[j][1], CONTRACTS[j][2]).mapDivide(t[j]));
      information = information.add(slopes.get(j).mapDivide(variance).outerProduct(slopes.get(j)));
    }
    RealMatrix posterior = MatrixUtils.inverse(MatrixUtils.inverse(reference.p).add(information));
    double q0 = -y.length * Math.log(2 * Math.PI * variance) / 2;
    RealVector g = vector(0, 0);
    for (int j = 0; j < y.length; j++) {
      RealVector h = slopes.get(j);
      double spread = h.dotProduct(posterior.operate(h));
      double err = Math.log(y[j] / t[j]) - (rate(j, reference.m) / t[j] - 1) + 1.5 * spread;
      q0 -= (err * err - 2 * spread * Math.log(y[j] / t[j])) / variance / 2;
      g = g.add(h.mapMultiply(err / variance));
    }
    return new Quadratic(reference.m, q0, g, information);
  }

  /** F13. */
  private static Branch updated(Branch b, Quadratic q) {
    RealVector s = q.slopeAt(b.m);
    RealMatrix p = MatrixUtils.inverse(MatrixUtils.inverse(b.p).add(q.j));
    RealVector offset = b.m.subtract(q.x0);
    double atMean = q.q0 + q.g.dotProduct(offset) - offset.dotProduct(q.j.operate(offset)) / 2;
    double determinant = new LUDecomposition(IDENTITY.add(b.p.multiply(q.j))).getDeterminant();
    double w = b.w * Math.exp(atMean + s.dotProduct(p.operate(s)) / 2) / Math.sqrt(determinant);
    return new Branch(w, b.m.add(p.operate(s)), p);
  }

  /** F14 to F16. */
  private static Branch withVarianceJump(Branch b, Quadratic q) {
    double mu = MODEL.varianceJumpMean();
    RealVector d = IDENTITY.subtract(b.p.multiply(q.j)).operate(vector(mu, 0));
    double t = mu * q.j.operate(d).getEntry(0);
    double z0 = (1 - mu * q.slopeAt(b.m).getEntry(0)) / Math.sqrt(t);
    double haz = Math.exp(-z0 * z0 / 2) * Math.sqrt(2 / Math.PI) / Erf.erfc(z0 / Math.sqrt(2));
    double mean = haz - z0;
    return new Branch(
        b.w / (haz * Math.sqrt(t)),
        b.m.add(d.mapMultiply(mean / Math.sqrt(t))),
        b.p.add(d.outerProduct(d).scalarMultiply((1 - haz * mean) / t)));
  }

  /** F17, for V and then for lambda. */
  private static Branch skewed(Prediction prediction, Branch after, Quadratic q) {
    Branch before = prediction.branch;
    Branch b = after;
    for (int x = 0; x < 2; x++) {
      double c = prediction.c[x];
      double p = before.p.getEntry(x, x);
      RealVector u = before.p.getColumnVector(x);
      RealVector d = IDENTITY.subtract(b.p.multiply(q.j)).operate(u);
      double s = u.dotProduct(q.slopeAt(b.m));
      double j = u.dotProduct(q.j.operate(d));
      double k = c / (p * (before.m.getEntry(x) + c * (Math.abs(s) / 3 + Math.sqrt(p) / 2)));
      b =
          new Branch(
              b.w * Math.exp(Math.min(k * s / 6, 0.25 / p) * s * s - k * s * j / 2),
              b.m.add(d.mapMultiply(k * (s * s - j) / 2)),
              b.p.add(d.outerProduct(d).scalarMultiply(Math.max(k * s, -0.5 / p))));
    }
    return b;
  }

  private static boolean moved(double[] t, RealVector x) {
    boolean far =
        IntStream.range(0, t.length).anyMatch(j -> Math.abs(rate(j, x) / t[j] - 1) > 0.02);
    for (int j = 0; far && j < t.length; j++) {
      t[j] = rate(j, x);
    }
    return far;
  }

  private static Branch merged(List<Branch> parts) {
    double w = parts.stream().mapToDouble(Branch::w).sum();
    RealVector m = vector(0, 0);
    RealMatrix squares = MatrixUtils.createRealMatrix(2, 2);
    for (Branch part : parts) {
      m = m.add(part.m.mapMultiply(part.w / w));
      squares = squares.add(part.p.add(part.m.outerProduct(part.m)).scalarMultiply(part.w / w));
    }
    return new Branch(w, m, squares.subtract(m.outerProduct(m)));
  }

  private static double rate(int j, RealVector x) {
    return CONTRACTS[j][0] + vector(CONTRACTS[j][1], CONTRACTS[j][2]).dotProduct(x);
  }

  private static Branch branchAt(double[] rows, int at) {
    double[][] p = {{rows[at + 3], rows[at + 4]}, {rows[at + 4], rows[at + 5]}};
    return new Branch(
        rows[at], vector(rows[at + 1], rows[at + 2]), MatrixUtils.createRealMatrix(p));
  }

  private static RealVector vector(double v, double l) {
    return MatrixUtils.createRealVector(new double[] {v, l});
  }
}
