package io.vrpmon.internal.model.monitor.alerts;

import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;

/**
 * Something that a rule can watch.
 *
 * @param phrase what people call it
 * @param picker takes it from one of a step's findings at a horizon; NaN if that does not hold it
 */
public record Figure(
    String name,
    Source source,
    String phrase,
    Scale scale,
    ToDoubleBiFunction<Object, Integer> picker) {

  /** Where a figure is published, which decides what its horizon is. */
  public enum Source {
    INPUTS,
    STATE,
    PREMIUM,
    /** The details of a state, or of a premium. */
    DETAIL,
    /** A forecast, or its outcome. */
    FORECAST,
    SWAP_FORECAST,
    RISK_AVERSION,
    BOOK,
    POSITION;

    public boolean isByDays() {
      return this == PREMIUM || this == DETAIL || this == SWAP_FORECAST;
    }

    public boolean isBySessions() {
      return this == FORECAST || this == RISK_AVERSION;
    }

    boolean isOfModel() {
      return this != INPUTS && !isOfPositions();
    }

    public boolean isOfPositions() {
      return this == BOOK || this == POSITION;
    }

    public int usualHorizon() {
      return isByDays() ? Forecast.PREMIUM_DAYS : this == FORECAST ? 1 : 0;
    }
  }

  /** A figure's unit, as far as it changes how the figure is told, or bounds it. */
  public enum Scale {
    PLAIN,
    PROBABILITY,
    PERCENTILE,
    POINTS,
    VARIANCE,
    LOG_LOSS;

    private String told(double value) {
      return FigureReading.spoken(value)
          + switch (this) {
            case POINTS -> " points";
            case VARIANCE ->
                ", a volatility of " + TraderWords.fixed(TraderWords.points(value), 1) + " points";
            case LOG_LOSS ->
                ", or " + TraderWords.percent(TraderWords.shareLost(value), 1) + " of value";
            default -> "";
          };
    }
  }

  /** Whether a step gives it with no bands, densities or valuations. */
  public boolean isMean() {
    return (source == Source.INPUTS || source == Source.STATE || source == Source.PREMIUM)
        && !name.matches(".*_q[09]5");
  }

  /**
   * Empty if the step did not give the figure.
   *
   * @param findings one model's outputs; or a book's {@code Risk}; or one {@code ValuedSwap}
   */
  public Optional<FigureReading> read(List<?> findings, int horizon) {
    for (Object found : findings) {
      double value = picker.applyAsDouble(found, horizon);
      if (Double.isFinite(value)) {
        return Optional.of(
            found instanceof FigureReading own
                ? own
                : new FigureReading(name, value, () -> words(value, horizon), () -> ""));
      }
    }
    return Optional.empty();
  }

  private String words(double value, int horizon) {
    String unit = source.isByDays() ? " day" : " session";
    String span =
        horizon == 0 || source == Source.DETAIL
            ? ""
            : " at " + horizon + unit + (horizon == 1 ? "" : "s");
    return phrase + span + " is " + scale.told(value);
  }
}
