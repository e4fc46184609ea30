package io.vrpmon.internal.model.market.options;

import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.events.OptionQuote;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import io.vrpmon.internal.model.market.options.ThinSmile.Estimate;
import io.vrpmon.internal.model.market.options.ThinSmile.Figures;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** The option quotes that stand at one moment, and the measures taken from them. */
public final class OptionSurface {
  private static final double SECONDS_PER_YEAR = Units.DAYS_PER_YEAR * 86_400;

  /** Expiries nearer than this are left out, since an option's last day is mostly noise. */
  private static final double MIN_DAYS = 1;

  /** Chen and Poon (2013, section 4.1) leave out the last two weeks. */
  private static final double MIN_CUMULANT_DAYS = 14;

  /**
   * The two expiries around a tenor may lie the tenor plus this apart. It is the longest step
   * between monthly expiries.
   */
  private static final double EXTRA_GAP_DAYS = 35;

  /**
   * Total variance may fall by this share from one expiry to the next before it is more than noise.
   */
  private static final double CALENDAR_SLACK = 0.05;

  /**
   * The largest error of an extrapolated variance, as a share of it. Models take it as they take
   * any other, so this is about what the checks of a whole strip let pass.
   */
  private static final double MAX_VARIANCE_ERROR = 0.08;

  /** The same for an extrapolated second cumulant, whose error travels with it. */
  private static final double MAX_CUMULANT_ERROR = 0.25;

  /** A line through two forwards is followed for at most this many times their distance. */
  private static final double MAX_FORWARD_STEPS = 3;

  private static final double MIN_RATE = -0.03;
  private static final double MAX_RATE = 0.5;

  private final SortedMap<Instant, List<OptionQuote>> quotes = new TreeMap<>();
  private final List<Expiry> expiries;
  private final List<Expiry> weeklies;
  private final double spot;
  private final Quality whenEmpty;

  /** Two expiries' values, and the later one's weight at the tenor. */
  private record Bracket(Estimate near, Estimate next, double weight) {
    double blend(ToDoubleFunction<Estimate> value) {
      return (1 - weight) * value.applyAsDouble(near) + weight * value.applyAsDouble(next);
    }
  }

  /**
   * Groups the quotes by expiry.
   *
   * @param rates the riskless rate to an expiry, or NaN for the rate that box spreads imply
   */
  OptionSurface(
      Instant now,
      List<OptionQuote> standing,
      double spot,
      ToDoubleFunction<Instant> rates,
      Quality whenEmpty) {
    this.spot = spot;
    this.whenEmpty = whenEmpty;
    for (OptionQuote quote : standing) {
      quotes.computeIfAbsent(quote.expiry(), expiry -> new ArrayList<>()).add(quote);
    }
    List<ExpiryQuotes> chains = new ArrayList<>();
    quotes.forEach(
        (expiry, options) ->
            chains.add(
                ExpiryQuotes.of(
                    expiry,
                    Duration.between(now, expiry).toSeconds() / SECONDS_PER_YEAR,
                    options)));
    boolean allKnown = quotes.keySet().stream().mapToDouble(rates).noneMatch(Double::isNaN);
    double implied = allKnown ? Double.NaN : boxRate(chains);
    expiries =
        chains.stream()
            .map(one -> new Expiry(one, allKnown ? rates.applyAsDouble(one.expiry()) : implied))
            .toList();
    weeklies = weeklies(expiries);
  }

  /** The log contract's annualised rate, linear in total variance between two expiries. */
  public CheckedValue<ImpliedVariance> impliedVariance(double days, VarianceMethod method) {
    return between(
        days,
        MIN_DAYS,
        expiry -> expiry.totalVariance(method).then(total -> exact(new Figures(total, 0, 0))),
        error -> error.totalVariance() / MAX_VARIANCE_ERROR,
        Figures::totalVariance,
        pair ->
            new ImpliedVariance(
                ImpliedVariance.Kind.LOG_CONTRACT,
                days,
                pair.blend(one -> one.value().totalVariance()) * Units.DAYS_PER_YEAR / days));
  }

  /** The second and third cumulants, linear between two expiries, as their errors are. */
  public CheckedValue<Cumulants> cumulants(double days, VarianceMethod method) {
    return between(
        days,
        MIN_CUMULANT_DAYS,
        expiry -> expiry.moments(method).then(moments -> exact(Figures.of(moments))),
        error -> error.second() / MAX_CUMULANT_ERROR,
        Figures::second,
        pair ->
            new Cumulants(
                days,
                pair.blend(one -> one.value().second()),
                pair.blend(one -> one.value().third()),
                pair.blend(one -> one.error().second()),
                pair.blend(one -> one.error().third())));
  }

  private static CheckedValue<Estimate> exact(Figures value) {
    return CheckedValue.good(new Estimate(value, Figures.ZERO));
  }

  /**
   * A figure from whole expiries if they give one, and otherwise with thin ones too. If that fails
   * as well, the reason is the whole expiries'.
   *
   * @param minSize the least size that a thin figure with these errors must have
   */
  private <T> CheckedValue<T> between(
      double days,
      double minDays,
      Function<Expiry, CheckedValue<Estimate>> whole,
      ToDoubleFunction<Figures> minSize,
      ToDoubleFunction<Figures> size,
      Function<Bracket, T> figure) {
    CheckedValue<Bracket> found = bracket(days, minDays, whole);
    if (found.quality().isThinness() || found.quality() == Quality.DISTANT_EXPIRIES) {
      Optional<Bracket> thin =
          bracket(days, minDays, expiry -> orExtrapolated(whole.apply(expiry), expiry))
              .value()
              .filter(
                  pair ->
                      pair.blend(one -> size.applyAsDouble(one.value()))
                          > pair.blend(one -> minSize.applyAsDouble(one.error())));
      if (thin.isPresent()) {
        return CheckedValue.extrapolated(figure.apply(thin.get()));
      }
    }
    return found.then(pair -> CheckedValue.good(figure.apply(pair)));
  }

