package io.vrpmon.internal.app.analysis;

import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.OptionPricing;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.replay.files.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  private static final double MAX_YEARS = 50;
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
    ModelRun run = models.single();
    Model model = run.model();
    double[] state = state(model);
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("model", run.definition().name());
    Map<String, Double> used = new LinkedHashMap<>();
    IntStream.range(0, state.length).forEach(i -> used.put(model.stateNames().get(i), state[i]));
    json.put("state", used);
    json.put("months", months);
    json.putAll(termStructure(model, state));
    Stream.concat(model.details().stream(), model.riskAversion().stream())
        .forEach(figure -> json.putIfAbsent(figure.name(), figure.value().applyAsDouble(state)));
    if (strikes.length > 0) {
      json.put("strikes", strikes);
      json.put("call", calls(run, model, state));
    }
    spec.commandLine().getOut().println(Json.of(json));
  }

  private double[] state(Model model) {
    List<String> names = model.stateNames();
    double[] state = model.typicalState();
    given.forEach(
        (name, text) -> {
          int index =
              IntStream.range(0, names.size())
                  .filter(i -> names.get(i).equalsIgnoreCase(name.strip()))
                  .findFirst()
                  .orElseThrow(
                      () ->
                          new InvalidInputException(
                              "--state: unknown entry '"
                                  + name
                                  + "'; this model has "
                                  + String.join(", ", names)));
          state[index] = number(names.get(index), text.strip());
        });
    Checks.nonNegative(model.variance(state), "--state: the variance");
    Checks.nonNegative(model.intensity(state), "--state: the intensity");
    if (model.variance(state) > LIKELY_VARIANCE) {
      spec.commandLine()
          .getErr()
          .println(
              "note: --state: the variance is an annual decimal, so 20 volatility points are 0.04, not "
                  + model.variance(state));
    }
    return state;
  }

  private static double number(String name, String text) {
    if (name.equals("regime")) {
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

  private Map<String, List<Double>> termStructure(Model model, double[] state) {
    Map<String, List<Double>> columns = new LinkedHashMap<>();
    BiConsumer<String, Double> add =
        (name, value) -> columns.computeIfAbsent(name, any -> new ArrayList<>()).add(value);
    for (double month : months) {
      VarianceTerm term =
          model.term(
              Checks.between(Checks.positive(month, "--months"), 0, 12 * MAX_YEARS, "--months")
                  / 12);
      VarianceTerm.Rates rates = term.at(state);
      Checks.finite(rates.premium(), "the premium at " + month + " months");
      add.accept("swap_rate", rates.swapRate());
      add.accept("log_contract_rate", rates.logContract());
      add.accept("expected_variance", rates.expectedVariance());
      add.accept("vrp", rates.premium());
      add.accept("vrp_diffusion", rates.diffusionP() - rates.diffusionQ());
      add.accept("vrp_jump", rates.jumpP() - rates.jumpQ());
      term.details()
          .forEach(figure -> add.accept(figure.name(), figure.value().applyAsDouble(state)));
    }
    return columns;
  }

  private double[] calls(ModelRun run, Model model, double[] state) {
    if (!(model instanceof OptionPricing pricing)) {
      throw new InvalidInputException(
          run.label() + " does not price options; the dufays models do");
    }
    DoubleStream.of(strikes).forEach(strike -> Checks.positive(strike, "--strikes"));
    double years =
        Checks.between(
                Checks.positive(days, "--days"), 0, MAX_YEARS * Units.DAYS_PER_YEAR, "--days")
            / Units.DAYS_PER_YEAR;
    double carry =
        Checks.between(rate, -1, 1, "--rate, a decimal,")
            - Checks.between(dividend, -1, 1, "--dividend, a decimal,");
    double forward = Checks.positive(spot, "--spot") * PortableMath.exp(carry * years);
    return DoubleStream.of(pricing.forwardCalls(state, forward, years, strikes))
        .map(call -> call * PortableMath.exp(-rate * years))
        .toArray();
  }
}
