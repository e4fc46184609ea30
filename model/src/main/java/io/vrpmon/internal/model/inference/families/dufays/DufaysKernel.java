package io.vrpmon.internal.model.inference.families.dufays;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.cuda.CudaBatch;
import io.vrpmon.internal.kernels.heston.Branch;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.pricing.JumpDiffusion;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/** Packs a model and a history as the structs of {@code dufays.cu}. */
final class DufaysKernel {
  private static final int THREADS = 128;
  private static final int SCRATCH_PER_PARTICLE = 8;
  private static final int SCRATCH_PER_OPTION = 20;

  private DufaysKernel() {}

  static double[] input(DufaysModel model) {
    DoubleStream.Builder out = DoubleStream.builder();
    for (boolean jumps : new boolean[] {false, true}) {
      Branch b = model.branch(jumps, 0, Units.SESSION);
      out.add(b.logProbability())
          .add(b.stepVarianceSlope())
          .add(b.stepVarianceBase())
          .add(b.residual());
      out.add(b.returnSlope()).add(b.jumpSlope()).add(b.returnNoise()).add(b.persistence());
      out.add(b.inflow()).add(b.volOfVol()).add(b.correlation());
    }
    JumpDiffusion q = model.riskNeutral();
    out.add(q.inflow()).add(q.speed()).add(q.volOfVol()).add(q.correlation()).add(q.intensity());
    out.add(q.jumpMean())
        .add(q.jumpSd())
        .add(q.varianceJumpMean())
        .add(q.jumpSlope())
        .add(q.meanPriceJump());
    JumpDiffusion p = model.physical();
    out.add(model.typicalState()[0]).add(p.intensity()).add(p.varianceJumpMean());
    out.add(model.optionError()).add(model.curveError());
    return out.add(2 * q.intensity() * (q.meanPriceJump() - q.meanLogJump()))
        .add(q.jumpVariation())
        .build()
        .toArray();
  }

  /**
   * The launch for whole sessions, which are all that calibration has, as the filter reads them.
   */
  static CudaBatch batch(
      List<Observation> history, FilterSettings settings, List<double[]> inputs, long[] seeds) {
    DoubleStream.Builder common =
        DoubleStream.builder().add(settings.particles()).add(history.size());
    List<OptionPrice> options = new ArrayList<>();
    List<ImpliedVariance> quotes = new ArrayList<>();
    int allOptions = history.stream().mapToInt(day -> day.options().size()).sum();
    common.add(allOptions);
    int largestPanel = 0;
    for (Observation day : history) {
      List<OptionPrice> panel = day.options();
      common.add(day.excessReturn()).add(options.size()).add(panel.size());
      common.add(quotes.size()).add(day.implied().size());
      quotes.addAll(day.implied());
      panel.stream()
          .sorted(
              Comparator.comparingDouble(OptionPrice::days)
                  .thenComparingDouble(o -> o.strike() / o.forward()))
          .forEachOrdered(options::add);
      largestPanel = Math.max(largestPanel, panel.size());
    }
    for (OptionPrice option : options) {
      common.add(option.years()).add(PortableMath.log(option.strike() / option.forward()));
      common.add(option.discount()).add(option.call() / option.forward());
    }
    for (ImpliedVariance quote : quotes) {
      common.add(quote.years()).add(quote.kind() == ImpliedVariance.Kind.SWAP ? 1 : 0);
      common.add(Math.sqrt(quote.variance()));
    }
    long scratch =
        (long) SCRATCH_PER_PARTICLE * settings.particles()
            + (long) SCRATCH_PER_OPTION * largestPanel;
    return new CudaBatch(
        "dufays", THREADS, common.build().toArray(), inputs, seeds, scratch, history.size());
  }
}