  private CheckedValue<Estimate> orExtrapolated(CheckedValue<Estimate> whole, Expiry expiry) {
    return whole.quality().isThinness() ? expiry.extrapolated(() -> forward(expiry)) : whole;
  }

  /** An expiry's own forward, or else that on the line through the two nearest that have one. */
  private double forward(Expiry expiry) {
    if (expiry.forward() > 0) {
      return expiry.forward();
    }
    List<Expiry> known =
        expiries.stream()
            .sorted(Comparator.comparingDouble(other -> Math.abs(other.days() - expiry.days())))
            .filter(other -> other.forward() > 0)
            .limit(2)
            .toList();
    if (known.size() < 2) {
      return Double.NaN;
    }
    Expiry a = known.get(0);
    Expiry b = known.get(1);
    double share = (expiry.days() - a.days()) / (b.days() - a.days());
    return Math.abs(share) > MAX_FORWARD_STEPS
        ? Double.NaN
        : a.forward() + share * (b.forward() - a.forward());
  }

  /** Up to thirty liquid options that span moneyness and maturity. */
  public List<OptionPrice> panel() {
    Panel panel = new Panel(spot);
    for (Expiry expiry : expiries) {
      if (Panel.covers(expiry.days())) {
        expiry.offerTo(panel, quotes.getOrDefault(expiry.time(), List.of()));
      }
    }
    return panel.prices();
  }

  /**
   * Finds the expiries on either side of a tenor. It first tries the end-of-week expiries, which
   * Cboe uses and which list the most strikes, and then all.
   */
  private CheckedValue<Bracket> bracket(
      double days, double minDays, Function<Expiry, CheckedValue<Estimate>> measure) {
    if (expiries.isEmpty()) {
      return CheckedValue.bad(whenEmpty);
    }
    CheckedValue<Bracket> found = bracket(weeklies, days, minDays, measure);
    if (found.quality() != Quality.OK) {
      found = bracket(expiries, days, minDays, measure);
    }
    return found.then(
        pair ->
            pair.next().value().totalVariance()
                    < (1 - CALENDAR_SLACK) * pair.near().value().totalVariance()
                ? CheckedValue.bad(Quality.CALENDAR_ARBITRAGE)
                : CheckedValue.good(pair));
  }

  /** The nearest good expiry on each side; failing that, what is wrong with the nearest ones. */
  private static CheckedValue<Bracket> bracket(
      List<Expiry> candidates,
      double days,
      double minDays,
      Function<Expiry, CheckedValue<Estimate>> measure) {
    double sameDay = 1e-9;
    List<Expiry> before = new ArrayList<>(candidates);
    before.removeIf(expiry -> expiry.days() < minDays || expiry.days() > days + sameDay);
    Collections.reverse(before);
    List<Expiry> after =
        candidates.stream().filter(expiry -> expiry.days() >= days - sameDay).toList();
    if (before.isEmpty() || after.isEmpty()) {
      return CheckedValue.bad(Quality.NOT_BRACKETED);
    }
    Predicate<Expiry> good = expiry -> measure.apply(expiry).quality() == Quality.OK;
    Expiry near = before.stream().filter(good).findFirst().orElse(before.get(0));
    Expiry next = after.stream().filter(good).findFirst().orElse(after.get(0));
    double gap = next.days() - near.days();
    if (gap > days + EXTRA_GAP_DAYS) {
      return measure
          .apply(before.get(0))
          .then(a -> measure.apply(after.get(0)))
          .then(b -> CheckedValue.bad(Quality.DISTANT_EXPIRIES));
    }
    double weight = gap > 0 ? (days - near.days()) / gap : 0;
    return measure
        .apply(near)
        .then(a -> measure.apply(next).then(b -> CheckedValue.good(new Bracket(a, b, weight))));
  }

  /**
   * Each Friday's first expiry, or Thursday's in a week with none on Friday, as before a holiday.
   */
  private static List<Expiry> weeklies(List<Expiry> expiries) {
    SortedMap<LocalDate, Expiry> byFriday = new TreeMap<>();
    for (DayOfWeek weekday : List.of(DayOfWeek.FRIDAY, DayOfWeek.THURSDAY)) {
      for (Expiry expiry : expiries) {
        LocalDate date = LocalDate.ofInstant(expiry.time(), ZoneOffset.UTC);
        if (date.getDayOfWeek() == weekday) {
          byFriday.putIfAbsent(date.with(DayOfWeek.FRIDAY), expiry);
        }
      }
    }
    return List.copyOf(byFriday.values());
  }

  /**
   * The median box-spread rate over expiries of two weeks or more, since a short box says little;
   * zero if there is none.
   */
  private static double boxRate(List<ExpiryQuotes> chains) {
    double[] rates =
        chains.stream()
            .filter(one -> one.years() * Units.DAYS_PER_YEAR >= MIN_CUMULANT_DAYS)
            .mapToDouble(ExpiryQuotes::boxRate)
            .filter(rate -> rate > MIN_RATE && rate < MAX_RATE)
            .toArray();
    return rates.length == 0 ? 0 : Quantiles.median(rates);
  }
}
