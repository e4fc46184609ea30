package io.vrpmon.internal.model.inference.families.dufays;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.pricing.FourierPricer;
import io.vrpmon.internal.model.inference.pricing.JumpDiffusion;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Option prices under one law, tabulated over variance, maturity and strike. A history's panels
 * then share a few Fourier integrals, where the quantile method takes some for every expiry of
 * every session.
 *
 * <p>The table holds a call over the forward and sqrt(T). Its axes are (V + OFFSET)^(1/4), T^(1/4)
 * and asinh(ln(K / F) / (sqrt(T) WIDTH)), along each of which that ratio bends about evenly.
 */
final class PriceTable {
  /** As a share of the forward. It is well under the error of interpolating. */
  private static final double TOLERANCE = 1e-7;

  private static final double OFFSET = 0.001;
  private static final double VARIANCE_STEP = 0.025;

  /** Variances are priced this many at a time, as the filter reaches them. */
  private static final int BLOCK = 20;

  /** A panel's mean squared error is interpolated through this many variances. */
  private static final int STENCIL = 6;

  private static final double[] STENCIL_DIVISORS = {-120, 24, -12, 12, -24, 120};

  /** Strikes are densest within about this much volatility of the money. */
  private static final double WIDTH = 0.08;

  private static final Axis MATURITIES =
      new Axis(fourthRoot(4.5 / Units.DAYS_PER_YEAR), fourthRoot(370 / Units.DAYS_PER_YEAR), 10);
  private static final Axis STRIKES = new Axis(asinh(-4 / WIDTH), asinh(2 / WIDTH), 80);

  /** Evenly spaced nodes, with cubic interpolation between them. */
  private record Axis(double first, double last, int count) {
    double node(int index) {
      return first + (last - first) * index / (count - 1);
    }

    boolean covers(double x) {
      return x >= first && x <= last;
    }

    /** Writes the weights of four nodes from an offset on, and returns the first node's index. */
    int weigh(double x, double[] weights, int offset) {
      double position = (x - first) / (last - first) * (count - 1);
      int index = Math.max(0, Math.min((int) position - 1, count - 4));
      double t = position - index;
      weights[offset] = -(t - 1) * (t - 2) * (t - 3) / 6;
      weights[offset + 1] = t * (t - 2) * (t - 3) / 2;
      weights[offset + 2] = -t * (t - 1) * (t - 3) / 2;
      weights[offset + 3] = t * (t - 1) * (t - 2) / 6;
      return index;
    }
  }

  private final JumpDiffusion law;
  private final double errorVariance;

  /** For each variance priced so far, the prices by maturity and then strike. */
  private final List<double[]> surfaces = new ArrayList<>();

  PriceTable(JumpDiffusion law, double optionError) {
    this.law = law;
    errorVariance = optionError * optionError;
  }

  /** A panel's log density as a function of the variance: the same as {@link OptionLikelihood}. */
  DoubleUnaryOperator of(List<OptionPrice> panel) {
    return new PanelErrors(panel);
  }

  private double[] surface(int node) {
    while (surfaces.size() <= node) {
      int first = surfaces.size();
      double[] variances =
          IntStream.range(first, first + BLOCK).mapToDouble(PriceTable::variance).toArray();
      double[][] block = new double[BLOCK][MATURITIES.count * STRIKES.count];
      for (int m = 0; m < MATURITIES.count; m++) {
        tabulate(m, variances, block);
      }
      surfaces.addAll(List.of(block));
    }
    return surfaces.get(node);
  }

  private void tabulate(int maturity, double[] variances, double[][] block) {
    double root = MATURITIES.node(maturity) * MATURITIES.node(maturity);
    double[] moneyness = new double[STRIKES.count];
    for (int k = 0; k < moneyness.length; k++) {
      double stretch = PortableMath.exp(STRIKES.node(k));
      moneyness[k] = PortableMath.exp(root * WIDTH * (stretch - 1 / stretch) / 2);
    }
    double[][] calls = new FourierPricer(law, root * root, TOLERANCE).calls(variances, moneyness);
    for (int v = 0; v < variances.length; v++) {
      for (int k = 0; k < moneyness.length; k++) {
        block[v][maturity * STRIKES.count + k] = calls[v][k] / root;
      }
    }
  }

