package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.parameters.DefaultFit;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.replay.files.FittedRun;
import io.vrpmon.internal.replay.files.FittedSample;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** Judges what a model's parameters may know of a test. */
final class Hindsight {
  private Hindsight() {}

  /**
   * What a reader must know before any score, if anything.
   *
   * @throws InvalidInputException if the user's own parameters saw this market's test dates
   */
  static Optional<String> caveat(FittedRun model, TestedMarket market) {
    Optional<String> given = ofGivenValues(model, market);
    ModelRun run = model.run();
    LocalDate through = run.definition().defaultFit().dataThrough();
    if (run.leftOut().isEmpty() || through == null || through.isBefore(market.testFrom())) {
      return given;
    }
    String filled =
        "The parameters of %s leave out %s, whose defaults were fitted on data through %s, so its scores up to then may have hindsight."
            .formatted(run.definition().name(), String.join(", ", run.leftOut()), through);
    return Optional.of(given.map(other -> filled + " " + other).orElse(filled));
  }

  private static Optional<String> ofGivenValues(FittedRun model, TestedMarket market) {
    String name = model.run().definition().name();
    LocalDate through = model.run().parameters().dataThrough();
    if (model.fittedOn().isEmpty()) {
      if (through == null) {
        return Optional.of(
            "The parameters of %s do not say what data they were fitted on, so they may have seen the test."
                .formatted(name));
      } else if (through.isBefore(market.testFrom())) {
        return Optional.empty();
      } else if (model.isBuiltIn()) {
        return Optional.of(
            "The %s parameters of %s were fitted on data through %s, so its scores up to then may have hindsight. For a clean test, give parameters fitted on earlier dates or on other markets."
                .formatted(setName(model), name, through));
      }
      throw refusal(name, "data", through, market);
    }
    List<FittedSample> overlapping =
        model.fittedOn().stream()
            .filter(seen -> !seen.through().isBefore(market.testFrom()))
            .toList();
    for (FittedSample seen : overlapping) {
      if (seen.isOf(market.symbol(), market.sessions())) {
        throw refusal(name, seen.symbol(), seen.through(), market);
      }
    }
    if (!overlapping.isEmpty()) {
      return Optional.of(
          "The parameters of %s saw none of the test on this market, but they saw other markets over the same dates, which may flatter them a little."
              .formatted(name));
    }
    DefaultFit defaults = model.run().definition().defaultFit();
    return Optional.ofNullable(defaults.dataThrough())
        .filter(last -> defaults.isPooled() && model.marketPriors().isEmpty())
        .filter(last -> !last.isBefore(market.testFrom()))
        .map(
            last ->
                "The priors of %s are centred on defaults that were fitted through %s, so its scores up to then may have a little hindsight."
                    .formatted(name, last));
  }

  private static String setName(FittedRun builtIn) {
    return builtIn.run().parameters().version().split("[-+]", 2)[0];
  }

  private static InvalidInputException refusal(
      String model, String data, LocalDate through, TestedMarket market) {
    return new InvalidInputException(
        "the parameters of %s were fitted on %s through %s, so they have seen the test of %s, which starts on %s; fit them with an earlier --to, or give a later --test-from"
            .formatted(model, data, through, market.symbol(), market.testFrom()));
  }
}
