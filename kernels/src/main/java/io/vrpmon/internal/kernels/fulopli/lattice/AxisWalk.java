package io.vrpmon.internal.kernels.fulopli.lattice;

import java.util.function.DoubleUnaryOperator;

/**
 * Walks along one axis of the lattice. Knots lie one spacing apart, and a cubic B-spline x(s) joins
 * them. The points are x(k + shift) for whole k, and a point's width is the derivative there.
 *
 * <p>For a uniform shift, the sum of width times f(point) is an unbiased estimate of f's integral.
 * It is also the trapezoid rule, whose error on a normal density is 2 exp(-2 pi^2 (sd /
 * spacing)^2).
 */
final class AxisWalk {
  private final DoubleUnaryOperator spacing;
  private final double direction;
  private final double shift;
  private final double[] knots = new double[4];

  /**
   * Starts at the first point beyond the origin. The two directions give one lattice.
   *
   * @param direction 1 to walk up, or -1 to walk down
   */
  AxisWalk(DoubleUnaryOperator spacing, double origin, int direction, double shift) {
    this.spacing = spacing;
    this.direction = direction;
    this.shift = direction > 0 ? shift : 1 - shift;
    knots[0] = neighbour(origin, -direction);
    knots[1] = origin;
    knots[2] = neighbour(origin, direction);
    knots[3] = neighbour(knots[2], direction);
  }

  void advance() {
    System.arraycopy(knots, 1, knots, 0, 3);
    knots[3] = neighbour(knots[2], direction);
  }

  double point() {
    double u = shift;
    double rest = 1 - u;
    return (rest * rest * rest * knots[0]
            + (4 - 3 * u * u * (1 + rest)) * knots[1]
            + (4 - 3 * rest * rest * (1 + u)) * knots[2]
            + u * u * u * knots[3])
        / 6;
  }

  double width() {
    double u = shift;
    double rest = 1 - u;
    return direction
        * (rest * rest / 2 * (knots[1] - knots[0])
            + (0.5 + u * rest) * (knots[2] - knots[1])
            + u * u / 2 * (knots[3] - knots[2]));
  }

  /** The spacing is taken halfway, so that the two directions meet smoothly. */
  private double neighbour(double knot, double sign) {
    return knot + sign * spacing.applyAsDouble(knot + sign * spacing.applyAsDouble(knot) / 2);
  }
}
