package io.vrpmon;

/** A figure over time, with the ends of its 90% credible interval. Immutable. */
public final class BandSeries {
  private final double[] mean;
  private final double[] q05;
  private final double[] q95;

  BandSeries(Columns columns, String name) {
    mean = columns.get(name);
    q05 = columns.get(name + "_q05");
    q95 = columns.get(name + "_q95");
  }

  /** The posterior mean, one value for each row of the result. */
  public double[] mean() {
    return mean.clone();
  }

  /** The posterior 5% quantile. */
  public double[] q05() {
    return q05.clone();
  }

  /** The posterior 95% quantile. */
  public double[] q95() {
    return q95.clone();
  }
}
