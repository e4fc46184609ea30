package io.vrpmon;

import io.vrpmon.internal.replay.calibration.CalibrationOutcome;
import io.vrpmon.internal.replay.calibration.FittedSet;
import io.vrpmon.internal.replay.files.AtomicFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The fits of one calibration: of several models, or of a pool and its markets. Immutable. */
public final class Fits {
  private final CalibrationOutcome outcome;
  private final List<Fit> fits;

  Fits(CalibrationOutcome outcome, List<Model> starts) {
    this.outcome = outcome;
    List<Fit> all = new ArrayList<>();
    for (FittedSet fitted : outcome.sets()) {
      starts.stream()
          .filter(start -> start.choice.run().definition().name().equals(fitted.set().model()))
          .forEach(start -> all.add(new Fit(fitted, start)));
    }
    fits = List.copyOf(all);
  }

  /** The pool's fit, or that of the best model. Of models that cannot be ranked, the first's. */
  public Fit first() {
    return fits.get(0);
  }

  /** Every fit. After the pool's, the markets' are in the order in which they were given. */
  public List<Fit> all() {
    return fits;
  }

  /**
   * The estimates, diagnostics and any Bayes factors, as the command {@code calibrate} prints them.
   */
  public String toJson() {
    return outcome.summary();
  }

  /**
   * Writes an HTML page of the verdicts, estimates, traces and posteriors, which needs no network.
   */
  public void writeReport(Path file) {
    AtomicFile.write(file, outcome.page());
  }
}
