package io.vrpmon.internal.model.market.clock;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.FadingMoments;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/**
 * Reads the price of an event from quotes of constant tenor, in the two ways of Dubinsky, Johannes,
 * Kaeck and Seeger (2019). Total implied variance steps up when the event comes within a tenor and
 * down when it is over, and while it lies ahead it bends the term structure.
 */
final class QuoteHistory {
  /** An event is lost in the noise of a longer tenor. */
  private static final double MAX_TENOR_DAYS = 200;

  private static final int MAX_TENORS = 8;

  /** The usual daily change of log implied variance, and the usual log ratio of two tenors. */
  private static final double PRIOR_STEP_SD = 0.12;

  private static final double PRIOR_SLOPE_SD = 0.25;
  private static final double PRIOR_SESSIONS = 20;

  /** Another event's step is known to within this share. */
  private static final double OTHERS_ERROR = 0.5;

  private static final int MAX_GAP_DAYS = 11;

  /** One tenor's last total variance, and how it usually behaves. */
  private static final class Tenor {
    private LocalDate date = LocalDate.EPOCH;
    private double total = Double.NaN;
    private final WeekdayMeans drift = new WeekdayMeans();
    private final FadingMoments steps = new FadingMoments(250);

    /** The log of its ordinary implied variance over the next longer tenor's. */
    private final FadingMoments slopes = new FadingMoments(500);
  }

  private final NavigableMap<Double, Tenor> tenors = new TreeMap<>();
  private LocalDate lastClose = LocalDate.EPOCH;

  /**
   * The step that one event made since the last close, in the shortest tenor that it entered or
   * left.
   *
   * @param events all announcements, with this session's among them
   * @param passed those that are over
   */
  Optional<Evidence> step(
      Observation seen, ComingEvent event, List<ComingEvent> events, List<ComingEvent> passed) {
    for (ImpliedVariance quote : usable(seen)) {
      Tenor tenor = tenors.get(quote.days());
      int sign = crossing(event, quote, seen, passed);
      if (tenor == null || !isUnbroken(tenor, seen) || sign == 0) {
        continue;
      }
      double smaller = Math.min(total(quote), tenor.total);
      double change = total(quote) - tenor.total - smaller * tenor.drift.on(seen.date());
      double error = smaller * sd(tenor.steps, PRIOR_STEP_SD);
      boolean confounded = false;
      for (ComingEvent other : events) {
        int otherSign = other.equals(event) ? 0 : crossing(other, quote, seen, passed);
        confounded |= otherSign != 0 && other.kind().equals(event.kind());
        change -= otherSign * other.impliedVariance();
        error += Math.abs(otherSign) * OTHERS_ERROR * other.impliedVariance();
      }
      if (!confounded) {
        return Optional.of(new Evidence(sign * change, error));
      }
    }
    return Optional.empty();
  }

  /** The log-likelihood of the term structure, as a function of one event's implied variance. */
  DoubleUnaryOperator termStructure(Observation seen, ComingEvent event, List<ComingEvent> coming) {
    List<ImpliedVariance> quotes = usable(seen);
    DoubleUnaryOperator sum = variance -> 0;
    for (int i = 1; i < quotes.size(); i++) {
      if (event.days() <= quotes.get(i).days()) {
        DoubleUnaryOperator near = ordinaryRate(quotes.get(i - 1), event, coming);
        DoubleUnaryOperator far = ordinaryRate(quotes.get(i), event, coming);
        FadingMoments usual = tenors.getOrDefault(quotes.get(i - 1).days(), new Tenor()).slopes;
        double mean = usual.mean() * usual.count() / (usual.count() + PRIOR_SESSIONS);
        double sd = sd(usual, PRIOR_SLOPE_SD);
        DoubleUnaryOperator shorter = sum;
        sum =
            variance -> {
              double slope =
                  PortableMath.log(near.applyAsDouble(variance) / far.applyAsDouble(variance));
              return shorter.applyAsDouble(variance) + Evidence.logStudent((slope - mean) / sd);
            };
      }
    }
    return sum;
  }

