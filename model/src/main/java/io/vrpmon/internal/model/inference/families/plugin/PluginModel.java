package io.vrpmon.internal.model.inference.families.plugin;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.filters.BootstrapModel;
import io.vrpmon.internal.model.inference.filters.StratifiedStream;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.spi.Law;
import io.vrpmon.spi.Shocks;
import io.vrpmon.spi.StateSpace;
import io.vrpmon.spi.VarianceRates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A user's equations as a model with a bootstrap filter. */
final class PluginModel implements BootstrapModel {
  /** Odd, so that a median is one of the draws. */
  private static final int TYPICAL_DRAWS = 255;

  /** The tenors that a simulation quotes, as VIX-style rates. */
  private static final double[] SIMULATED_DAYS = {MonthTenor.DAYS, 91, 182};

  private final StateSpace equations;
  private final List<String> stateNames;

  /** The product's random numbers, as a user's code sees them. */
  private record StreamShocks(RandomStream random) implements Shocks {
    @Override
    public double normal() {
      return random.normal();
    }

    @Override
    public double uniform() {
      return random.uniform();
    }

    @Override
    public double exponential() {
      return random.exponential();
    }

    @Override
    public boolean occurs(double probability) {
      return random.occurs(probability);
    }
  }

  PluginModel(StateSpace equations) {
    this.equations = equations;
    stateNames = List.copyOf(equations.stateNames());
  }

  @Override
  public List<String> stateNames() {
    return stateNames;
  }

  /** Each entry's median under the initial law, which is a possible value of a discrete one too. */
  @Override
  public double[] typicalState() {
    StratifiedStream random = new StratifiedStream(0);
    random.beginStep(0);
    double[][] draws = new double[TYPICAL_DRAWS][];
    for (int i = 0; i < draws.length; i++) {
      random.beginPath(i);
      draws[i] = initialState(random);
    }
    return IntStream.range(0, stateNames.size())
        .mapToDouble(
            entry ->
                Quantiles.median(Arrays.stream(draws).mapToDouble(state -> state[entry]).toArray()))
        .toArray();
  }

  @Override
  public double[] initialState(RandomStream random) {
    double[] state = equations.initialState(new StreamShocks(random));
    if (state.length != stateNames.size()) {
      throw new InvalidInputException(
          "the initial state has " + state.length + " entries, but their names are " + stateNames);
    }
    return state;
  }

  @Override
  public double variance(double[] state) {
    return equations.variance(state);
  }

  @Override
  public double intensity(double[] state) {
    return equations.intensity(state);
  }

  @Override
  public VarianceTerm term(double years) {
    Function<double[], VarianceRates> term = equations.varianceTerm(years);
    return state -> {
      VarianceRates rates = term.apply(state);
      return new VarianceTerm.Rates(
          rates.diffusionP(),
          rates.jumpP(),
          rates.diffusionQ(),
          rates.jumpQ(),
          rates.logContract());
    };
  }

  @Override
  public void advance(double[] state, double years, RandomStream random, SessionPath path) {
    Shocks shocks = new StreamShocks(random);
    double[] before = state.clone();
    equations.advance(state, years, shocks);
    path.logReturn = equations.logReturn(before, state, years).draw(shocks);
    path.realizedVariance =
        equations.realizedVariance(before, state).map(law -> law.draw(shocks)).orElse(Double.NaN);
    path.diffusiveVariance = (variance(before) + variance(state)) / 2;
    path.returnJump = equations.returnJump(state);
    path.jumps = path.returnJump == 0 ? 0 : 1;
    path.jumpVariation = path.returnJump * path.returnJump / years;
  }

  @Override
  public Observation observe(
      double[] state, SessionPath path, Observation blank, RandomStream random) {
    List<ImpliedVariance> quotes = new ArrayList<>();
    for (double days : SIMULATED_DAYS) {
      double years = days / Units.DAYS_PER_YEAR;
      equations
          .impliedVariance(term(years).at(state).logContract(), years)
          .map(law -> law.draw(new StreamShocks(random)))
          .filter(quote -> quote > 0)
          .ifPresent(
              quote ->
                  quotes.add(new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, days, quote)));
    }
    return blank
        .withReturn(path.logReturn)
        .withRealized(RealizedMeasures.of(path.realizedVariance, Double.NaN))
        .withImplied(quotes);
  }

  /** A variance of zero is no reading, and the law of realized variance is for whole sessions. */
  @Override
  public ObservationDensity observationDensity(Observation seen) {
    double logReturn = seen.excessReturn();
    double realized = seen.isFinal() ? seen.realized().variance() : Double.NaN;
    List<ImpliedVariance> quotes =
        seen.implied().stream().filter(quote -> quote.variance() > 0).toList();
    List<VarianceTerm> terms = quotes.stream().map(quote -> term(quote.years())).toList();
    return (before, after, move) -> {
      double sum =
          Double.isNaN(logReturn)
              ? 0
              : equations.logReturn(before, after, seen.years()).logDensity(logReturn);
      if (realized > 0) {
        sum += logDensity(equations.realizedVariance(before, after), realized);
      }
      for (int i = 0; i < quotes.size(); i++) {
        ImpliedVariance quote = quotes.get(i);
        double price = terms.get(i).at(after).implied(quote.kind());
        sum += logDensity(equations.impliedVariance(price, quote.years()), quote.variance());
      }
      return sum;
    };
  }

  private static double logDensity(Optional<Law> law, double value) {
    return law.isPresent() ? law.get().logDensity(value) : 0;
  }

  @Override
  public List<String> unidentified(Set<Channel> inputs, int tenors) {
    return readsQuotes() ? BootstrapModel.super.unidentified(inputs, tenors) : List.of(PREMIUM);
  }

  private boolean readsQuotes() {
    double years = MonthTenor.DAYS / Units.DAYS_PER_YEAR;
    double price = term(years).at(initialState(new RandomStream(0))).logContract();
    return equations.impliedVariance(price, years).isPresent();
  }
}
