package io.vrpmon.internal.app.analysis;

import io.vrpmon.Columns;
import io.vrpmon.Model;
import io.vrpmon.ModelState;
import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.files.Json;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "price",
    description =
        "Price variance swaps, log contracts, the premium and calls at a given state, as JSON.",
    footer = {
      "",
      "Examples:",
      "  vrpmon price --model fulop-li --state V=0.02,lambda=1.5 --months 1,6,12",
      "  vrpmon price --model dufays-svcj --state V=0.04 --spot 100 --days 30 --strikes 90,100"
    })
public final class PriceCommand implements Runnable {

  private static final double LIKELY_VARIANCE = 4;

  @Spec private CommandSpec spec;
  @Mixin private ModelOptions models;

  @Option(
      names = "--state",
      paramLabel = "NAME=VALUE",
      split = ",",
      description = "The state; entries left out take an ordinary value.")
  private Map<String, String> given = new LinkedHashMap<>();

  @Option(
      names = "--months",
      paramLabel = "M",
      split = ",",
      description = "Horizons in twelfths of a year (default 1,6,12).")
  private double[] months = {1, 6, 12};

  @Option(names = "--spot", description = "The underlying's price (default 100).")
  private double spot = 100;

  @Option(
      names = "--rate",
      description = "The riskless rate, a continuous annual decimal (default 0).")
  private double rate;

  @Option(
      names = "--dividend",
      description = "The dividend yield, a continuous annual decimal (default 0).")
  private double dividend;

  @Option(names = "--days", description = "Calendar days to the calls' expiry (default 30).")
  private double days = 30;

  @Option(
      names = "--strikes",
      paramLabel = "K",
      split = ",",
      description = "Strikes of European calls to price.")
  private double[] strikes = {};

  @Override
  public void run() {
    Model model = models.single();
    ModelState state = state(model);
    DoubleStream.of(months).forEach(month -> Checks.positive(month, "--months"));
    Columns term = state.termStructure(months);
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("model", model.name().split(":", 2)[0]);
    json.put("state", state.entries());
    term.names().forEach(name -> json.put(name, term.get(name)));
    state.details().forEach(json::putIfAbsent);
    if (strikes.length > 0) {
      json.put("strikes", strikes);
      json.put("call", state.calls(spot, rate, dividend, days, strikes));
    }
    spec.commandLine().getOut().println(Json.of(json));
  }

  private ModelState state(Model model) {
    Map<String, Double> entries = new LinkedHashMap<>();
    given.forEach((name, text) -> entries.put(name, number(name.strip(), text.strip())));
    ModelState state;
    try {
      state = model.at(entries);
    } catch (InvalidInputException e) {
      throw e.at("--state");
    }
    if (state.variance() > LIKELY_VARIANCE) {
      spec.commandLine()
          .getErr()
          .println(
              "note: --state: the variance is an annual decimal, so 20 volatility points are 0.04, not "
                  + state.variance());
    }
    return state;
  }

  private static double number(String name, String text) {
    if (name.equalsIgnoreCase("regime")) {
      return switch (text.toUpperCase(Locale.ROOT)) {
        case "L", "0" -> 0;
        case "H", "1" -> 1;
        default ->
            throw new InvalidInputException("--state: regime must be L or H, not '" + text + "'");
      };
    }
    try {
      return Checks.finite(Double.parseDouble(text), "--state: " + name);
    } catch (NumberFormatException e) {
      throw new InvalidInputException(
          "--state: " + name + " must be a number, not '" + text + "'", e);
    }
  }
}
