package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.monitor.forecasts.Draws;
import io.vrpmon.internal.model.monitor.forecasts.FilteredDraw;
import io.vrpmon.internal.model.monitor.forecasts.Futures;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.util.List;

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
        new Output.Premium(
            stamp,
            days,
            mean.expectedVariance(),
            mean.swapRate(),
            mean.logContract(),
            draws.band(mean.premium()),
            mean.diffusionP() - mean.diffusionQ(),
            mean.jumpP() - mean.jumpQ(),
            point.means(term.details())),
        draws);
  }
}
