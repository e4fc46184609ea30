package io.vrpmon.internal.model.monitor.explanation;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.PositionEntry;
import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Folds a journal up to one line and explains that, with no more work on the way than it needs. */
public final class Inquiry {
  /** A rule on positions is followed for this long, since a valuation is the dearest output. */
  private static final int POSITION_RULE_DAYS = 14;

  private final String symbol;
  private final MonitorSettings settings;
  private final String model;
  private final List<JournalEntry> journal;
  private final List<ModelRun> runs;
  private List<AskedFigure> figures = List.of();
  private Function<LocalDate, List<ScheduledSwap>> swaps = close -> List.of();
  private LocalDate from = LocalDate.MIN;

  /**
   * Asks about one of the settings' models, or their pool.
   *
   * @param journal from its first line on
   */
  public Inquiry(
      String symbol, MonitorSettings settings, String model, List<JournalEntry> journal) {
    this.symbol = symbol;
    this.settings = settings.atStartOf(journal);
    this.model = model;
    this.journal = journal;
    boolean pool = model.equals(Monitor.POOL) && settings.isPooled();
    runs =
        settings.runs().stream()
            .filter(run -> pool ? !run.isSlow() : run.label().equals(model))
            .toList();
    if (runs.isEmpty()) {
      throw new InvalidInputException(
          model.equals(Monitor.POOL)
              ? "a pool needs densities, and two models that do not use the practical filter"
              : symbol + " does not run the model " + model);
    }
  }

  /** Explains these figures too. */
  public Inquiry with(List<AskedFigure> more) {
    figures = more;
    return this;
  }

  /** Adds swaps to the book, given the date of the previous close, where they are first valued. */
  public Inquiry holding(Function<LocalDate, List<ScheduledSwap>> more) {
    swaps = more;
    return this;
  }

  /** Leaves out the sessions before a date. */
  public Inquiry from(LocalDate first) {
    from = first;
    return this;
  }

  /** The line of a session's last close or nowcast up to a time. */
  public int lineOf(LocalDate date, Instant until) {
    int line =
        last(journal.size(), seen -> !seen.date().isAfter(date) && !seen.time().isAfter(until));
    if (line >= 0 && journal.get(line).date().equals(date)) {
      return line;
    }
    throw new InvalidInputException(
        "%s has no figures on %s%s%s"
            .formatted(
                symbol,
                date,
                until.equals(Instant.MAX) ? "" : " by that time",
                line < 0 ? "" : "; the last before are of " + journal.get(line).date()));
  }

  /** The line of the last close or nowcast up to a line. */
  public int lineUpTo(long line) {
    int found = last((int) Math.min(line, journal.size() - 1) + 1, seen -> true);
    if (found < 0) {
      throw new InvalidInputException(symbol + " has no close or nowcast that early");
    }
    return found;
  }

  private int last(int end, Predicate<Observation> wanted) {
    boolean closesOnly = runs.get(0).isSlow();
    int line = end - 1;
    while (line >= 0
        && !(journal.get(line) instanceof Observation seen
            && (seen.isFinal() || !closesOnly)
            && !seen.date().isBefore(from)
            && wanted.test(seen))) {
      line--;
    }
    return line;
  }

  /** Explains a line that {@link #lineOf} or {@link #lineUpTo} gave. */
  public Explanation explain(int target) {
    Observation seen = (Observation) journal.get(target);
    int lastClose = last(target, Observation::isFinal);
    AlertRules rules = settings.alerts().atEndOf(journal.subList(0, target));
    boolean valued = figures.stream().anyMatch(AskedFigure::isOfPositions);
    boolean whole =
        !rules.needOnlyMeans()
            || figures.stream().anyMatch(one -> !one.isMean() && !one.isOfPositions());
    LocalDate wholeFrom = whole ? seen.date().minusDays(AlertRules.FOLLOWED_DAYS) : LocalDate.MAX;
    LocalDate valuedFrom =
        valued && !rules.onPositions().isEmpty()
            ? seen.date().minusDays(POSITION_RULE_DAYS)
            : LocalDate.MAX;
    Monitor monitor = new Monitor(symbol, narrowed(rules, whole || valued));
    Explainer explainer = new Explainer(monitor, figures, true);
    for (int line = 0; line < target; line++) {
      JournalEntry entry = journal.get(line);
      if (Monitor.isOldNowcast(entry, seen.date())
          || (entry instanceof Observation && entry.date().isBefore(from))) {
        continue;
      } else if (line == lastClose) {
        book(monitor, entry);
      } else if (line > lastClose) {
        explainer.expect(entry);
      }
      monitor.skipTo(line);
      boolean close = entry instanceof Observation one && one.isFinal();
      if ((valued && line == lastClose)
          || (entry.date().isAfter(valuedFrom) && (close || line > lastClose))) {
        monitor.accept(entry, explainer::note);
      } else if (close && (line == lastClose || entry.date().isAfter(wholeFrom))) {
        monitor.forecast((Observation) entry, explainer::note);
      } else {
        monitor.skim(entry, explainer::note);
      }
      explainer.done(entry);
    }
    monitor.skipTo(target);
    Runnable taking =
        valued
            ? () -> monitor.accept(seen, explainer::note)
            : () -> monitor.forecast(seen, explainer::note);
    return explainer.explain(seen, List.of(model), taking).get(0);
  }

  private void book(Monitor monitor, JournalEntry close) {
    for (ScheduledSwap swap : swaps.apply(close.date())) {
      monitor.skim(
          new PositionEntry(close.date(), close.time(), swap.terms().id(), swap, true), none -> {});
    }
  }

  /** A model's figures do not depend on the other models or horizons, so those are left out. */
  private MonitorSettings narrowed(AlertRules rules, boolean simulated) {
    Stream<Integer> days =
        Stream.concat(AskedFigure.HEADLINES.stream(), figures.stream())
            .filter(one -> one.figure().source().isByDays())
            .map(AskedFigure::horizon);
    return new MonitorSettings(
        settings.seed(),
        runs,
        rules.withHorizons(days.toList()),
        simulated || runs.size() > 1 ? settings.forecastPaths() : 0,
        settings.alerts());
  }
}
