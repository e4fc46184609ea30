package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.inference.contract.VarianceTerm;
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
  static List<Point> at(Stamp stamp, List<Integer> horizonDays, FilteredDraw point, Futures now) {
    return horizonDays.stream().map(days -> at(stamp, days, point, now)).toList();
  }

  private static Point at(Stamp stamp, int days, FilteredDraw point, Futures now) {
    VarianceTerm term = point.priced().overDays(days);
    VarianceTerm.Rates mean = point.meanRates(term);
    Draws draws =
        now.of(
            priced -> {
              VarianceTerm own = priced.overDays(days);
              return state -> own.at(state).premium();
            });
    return new Point(
        premium(stamp, days, mean, draws.band(mean.premium()), point.means(term.details())), draws);
  }

  /** A premium with no band and no details. */
  static Point meanOnly(Stamp stamp, int days, VarianceTerm.Rates mean) {
    return new Point(
        premium(stamp, days, mean, Band.of(mean.premium()), Map.of()),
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
