package io.vrpmon.internal.replay.backtest.risk;

/**
 * What a model or a rival said at one close, beside what the market did. What it did not say is
 * NaN.
 *
 * @param expected the 30-day expected variance
 * @param premium the published 30-day premium
 * @param shockScore higher when a large move is more likely: for a model, its jump intensity
 */
public record ScoredDay(
    MarketDay market,
    double expected,
    double premium,
    double shockScore,
    double riskAversion,
    Spike spike) {

  /** The state of the intensity-spike alert at the close. */
  public enum Spike {
    NO_RULE,
    OFF,
    STARTED,
    STILL_ON
  }

  static ScoredDay expecting(MarketDay market, double expected) {
    return new ScoredDay(market, expected, Double.NaN, Double.NaN, Double.NaN, Spike.NO_RULE);
  }

  static ScoredDay ranking(MarketDay market, double shockScore) {
    return new ScoredDay(market, Double.NaN, Double.NaN, shockScore, Double.NaN, Spike.NO_RULE);
  }

  public boolean isAlerted() {
    return spike == Spike.STARTED || spike == Spike.STILL_ON;
  }
}
