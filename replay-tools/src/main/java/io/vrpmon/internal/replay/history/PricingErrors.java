package io.vrpmon.internal.replay.history;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.OptionPricing;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.filters.Smoothers;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import io.vrpmon.internal.model.market.options.Panel;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A model's errors on a history's option panels, by maturity and moneyness (Dufays et al., 2022,
 * Table 7). Each session is priced at its filtered mean state. An error is the model's price less
 * the market's, in the quotes' own units.
 */
public final class PricingErrors {
  private static final class Tally {
    private int count;
    private double sum;
    private double squares;

    void add(double error) {
      count++;
      sum += error;
      squares += error * error;
    }

    void addTo(Map<String, @Nullable Object> json) {
      json.put("options", count);
      json.put("mean_error", sum / count);
      json.put("rmse", Math.sqrt(squares / count));
    }
  }

  private final Tally all = new Tally();
  private final SortedMap<Panel.Bin, Tally> bins = new TreeMap<>();

  private PricingErrors() {}

  /** Refuses a model that prices no options, and a history that holds none. */
  public static PricingErrors of(ModelChoice choice, MarketHistory history) {
    ModelRun run = choice.run();
    Model model = run.model();
    if (!(model instanceof OptionPricing pricing)) {
      throw new InvalidInputException(
          run.definition().name() + " prices no options, so it has no pricing errors");
    }
    List<Observation> sessions = history.sessions();
    if (sessions.stream().noneMatch(day -> day.has(Channel.OPTIONS))) {
      throw new InvalidInputException("pricing errors need option quotes, which the inputs lack");
    }
    PricingErrors errors = new PricingErrors();
    Filter filter = model.filter(run.filter());
    for (int t = 0; t < sessions.size(); t++) {
      Smoothers.advance(filter, sessions, t, choice.seed());
      StateCloud cloud = filter.posterior();
      double[] state = new double[model.stateNames().size()];
      Arrays.setAll(state, entry -> cloud.mean(point -> point[entry]));
      sessions.get(t).options().stream()
          .collect(Collectors.groupingBy(OptionPrice::days, TreeMap::new, Collectors.toList()))
          .values()
          .forEach(expiry -> errors.add(pricing, state, expiry));
    }
    return errors;
  }

  private void add(OptionPricing pricing, double[] state, List<OptionPrice> expiry) {
    double[] moneyness = expiry.stream().mapToDouble(o -> o.strike() / o.forward()).toArray();
    double[] calls = pricing.forwardCalls(state, 1, expiry.get(0).years(), moneyness);
    for (int i = 0; i < calls.length; i++) {
      OptionPrice option = expiry.get(i);
      double error = option.discount() * option.forward() * calls[i] - option.call();
      all.add(error);
      bins.computeIfAbsent(Panel.Bin.of(option.days(), moneyness[i]), any -> new Tally())
          .add(error);
    }
  }

  /** The figures of all options, and under {@code bins} those of each bin that holds any. */
  public Map<String, @Nullable Object> toJson() {
    List<Map<String, @Nullable Object>> rows = new ArrayList<>();
    bins.forEach(
        (bin, tally) -> {
          Map<String, @Nullable Object> row = new LinkedHashMap<>();
          row.put("days_up_to", (int) bin.daysUpTo());
          row.put(
              "moneyness_up_to", Double.isFinite(bin.moneynessUpTo()) ? bin.moneynessUpTo() : null);
          tally.addTo(row);
          rows.add(row);
        });
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    all.addTo(json);
    json.put("bins", rows);
    return json;
  }
}