  /** Takes a closed session as it was quoted, and with its events taken out. */
  void learn(
      Observation seen, Observation ordinary, List<ComingEvent> events, List<ComingEvent> passed) {
    for (ImpliedVariance quote : usable(seen)) {
      Tenor tenor = tenors.computeIfAbsent(quote.days(), first -> new Tenor());
      if (isUnbroken(tenor, seen)
          && events.stream().allMatch(one -> crossing(one, quote, seen, passed) == 0)) {
        double step = PortableMath.log(total(quote) / tenor.total);
        double sd = sd(tenor.steps, PRIOR_STEP_SD);
        // Implied variance mostly falls a little and seldom leaps, and the usual day is wanted.
        double usual = tenor.drift.on(seen.date());
        tenor.drift.add(seen.date(), usual + Math.max(-sd, Math.min(sd, step - usual)));
        tenor.steps.add(Math.max(-4 * sd, Math.min(4 * sd, step)));
      }
      tenor.date = seen.date();
      tenor.total = total(quote);
    }
    List<ImpliedVariance> curve = usable(ordinary);
    for (int i = 1; i < curve.size(); i++) {
      Tenor shorter = tenors.get(curve.get(i - 1).days());
      if (shorter != null) {
        shorter.slopes.add(PortableMath.log(curve.get(i - 1).variance() / curve.get(i).variance()));
      }
    }
    lastClose = seen.date();
    if (tenors.size() > MAX_TENORS) {
      tenors.values().removeIf(tenor -> !tenor.date.equals(lastClose));
    }
  }

  /** 1 if the event has come within the tenor since the last close, and -1 if it has left it. */
  private int crossing(
      ComingEvent event, ImpliedVariance quote, Observation seen, List<ComingEvent> passed) {
    boolean before = event.days() + lastClose.until(seen.date(), ChronoUnit.DAYS) <= quote.days();
    boolean now = event.days() <= quote.days() && !passed.contains(event);
    return Boolean.compare(now, before);
  }

  private boolean isUnbroken(Tenor tenor, Observation seen) {
    return tenor.total > 0
        && tenor.date.equals(lastClose)
        && !lastClose.plusDays(MAX_GAP_DAYS).isBefore(seen.date());
  }

  /** A quote without its events, as a function of one event's implied variance. */
  private static DoubleUnaryOperator ordinaryRate(
      ImpliedVariance quote, ComingEvent event, List<ComingEvent> coming) {
    double own = event.days() <= quote.days() ? 1 : 0;
    double rest =
        total(quote)
            - ComingEvent.impliedWithin(coming, quote.days())
            + own * event.impliedVariance();
    return variance -> Math.max(1e-3 * total(quote), rest - own * variance) / quote.years();
  }

  /** One quote for each tenor, shortest first. */
  private static List<ImpliedVariance> usable(Observation seen) {
    Map<Double, ImpliedVariance> byTenor = new TreeMap<>();
    seen.implied().stream()
        .filter(quote -> quote.days() <= MAX_TENOR_DAYS && quote.variance() > 0)
        .forEach(quote -> byTenor.putIfAbsent(quote.days(), quote));
    return byTenor.values().stream().limit(MAX_TENORS).toList();
  }

  private static double total(ImpliedVariance quote) {
    return quote.variance() * quote.years();
  }

  private static double sd(FadingMoments seen, double prior) {
    double squares = seen.count() * seen.sd() * seen.sd() + PRIOR_SESSIONS * prior * prior;
    return Math.sqrt(squares / (seen.count() + PRIOR_SESSIONS));
  }

  void save(StateWriter out) {
    out.writeDate(lastClose)
        .writeList(
            tenors.entrySet(),
            (one, to) -> {
              Tenor tenor = one.getValue();
              to.writeDouble(one.getKey()).writeDate(tenor.date).writeDouble(tenor.total);
              tenor.drift.save(to);
              tenor.steps.save(to);
              tenor.slopes.save(to);
            });
  }

  void restore(StateReader in) {
    lastClose = in.readDate();
    tenors.clear();
    for (int left = in.readInt(); left > 0; left--) {
      Tenor tenor = new Tenor();
      tenors.put(in.readDouble(), tenor);
      tenor.date = in.readDate();
      tenor.total = in.readDouble();
      tenor.drift.restore(in);
      tenor.steps.restore(in);
      tenor.slopes.restore(in);
    }
  }
}
