package io.vrpmon.internal.app.calibrate;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The options that change which parameters are estimated, and with what priors. */
final class PriorOptions {
  private static final Pattern PRIOR =
      Pattern.compile("([^=]+)=\\s*([A-Za-z_-]+)\\s*\\((.*)\\)\\s*");
  private static final String SHAPES =
      "normal(mean,sd), log-normal(mean,sd), uniform(low,high), gamma(shape,scale), inverse-gamma(shape,scale), beta(a,b) or logit-normal(mean,sd,low,high)";

  @Option(
      names = "--prior",
      paramLabel = "NAME=PRIOR",
      description = "Replace a prior, as 'kappa=normal(5,2)'. Repeatable. One of " + SHAPES + ".")
  private List<String> priors = new ArrayList<>();

  @Option(
      names = "--fix",
      split = ",",
      paramLabel = "NAME",
      description = "Hold a parameter at its default, or at its value in --params.")
  private List<String> fixed = new ArrayList<>();

  /** With several models, each name need only belong to one of them. */
  void requireKnownTo(List<ModelRun> runs) {
    Set<String> known = new LinkedHashSet<>();
    runs.forEach(
        run ->
            run.definition().parameters().stream()
                .filter(spec -> spec.lower() < spec.upper())
                .forEach(spec -> known.add(spec.name())));
    for (String name : Stream.concat(fixed.stream(), parsed().keySet().stream()).toList()) {
      if (!known.contains(name)) {
        throw new InvalidInputException(
            "--prior and --fix take one of " + String.join(", ", known) + ", not '" + name + "'");
      }
    }
  }

  List<ParameterSpec> applyTo(List<ParameterSpec> specs) {
    Map<String, Prior> given = parsed();
    return specs.stream()
        .map(
            spec ->
                spec.withPrior(
                    fixed.contains(spec.name())
                        ? null
                        : given.getOrDefault(spec.name(), spec.prior())))
        .toList();
  }

  private Map<String, Prior> parsed() {
    Map<String, Prior> parsed = new LinkedHashMap<>();
    for (String text : priors) {
      Matcher parts = PRIOR.matcher(text);
      if (!parts.matches()) {
        throw unreadable(text);
      }
      String name = parts.group(1).strip();
      if (parsed.put(name, prior(parts.group(2), parts.group(3), text)) != null
          || fixed.contains(name)) {
        throw new InvalidInputException("--prior and --fix name " + name + " more than once");
      }
    }
    return parsed;
  }

  private static Prior prior(String shapeName, String arguments, String text) {
    try {
      Prior.Shape shape = Prior.Shape.valueOf(shapeName.toUpperCase(Locale.ROOT).replace('-', '_'));
      double[] numbers =
          Stream.of(arguments.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
      boolean bounded = shape == Prior.Shape.LOGIT_NORMAL;
      if (numbers.length != (bounded ? 4 : 2)
          || !DoubleStream.of(numbers).allMatch(Double::isFinite)) {
        throw unreadable(text);
      }
      return bounded
          ? Prior.logitNormal(numbers[0], numbers[1], numbers[2], numbers[3])
          : new Prior(shape, numbers[0], numbers[1]);
    } catch (IllegalArgumentException e) {
      throw unreadable(text);
    }
  }

  private static InvalidInputException unreadable(String text) {
    return new InvalidInputException("--prior takes NAME=" + SHAPES + ", not '" + text + "'");
  }
}
