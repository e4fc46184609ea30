package io.vrpmon;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.OptionPricing;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A model at one state, where it prices variance and options. Immutable. */
public final class ModelState {
  private static final Logger LOG = LoggerFactory.getLogger(ModelState.class);
  private static final double MAX_YEARS = 50;

  private final String name;
  private final Model model;
  private final double[] state;

  ModelState(ModelRun run, Map<String, Double> given) {
    name = run.label();
    model = run.model();
    state = model.typicalState();
    given.forEach(
        (entry, value) -> {
          if (run.definition()
              .former()
              .retiredStates()
              .contains(entry.strip().toLowerCase(Locale.ROOT))) {
            LOG.warn("{} is an entry of an earlier form of {}, and has no effect", entry, name);
          } else {
            state[indexOf(entry)] = Checks.finite(value, entry);
          }
        });
    Checks.nonNegative(variance(), "the variance");
    Checks.nonNegative(intensity(), "the intensity");
  }

  /** Every entry of the state, in the model's own order. */
  public Map<String, Double> entries() {
    Map<String, Double> entries = new LinkedHashMap<>();
    IntStream.range(0, state.length).forEach(i -> entries.put(model.stateNames().get(i), state[i]));
    return Collections.unmodifiableMap(entries);
  }

  /** Spot diffusive variance. */
  public double variance() {
    return model.variance(state);
  }

  /** Jumps a year. */
  public double intensity() {
    return model.intensity(state);
  }

  /** The model's own figures at this state, such as risk aversion or an equity premium. */
  public Map<String, Double> details() {
    Map<String, Double> details = new LinkedHashMap<>();
    Stream.concat(model.details().stream(), model.riskAversion().stream())
        .forEach(figure -> details.putIfAbsent(figure.name(), figure.value().applyAsDouble(state)));
    return Collections.unmodifiableMap(details);
  }

  /**
   * Prices variance over several horizons.
   *
   * @param months horizons in twelfths of a year, up to 50 years
   * @return a row for each: months, swap_rate, log_contract_rate, expected_variance, vrp,
   *     vrp_diffusion, vrp_jump, and the model's own figures
   */
  public Columns termStructure(double... months) {
    return new Columns(DoubleStream.of(months).mapToObj(this::term).toList());
  }

  /**
   * Prices European calls.
   *
   * @param spot the underlying's price
   * @param rate the riskless rate, a continuous annual decimal
   * @param dividend the dividend yield, a continuous annual decimal
   * @param days calendar days to expiry
   * @param strikes one for each call
   * @throws IllegalArgumentException if the model does not price options
   */
  public double[] calls(double spot, double rate, double dividend, double days, double... strikes) {
    if (!(model instanceof OptionPricing pricing)) {
      throw new InvalidInputException(name + " does not price options; the dufays models do");
    }
    DoubleStream.of(strikes).forEach(strike -> Checks.positive(strike, "strikes"));
    double years =
        Checks.between(Checks.positive(days, "days"), 0, MAX_YEARS * Units.DAYS_PER_YEAR, "days")
            / Units.DAYS_PER_YEAR;
    double carry =
        Checks.between(rate, -1, 1, "the rate, a decimal,")
            - Checks.between(dividend, -1, 1, "the dividend, a decimal,");
    double forward = Checks.positive(spot, "the spot") * PortableMath.exp(carry * years);
    return DoubleStream.of(pricing.forwardCalls(state, forward, years, strikes))
        .map(call -> call * PortableMath.exp(-rate * years))
        .toArray();
  }

  private Map<String, Object> term(double months) {
    VarianceTerm term =
        model.term(
            Checks.between(Checks.positive(months, "months"), 0, 12 * MAX_YEARS, "months") / 12);
    VarianceTerm.Rates rates = term.at(state);
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("months", months);
    row.put("swap_rate", rates.swapRate());
    row.put("log_contract_rate", rates.logContract());
    row.put("expected_variance", rates.expectedVariance());
    row.put("vrp", Checks.finite(rates.premium(), "the premium at " + months + " months"));
    row.put("vrp_diffusion", rates.diffusionP() - rates.diffusionQ());
    row.put("vrp_jump", rates.jumpP() - rates.jumpQ());
    term.details().forEach(figure -> row.put(figure.name(), figure.value().applyAsDouble(state)));
    return row;
  }

  private int indexOf(String entry) {
    List<String> names = model.stateNames();
    return IntStream.range(0, names.size())
        .filter(i -> names.get(i).equalsIgnoreCase(entry.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "unknown entry '%s'; this model has %s"
                        .formatted(entry, String.join(", ", names))));
  }
}
