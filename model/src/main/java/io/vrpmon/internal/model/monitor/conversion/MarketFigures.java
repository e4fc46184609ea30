package io.vrpmon.internal.model.monitor.conversion;

import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.market.agenda.Agenda;
import io.vrpmon.internal.model.market.clock.ComingEvent;
import io.vrpmon.internal.model.market.clock.MarketTime;
import io.vrpmon.internal.model.monitor.forecasts.Draws;
import io.vrpmon.internal.model.monitor.forecasts.FilteredDraw;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.SmoothedFigures;
import java.util.LinkedHashMap;
import java.util.Map;

/** A model's states and expected variances as the market's. */
public final class MarketFigures {
  private MarketFigures() {}

  public static Band annualised(Band band, Agenda agenda) {
    double year = agenda.yearScale();
    return new Band(year * band.mean(), year * band.q05(), year * band.q95());
  }

  public static SmoothedFigures annualised(SmoothedFigures past, Agenda agenda) {
    return new SmoothedFigures(
        past.date(),
        annualised(past.variance(), agenda),
        annualised(past.intensity(), agenda),
        past.jumpProbability());
  }

  /**
   * The rates over so many days of the market's calendar. The model read each quote at its own
   * tenor, so it prices that tenor, but it forecasts as many sessions as the market will hold.
   * Events count as jumps.
   *
   * @param own the model's rates over that many of its own days
   */
  public static VarianceTerm.Rates rates(
      FilteredDraw point, int days, VarianceTerm.Rates own, MarketTime time) {
    if (time.isPlain()) {
      return own;
    }
    int modelDays = time.agenda().modelDays(days);
    VarianceTerm.Rates expected =
        modelDays == days ? own : point.meanRates(point.priced().overDays(modelDays));
    double year = time.agenda().yearScale();
    double priced = time.annualised(-1, days, ComingEvent::impliedVariance);
    return new VarianceTerm.Rates(
        year * expected.diffusionP(),
        year * expected.jumpP() + time.annualised(-1, days, ComingEvent::variance),
        year * own.diffusionQ(),
        year * own.jumpQ() + priced,
        year * own.logContract() + priced);
  }

  /** Draws of the model's premium, moved as their mean was moved to the market's. */
  public static Draws premium(Draws draws, double own, double market, MarketTime time) {
    double year = time.agenda().yearScale();
    return time.isPlain() ? draws : stretched(draws, year, market - year * own);
  }

  /** The events' part of each leg of a premium; empty for a symbol with no list of them. */
  public static Map<String, Double> eventLegs(int days, MarketTime time) {
    Map<String, Double> legs = new LinkedHashMap<>();
    if (time.agenda().isListed()) {
      legs.put(Output.Premium.EVENT_VARIANCE, time.annualised(-1, days, ComingEvent::variance));
      legs.put(
          Output.Premium.EVENT_IMPLIED_VARIANCE,
          time.annualised(-1, days, ComingEvent::impliedVariance));
    }
    return legs;
  }

  static Draws stretched(Draws draws, double factor, double shift) {
    return factor == 1 && shift == 0
        ? draws
        : draws.moved((rank, value) -> factor * value + shift, factor * draws.mean() + shift);
  }
}
