package io.vrpmon.internal.replay.backtest.risk;

import io.vrpmon.internal.replay.report.Cells;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * A rival forecast of the next month's variance: implied variance times the exponential of a
 * regression on exponential averages, fitted by QLIKE on the test days of the other markets. Those
 * are of the same years, which flatters it a little.
 */
public final class PooledRegression {
  public static final String NAME = "pooled-regression";

  private static final int ITERATIONS = 60;
  private static final double STEP = 0.5;

  /** One crash would otherwise throw an early step far off. */
  private static final double MAX_ERROR_RATIO = 30;

  private static final int MIN_ROWS = 250;
  private static final double LEVEL_HALF_LIFE = 500;
  private static final double MIN_LEVEL = 0.2;
  private static final double MAX_LEVEL = 3;
  private static final List<Integer> SQUARE_HALF_LIVES = List.of(3, 15, 60);
  private static final List<Integer> IMPLIED_HALF_LIVES = List.of(2, 10, 60, 500);
  private static final List<Integer> MOVE_HALF_LIVES = List.of(1, 8);

  private final List<MarketDay> days = new ArrayList<>();
  private final List<double[]> regressors = new ArrayList<>();

  /** One market's part: its test days that have every regressor and an outcome. */
  public PooledRegression(List<MarketDay> history, LocalDate testFrom) {
    List<MarketDay> known =
        history.stream().filter(day -> !Double.isNaN(day.logReturn() + day.implied())).toList();
    List<double[]> columns = columns(known);
    for (int i = 0; i < known.size(); i++) {
      int day = i;
      double[] row = columns.stream().mapToDouble(column -> column[day]).toArray();
      if (!known.get(i).date().isBefore(testFrom)
          && Double.isFinite(known.get(i).outcome() + DoubleStream.of(row).sum())) {
        days.add(known.get(i));
        regressors.add(row);
      }
    }
  }

  /** This market's forecasts, fitted on the others; empty if they have too few days. */
  public List<ScoredDay> fittedOn(List<PooledRegression> others) {
    double[][] rows =
        others.stream().flatMap(other -> other.regressors.stream()).toArray(double[][]::new);
    if (rows.length < MIN_ROWS) {
      return List.of();
    }
    double[] ratios =
        others.stream()
            .flatMap(other -> other.days.stream())
            .mapToDouble(day -> day.outcome() / day.implied())
            .toArray();
    RealVector slopes = fit(new Array2DRowRealMatrix(rows, false), ratios);
    return IntStream.range(0, days.size())
        .mapToObj(
            i ->
                ScoredDay.expecting(
                    days.get(i),
                    days.get(i).implied()
                        * StrictMath.exp(
                            slopes.dotProduct(new ArrayRealVector(regressors.get(i))))))
        .toList();
  }

  /** Fisher scoring of a gamma regression with a log link, whose deviance is QLIKE. */
  private static RealVector fit(RealMatrix design, double[] ratios) {
    RealMatrix transposed = design.transpose();
    DecompositionSolver leastSquares =
        new SingularValueDecomposition(transposed.multiply(design)).getSolver();
    RealVector slopes = new ArrayRealVector(design.getColumnDimension());
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      double[] fitted = design.operate(slopes.toArray());
      double[] errors = new double[ratios.length];
      Arrays.setAll(
          errors, i -> Math.min(ratios[i] / StrictMath.exp(fitted[i]), MAX_ERROR_RATIO) - 1);
      RealVector gradient = new ArrayRealVector(transposed.operate(errors), false);
      slopes = slopes.add(leastSquares.solve(gradient).mapMultiply(STEP));
    }
    return slopes;
  }

  private static List<double[]> columns(List<MarketDay> days) {
    double[] implied = Cells.column(days, MarketDay::implied);
    double[] moves = Cells.column(days, MarketDay::move);
    double[] squares = Cells.column(days, MarketDay::square);
    UnaryOperator<double[]> relative =
        averages ->
            IntStream.range(0, implied.length)
                .mapToDouble(i -> StrictMath.log(averages[i] / implied[i]))
                .toArray();
    double[] squaredMoves = new double[squares.length];
    Arrays.setAll(squaredMoves, i -> i == 0 ? Double.NaN : squares[i] / implied[i - 1]);
    List<double[]> columns = new ArrayList<>();
    columns.add(Cells.column(days, day -> 1));
    columns.add(
        DoubleStream.of(ExponentialAverage.of(squaredMoves, LEVEL_HALF_LIFE))
            .map(level -> StrictMath.log(Math.min(MAX_LEVEL, Math.max(MIN_LEVEL, level))))
            .toArray());
    SQUARE_HALF_LIVES.forEach(
        age -> columns.add(relative.apply(ExponentialAverage.of(squares, age))));
    IMPLIED_HALF_LIVES.forEach(
        age -> columns.add(relative.apply(ExponentialAverage.of(implied, age))));
    MOVE_HALF_LIVES.forEach(age -> columns.add(ExponentialAverage.of(moves, age)));
    return columns;
  }
}
