package io.vrpmon.internal.model.monitor.alerts;

import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.monitor.alerts.Figure.Source;
import io.vrpmon.internal.model.monitor.outputs.Caveats;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.ValuedSwap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Holds one step's figures against the rules. A nowcast can start an episode, but only a close ends
 * one, so a figure that wavers during a session alerts once. A figure that is missing changes
 * nothing.
 *
 * @param open the episodes, which it keeps up to date
 * @param verdicts hears of every rule that had its figure, firing or not
 */
public record Judge(
    AlertRules rules, OpenAlerts open, Consumer<Verdict> verdicts, Consumer<Output> out) {
  /** Stands between a rule's name and a position's id, in the name of that position's episode. */
  public static final char OF_POSITION = '/';

  /** The rules on a symbol's inputs, whose episodes end as soon as the inputs are back. */
  public void inputs(Stamp stamp, FigureReading stale) {
    for (AlertRule rule : rules.all()) {
      if (AlertRules.figureOf(rule).source() == Source.INPUTS) {
        judge(stamp, rule, rule.name(), List.of(stale), true);
      }
    }
  }

  /**
   * The rules on one model.
   *
   * @param findings its outputs and {@link FigureReading}s of the observation
   * @param byDefault whether rules that name no model apply
   */
  public void model(Observation seen, List<?> findings, boolean byDefault) {
    if (findings.isEmpty() || !(findings.get(0) instanceof Output first)) {
      return;
    }
    Stamp stamp = first.stamp().with(Caveats.NONE);
    // A session with no data is no evidence that an episode is over.
    boolean mayResolve = seen.isFinal() && Stream.of(Channel.values()).anyMatch(seen::has);
    for (AlertRule rule : rules.onModels()) {
      String model = rule.subject().model();
      if (model.isEmpty() ? byDefault : model.equalsIgnoreCase(stamp.model())) {
        judge(stamp, rule, rule.name(), findings, mayResolve);
      }
    }
  }

  /** The rules on a book and its positions. The episodes of those that have left it end at once. */
  void positions(Output.Valuation valuation) {
    // It names no model, since an episode goes on when another model has to value the book.
    Stamp at = valuation.stamp();
    var stamp = new Stamp(at.symbol(), "", at.date(), at.time(), at.isFinal(), "", at.vintage());
    List<ValuedSwap> held =
        valuation.positions().stream()
            .filter(swap -> !swap.terms().expiry().isBefore(at.date()))
            .toList();
    Set<String> watched = new HashSet<>();
    for (AlertRule rule : held.isEmpty() ? List.<AlertRule>of() : rules.onPositions()) {
      if (AlertRules.figureOf(rule).source() == Source.BOOK) {
        watched.add(rule.name());
        judge(stamp, rule, rule.name(), List.of(valuation.book()), stamp.isFinal());
        continue;
      }
      for (ValuedSwap swap : held) {
        String id = swap.terms().id();
        if (rule.subject().position().isEmpty() || rule.subject().position().equals(id)) {
          watched.add(rule.name() + OF_POSITION + id);
          judge(stamp, rule, rule.name() + OF_POSITION + id, List.of(swap), stamp.isFinal());
        }
      }
    }
    String gone = held.isEmpty() ? "the book is empty" : "the position has left the book";
    open.endings(episode -> !watched.contains(episode), gone, model -> stamp)
        .forEach(ending -> open.report(ending, out));
  }

  private void judge(
      Stamp stamp, AlertRule rule, String episode, List<?> findings, boolean mayResolve) {
    FigureReading reading =
        AlertRules.figureOf(rule).read(findings, rule.subject().horizon()).orElse(null);
    if (reading == null) {
      return;
    }
    boolean wasFiring = open.isFiring(stamp.model(), episode);
    boolean firing =
        wasFiring
            ? !(mayResolve && rule.levels().resolves(reading.value()))
            : (stamp.isFinal() || rule.nowcasts()) && rule.levels().fires(reading.value());
    var verdict = new Verdict(stamp, rule, episode, reading, wasFiring, firing);
    verdicts.accept(verdict);
    if (wasFiring || firing) {
      open.report(verdict.alert(), out);
    }
  }
}
