package io.vrpmon.internal.replay.calibration;

import io.vrpmon.internal.model.core.Sha256;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.market.journal.JournalCodec;
import io.vrpmon.internal.model.market.journal.ParameterSet;

/** SHA-256 digests, in hexadecimal, of the things that decide a fit. */
final class Fingerprint {
  private Fingerprint() {}

  /** The thread count is left out, as it does not change the result. */
  static String of(Estimator.Task task, Estimator estimator, SamplerSettings settings) {
    StateWriter out =
        new StateWriter()
            .writeText(task.model().name())
            .writeText(estimator.getClass().getSimpleName());
    out.writeText(task.start().asMap() + " " + task.filter().signature() + " " + settings);
    task.free().forEach(spec -> out.writeText(spec.name() + " " + spec.prior()));
    out.writeInt(task.iterations()).writeLong(task.seed());
    // The last market is left out, which keeps a single market's digest that of format 1.
    task.marketSizes().subList(0, task.marketSizes().size() - 1).forEach(out::writeInt);
    return digest(out.writeList(task.history(), JournalCodec::write));
  }

  static String of(ParameterSet set) {
    StateWriter out = new StateWriter();
    JournalCodec.write(set, out);
    return digest(out);
  }

  private static String digest(StateWriter content) {
    return new Sha256().add(content.toBytes()).finish();
  }
}
