package io.vrpmon.internal.model.regression;

import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Distribution;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.Target;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;

/**
 * One hash for each kind of output, over the fields of release 0.1.0. Numbers enter by their bits,
 * because Java 17 and Java 25 print some doubles differently.
 */
final class OutputDigests {
  private static final int HASH_BYTES = 8;

  private final Map<String, StringBuilder> texts = new TreeMap<>();

  void add(Output output) {
    if (output instanceof Output.State state) {
      add(
          "states",
          state.stamp(),
          state.variance(),
          state.intensity(),
          state.jumpProbability(),
          state.logScore(),
          state.effectiveSize(),
          state.surprise(),
          state.stale(),
          state.details());
    } else if (output instanceof Output.Premium premium) {
      add(
          "premia",
          premium.stamp(),
          premium.horizonDays(),
          premium.expectedVariance(),
          premium.impliedVariance(),
          premium.logContract(),
          premium.premium(),
          premium.diffusion(),
          premium.jump(),
          premium.details());
      add("percentiles", premium.percentile());
    } else if (output instanceof Output.Density density) {
      String kind = kind("densities", density.target());
      add(kind, density.stamp(), density.target(), density.horizonSessions());
      add(kind, density.distribution());
      for (Output.TailRisk risk : density.tailRisks()) {
        add(kind, risk.confidence(), risk.valueAtRisk(), risk.expectedShortfall());
      }
    } else if (output instanceof Output.Outcome outcome) {
      add(
          kind("outcomes", outcome.target()),
          outcome.stamp(),
          outcome.target(),
          outcome.horizonSessions(),
          outcome.forecastDate(),
          outcome.forecast(),
          outcome.outcome(),
          outcome.pit(),
          outcome.logScore(),
          outcome.crps());
    } else if (output instanceof Output.RiskAversion aversion) {
      add(
          "risk-aversion",
          aversion.stamp(),
          aversion.measure(),
          aversion.horizonSessions(),
          aversion.mean(),
          aversion.q05(),
          aversion.q50(),
          aversion.q95());
    } else if (output instanceof Output.Alert alert) {
      add("alerts", alert.stamp(), alert.rule(), alert.firing(), alert.value(), alert.threshold());
    }
  }

  /** A later target gets a hash of its own, so that adding one changes no line. */
  private static String kind(String released, Target target) {
    return target.compareTo(Target.PREMIUM) <= 0 ? released : released + "." + target.label();
  }

  void add(String kind, Object... fields) {
    StringBuilder text = texts.computeIfAbsent(kind, absent -> new StringBuilder());
    for (Object field : fields) {
      if (field instanceof Double number) {
        text.append(Double.doubleToLongBits(number));
      } else if (field instanceof Stamp stamp) {
        add(kind, stamp.model(), stamp.time(), stamp.isFinal(), stamp.parameterVersion());
      } else if (field instanceof Band band) {
        add(kind, band.mean(), band.q05(), band.q95());
      } else if (field instanceof Distribution law) {
        add(kind, law.mean(), law.sd(), law.skewness(), law.excessKurtosis());
        add(kind, law.quantiles(), law.grid(), law.density());
      } else if (field instanceof Map<?, ?> details) {
        details.forEach((name, value) -> add(kind, name, value));
      } else if (field instanceof Iterable<?> values) {
        values.forEach(value -> add(kind, value));
      } else {
        text.append(field);
      }
      text.append(' ');
    }
  }

  /** The start of each kind's SHA-256, in hexadecimal. */
  Map<String, String> hashes() throws NoSuchAlgorithmException {
    MessageDigest sha = MessageDigest.getInstance("SHA-256");
    Map<String, String> hashes = new TreeMap<>();
    texts.forEach(
        (kind, text) -> {
          byte[] hash = sha.digest(text.toString().getBytes(StandardCharsets.UTF_8));
          hashes.put(kind, HexFormat.of().formatHex(hash, 0, HASH_BYTES));
        });
    return hashes;
  }
}