  private static double variance(int node) {
    double root = fourthRoot(OFFSET) + node * VARIANCE_STEP;
    return Math.max(0, root * root * root * root - OFFSET);
  }

  private static double fourthRoot(double x) {
    return Math.sqrt(Math.sqrt(x));
  }

  private static double asinh(double x) {
    return Math.copySign(PortableMath.log(Math.abs(x) + Math.sqrt(x * x + 1)), x);
  }

  /** One panel's mean squared error, worked out at a tabulated variance when first needed. */
  private final class PanelErrors implements DoubleUnaryOperator {
    /** Each option has four weights for its maturity and then four for its strike. */
    private static final int WEIGHTS = 8;

    private final double peak = StandardNormal.logDensity(0, errorVariance);
    private final List<OptionPrice> offTable = new ArrayList<>();
    private final int[] corners;
    private final double[] weights;
    private final double[] quoted;
    private int onTable;
    private double[] meanSquares = {};

    PanelErrors(List<OptionPrice> panel) {
      corners = new int[panel.size()];
      weights = new double[WEIGHTS * panel.size()];
      quoted = new double[panel.size()];
      panel.forEach(this::place);
    }

    private void place(OptionPrice option) {
      double root = Math.sqrt(option.years());
      double maturity = Math.sqrt(root);
      double strike = asinh(PortableMath.log(option.strike() / option.forward()) / (root * WIDTH));
      if (!MATURITIES.covers(maturity) || !STRIKES.covers(strike)) {
        offTable.add(option);
        return;
      }
      int at = WEIGHTS * onTable;
      corners[onTable] =
          MATURITIES.weigh(maturity, weights, at) * STRIKES.count
              + STRIKES.weigh(strike, weights, at + 4);
      for (int m = 0; m < 4; m++) {
        weights[at + m] *= OptionLikelihood.INDEX_LEVEL * option.discount() * root;
      }
      quoted[onTable++] = OptionLikelihood.INDEX_LEVEL * option.call() / option.forward();
    }

    @Override
    public double applyAsDouble(double variance) {
      double position = (fourthRoot(variance + OFFSET) - fourthRoot(OFFSET)) / VARIANCE_STEP;
      int first = Math.max(0, (int) position - STENCIL / 2 + 1);
      // This is Lagrange's polynomial, with the products built up one node at a time.
      double sum = 0;
      double product = 1;
      for (int i = 0; i < STENCIL; i++) {
        double gap = position - first - i;
        sum = sum * gap + product * meanSquare(first + i) / STENCIL_DIVISORS[i];
        product *= gap;
      }
      return peak - sum / (2 * errorVariance);
    }

    private double meanSquare(int node) {
      if (node >= meanSquares.length) {
        meanSquares = Arrays.copyOf(meanSquares, node + BLOCK);
      }
      if (meanSquares[node] == 0) {
        meanSquares[node] = (squaresOnTable(node) + squaresOffTable(node)) / quoted.length;
      }
      return meanSquares[node];
    }

    private double squaresOnTable(int node) {
      double[] prices = surface(node);
      double squares = 0;
      for (int option = 0; option < onTable; option++) {
        int at = WEIGHTS * option;
        double error = -quoted[option];
        for (int m = 0; m < 4; m++) {
          int k = corners[option] + m * STRIKES.count;
          double low = Math.fma(weights[at + 4], prices[k], weights[at + 5] * prices[k + 1]);
          double high = Math.fma(weights[at + 6], prices[k + 2], weights[at + 7] * prices[k + 3]);
          error = Math.fma(weights[at + m], low + high, error);
        }
        squares += error * error;
      }
      return squares;
    }

    private double squaresOffTable(int node) {
      return offTable.isEmpty()
          ? 0
          : Arrays.stream(
                  OptionLikelihood.pricingErrors(law, offTable, new double[] {variance(node)}))
              .mapToDouble(error -> error[0] * error[0])
              .sum();
    }
  }
}
