package io.vrpmon.internal.replay.history;

import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.PositionEntry;
import io.vrpmon.internal.model.market.journal.RuleChange;
import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.history.FolderReplay.EntrySource;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * Rules and positions to put into a history that did not have them.
 *
 * @param rules hold throughout, each in the place of any that has its name
 * @param swaps are booked on the days that they start
 */
public record RuleTrial(List<AlertRule> rules, List<ScheduledSwap> swaps) {
  /** The settings with the rules, and with the horizons that they watch. */
  public MonitorSettings on(MonitorSettings settings) {
    var tried =
        new MonitorSettings(
            settings.seed(),
            settings.runs(),
            new AlertRules(rules).withHorizons(settings.horizonDays()),
            settings.forecastPaths(),
            settings.alerts().with(rules));
    rules.forEach(tried::requireFigureOf);
    return tried;
  }

  public EntrySource on(EntrySource journal) {
    return new EntrySource() {
      @Override
      public void sendTo(Consumer<JournalEntry> entries) {
        Deque<ScheduledSwap> waiting = new ArrayDeque<>();
        swaps.stream()
            .sorted(Comparator.comparing(swap -> swap.terms().start()))
            .forEach(waiting::add);
        journal.sendTo(
            entry -> {
              while (!waiting.isEmpty()
                  && !waiting.getFirst().terms().start().isAfter(entry.date())) {
                ScheduledSwap swap = waiting.removeFirst();
                entries.accept(
                    new PositionEntry(entry.date(), entry.time(), swap.terms().id(), swap, true));
              }
              entries.accept(entry instanceof RuleChange change ? kept(change) : entry);
            });
      }

      @Override
      public boolean isNeedless(JournalEntry entry) {
        return journal.isNeedless(entry);
      }
    };
  }

  private RuleChange kept(RuleChange change) {
    List<AlertRule> both = new AlertRules(change.rules()).with(rules).all();
    return new RuleChange(change.date(), change.time(), both, change.replaced());
  }
}
