package io.vrpmon.internal.model.market.events;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.hipparchus.analysis.interpolation.SplineInterpolator;

/**
 * Par yields by maturity, read as in Cboe's volatility index mathematics methodology: a natural
 * cubic spline that is held between the yields on either side.
 *
 * @param points in rising order of maturity; none if only a flat rate is known
 */
public record RateCurve(List<Point> points) {
  public static final RateCurve NONE = new RateCurve(List.of());
  public static final int MAX_POINTS = 64;
  public static final int MAX_DAYS = 36_500;

  /**
   * One maturity.
   *
   * @param parYield an annual decimal, compounded twice a year as the US Treasury's are
   */
  public record Point(double days, double parYield) {}

  public RateCurve {
    points = points.stream().sorted(Comparator.comparingDouble(Point::days)).toList();
  }

  public static RateCurve restore(StateReader in) {
    return new RateCurve(in.readList(from -> new Point(from.readDouble(), from.readDouble())));
  }

  public void save(StateWriter out) {
    out.writeList(points, (point, to) -> to.writeDouble(point.days).writeDouble(point.parYield));
  }

  /** Refuses a curve that cannot be true. */
  public void check() {
    Checks.between(points.size(), 0, MAX_POINTS, "the number of yields");
    for (Point point : points) {
      Checks.between(point.days, 1, MAX_DAYS, "a yield's days");
      Checks.between(point.parYield, -0.2, 1, "a yield, an annual decimal,");
    }
    if (points.stream().mapToDouble(Point::days).distinct().count() < points.size()) {
      throw new InvalidInputException("two yields have the same days");
    }
  }

  /** The continuously compounded rate to a maturity in calendar days. There must be a point. */
  public double rate(double days) {
    return 2 * StrictMath.log1p(parYield(days) / 2);
  }

  private double parYield(double days) {
    int next = (int) points.stream().filter(point -> point.days <= days).count();
    if (next == points.size() || points.size() == 1) {
      return points.get(points.size() - 1).parYield;
    }
    int piece = Math.max(next - 1, 0);
    Point left = points.get(piece);
    // Before the first maturity the bounds are the lines back from the next higher and lower
    // yields.
    double one = next > 0 ? left.parYield : towards(point -> point.parYield >= left.parYield, days);
    double other =
        next > 0
            ? points.get(next).parYield
            : towards(point -> point.parYield <= left.parYield, days);
    return Math.max(Math.min(one, other), Math.min(Math.max(one, other), spline(piece, days)));
  }

  private double spline(int piece, double days) {
    if (points.size() == 2) {
      return towards(point -> true, days);
    }
    return new SplineInterpolator()
        .interpolate(
            points.stream().mapToDouble(Point::days).toArray(),
            points.stream().mapToDouble(Point::parYield).toArray())
        .getPolynomials()[piece]
        .value(days - points.get(piece).days);
  }

  /** The line from the first point to the next that passes the test, or a flat one if none does. */
  private double towards(Predicate<Point> test, double days) {
    Point first = points.get(0);
    double slope =
        points.stream()
            .skip(1)
            .filter(test)
            .findFirst()
            .map(point -> (point.parYield - first.parYield) / (point.days - first.days))
            .orElse(0.0);
    return first.parYield + slope * (days - first.days);
  }
}
