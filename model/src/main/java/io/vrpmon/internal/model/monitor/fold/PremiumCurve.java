package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.market.clock.MarketTime;
import io.vrpmon.internal.model.monitor.conversion.MarketFigures;
import io.vrpmon.internal.model.monitor.forecasts.Draws;
import io.vrpmon.internal.model.monitor.forecasts.FilteredDraw;
import io.vrpmon.internal.model.monitor.forecasts.Futures;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.util.List;
import java.util.Map;

/** Prices the premium at each horizon. */
final class PremiumCurve {
  /** A published premium with the draws behind its band. */
  record Point(Output.Premium premium, Draws draws) {}

  private PremiumCurve() {}

  /** The means are those under the point estimates, and the band is that of all draws. */
  static List<Point> at(
      Stamp stamp, List<Integer> horizonDays, FilteredDraw point, Futures now, MarketTime time) {
    return horizonDays.stream().map(days -> at(stamp, days, point, now, time)).toList();
  }

  private static Point at(Stamp stamp, int days, FilteredDraw point, Futures now, MarketTime time) {
    VarianceTerm term = point.priced().overDays(days);
    VarianceTerm.Rates ordinary = point.meanRates(term);
    VarianceTerm.Rates mean = MarketFigures.rates(point, days, ordinary, time);
    Draws ownDraws = now.premia(priced -> priced.overDays(days));
    Draws draws = MarketFigures.premium(ownDraws, ordinary.premium(), mean.premium(), time);
    Map<String, Double> details = point.means(term.details());
    details.putAll(MarketFigures.eventLegs(days, time));
    return new Point(premium(stamp, days, mean, draws.band(mean.premium()), details), draws);
  }

  /** A premium with no band and none of the model's details. */
  static Point meanOnly(Stamp stamp, int days, VarianceTerm.Rates mean, MarketTime time) {
    return new Point(
        premium(stamp, days, mean, Band.of(mean.premium()), MarketFigures.eventLegs(days, time)),
        Draws.of(new double[] {mean.premium()}));
  }

  private static Output.Premium premium(
      Stamp stamp, int days, VarianceTerm.Rates mean, Band band, Map<String, Double> details) {
    return new Output.Premium(
        stamp,
        days,
        mean.expectedVariance(),
        mean.swapRate(),
        mean.logContract(),
        band,
        mean.diffusionP() - mean.diffusionQ(),
        mean.jumpP() - mean.jumpQ(),
        details,
        Output.Rank.NONE);
  }
}
