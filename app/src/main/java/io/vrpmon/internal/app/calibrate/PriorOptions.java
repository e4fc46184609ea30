package io.vrpmon.internal.app.calibrate;

import io.vrpmon.Calibrator;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.parameters.Prior;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Option;

/** The options that change which parameters are estimated, and with what priors. */
final class PriorOptions {

  @Option(
      names = "--prior",
      paramLabel = "NAME=PRIOR",
      description =
          "Replace a prior, as 'kappa=normal(5,2)'. Repeatable. One of " + Prior.FORMS + ".")
  private List<String> priors = new ArrayList<>();

  @Option(
      names = "--fix",
      split = ",",
      paramLabel = "NAME",
      description = "Hold a parameter at its default, or at its value in --params.")
  private List<String> fixed = new ArrayList<>();

  void applyTo(Calibrator calibrator) {
    calibrator.fix(fixed.toArray(String[]::new));
    Set<String> named = new HashSet<>();
    for (String text : priors) {
      String[] parts = text.split("=", 2);
      try {
        calibrator.prior(parts[0].strip(), parts.length > 1 ? parts[1] : "");
      } catch (InvalidInputException e) {
        throw new InvalidInputException(
            "--prior takes NAME=" + Prior.FORMS + ", not '" + text + "'", e);
      }
      if (!named.add(parts[0].strip())) {
        throw new InvalidInputException("--prior names " + parts[0].strip() + " more than once");
      }
    }
  }
}
