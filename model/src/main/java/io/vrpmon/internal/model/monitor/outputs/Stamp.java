package io.vrpmon.internal.model.monitor.outputs;

import java.time.Instant;
import java.time.LocalDate;

/**
 * Whose figure an output is, and as of when.
 *
 * @param model the model's name, then a colon and the filter's if that is not its default; or
 *     {@code pool}; empty for an alert about inputs
 * @param isFinal false for a nowcast
 * @param caveats of a state, premium, density or risk aversion; other outputs have none
 */
public record Stamp(
    String symbol,
    String model,
    LocalDate date,
    Instant time,
    boolean isFinal,
    String parameterVersion,
    Vintage vintage,
    Caveats caveats) {
  public Stamp(
      String symbol,
      String model,
      LocalDate date,
      Instant time,
      boolean isFinal,
      String parameterVersion,
      Vintage vintage) {
    this(symbol, model, date, time, isFinal, parameterVersion, vintage, Caveats.NONE);
  }

  public int revision() {
    return vintage.revision();
  }

  /** The line of the symbol's journal that gave the output. */
  public long line() {
    return vintage.line();
  }

  public Stamp with(Caveats found) {
    return new Stamp(symbol, model, date, time, isFinal, parameterVersion, vintage, found);
  }
}
