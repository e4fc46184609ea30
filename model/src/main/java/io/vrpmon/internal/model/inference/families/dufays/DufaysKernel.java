package io.vrpmon.internal.model.inference.families.dufays;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.cuda.CudaBatch;
import io.vrpmon.internal.kernels.heston.Branch;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.pricing.JumpDiffusion;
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
    return out.add(model.optionError()).build().toArray();
  }

  /** The launch for a history of whole sessions, which is all that calibration has. */
  static CudaBatch batch(
      List<Observation> history, FilterSettings settings, List<double[]> inputs, long[] seeds) {
    boolean usesReturns = !settings.kind().equals(DufaysFamily.OPTIONS_ONLY);
    boolean usesOptions = !settings.kind().equals(DufaysFamily.RETURNS_ONLY);
    DoubleStream.Builder common =
        DoubleStream.builder().add(settings.particles()).add(history.size());
    List<OptionPrice> options = new ArrayList<>();
    int largestPanel = 0;
    for (Observation day : history) {
      List<OptionPrice> panel = usesOptions ? day.options() : List.of();
      common
          .add(usesReturns ? day.excessReturn() : Double.NaN)
          .add(options.size())
          .add(panel.size());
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
    long scratch =
        (long) SCRATCH_PER_PARTICLE * settings.particles()
            + (long) SCRATCH_PER_OPTION * largestPanel;
    return new CudaBatch(
        "dufays", THREADS, common.build().toArray(), inputs, seeds, scratch, history.size());
  }
}
