package io.vrpmon;

import io.vrpmon.internal.api.OutputRows;
import java.time.LocalDate;
import java.util.List;

/**
 * What a model made of some observations. Every series has one value for each closed session or
 * nowcast, in order, and NaN where the model failed. Immutable.
 */
public final class FilterResult {
  private final Columns figures;
  private final Columns forecasts;
  private final Columns alerts;
  private final List<String> warnings;

  FilterResult(OutputRows rows, List<String> warnings) {
    figures = new Columns(rows.figures);
    forecasts = new Columns(rows.forecasts);
    alerts = new Columns(rows.alerts);
    this.warnings = List.copyOf(warnings);
  }

  /** The session of each value. */
  public List<LocalDate> dates() {
    return figures.labels("date").stream().map(LocalDate::parse).toList();
  }

  /** Spot diffusive variance. */
  public BandSeries variance() {
    return new BandSeries(figures, "variance");
  }

  /** Jumps a year. */
  public BandSeries intensity() {
    return new BandSeries(figures, "intensity");
  }

  /**
   * The variance risk premium: expected variance less the swap rate.
   *
   * @param days one of the model's {@link Model#withHorizons horizons}
   */
  public BandSeries premium(int days) {
    return new BandSeries(figures, "vrp_" + days);
  }

  /**
   * The variance that the model expects over a horizon.
   *
   * @param days one of the model's {@link Model#withHorizons horizons}
   */
  public double[] expectedVariance(int days) {
    return figures.get("expected_variance_" + days);
  }

  /**
   * The model's variance swap rate.
   *
   * @param days one of the model's {@link Model#withHorizons horizons}
   */
  public double[] impliedVariance(int days) {
    return figures.get("implied_variance_" + days);
  }

  /**
   * Every figure in one table. The labels are date, time, stale and unidentified, which names the
   * parts that no input measures. The numbers are final, variance, intensity, jump_probability,
   * log_score, ess, surprise, warming_up, any risk_aversion, the model's own details, and for a
   * horizon such as 30 days vrp_30, expected_variance_30, implied_variance_30, log_contract_30,
   * vrp_diffusion_30 and vrp_jump_30. A figure with a band also comes with _q05 and _q95 after its
   * name, which are infinite if its uncertainty is not known.
   */
  public Columns columns() {
    return figures;
  }

  /**
   * Predictive densities, if the model {@link Model#withForecastPaths makes them}. A row has date,
   * target, horizon_sessions, horizon_days (for swap_variance), mean, sd, skewness, excess_kurtosis
   * and quantiles q01 to q99. A row of the return also has value at risk and expected shortfall,
   * var95 to es99, as positive losses, and the simulation error of each with _error after its name.
   */
  public Columns forecasts() {
    return forecasts;
  }

  /** The start and end of each alert: date, time, rule, firing, value, threshold and message. */
  public Columns alerts() {
    return alerts;
  }

  /**
   * What to know before trusting the figures: that the parameters saw these dates, that the model
   * failed, or that a live event was left out.
   */
  public List<String> warnings() {
    return warnings;
  }
}
