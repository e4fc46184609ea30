package io.vrpmon.internal.model.monitor.explanation;

import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.alerts.Figure;
import io.vrpmon.internal.model.monitor.alerts.Judge;
import io.vrpmon.internal.model.monitor.alerts.Verdict;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Why one model's figures are what they are at one close or nowcast.
 *
 * @param since of the last close with figures, which the moves start from; null if there is none
 * @param moves by the figures' names
 * @param runs the model with the parameters in use; for the pool, its members
 * @param before the state at that close; the pool has none
 * @param after null for the pool, and if the model failed
 * @param verdicts what each rule made of the figures, firing or not
 * @param alerts the starts of the episodes that were on before the session, and then every start
 *     and end in it so far
 */
public record Explanation(
    Stamp stamp,
    Observation inputs,
    @Nullable Stamp since,
    Map<String, Move> moves,
    List<ModelRun> runs,
    Output.@Nullable State before,
    Output.@Nullable State after,
    List<Verdict> verdicts,
    List<Output.Alert> alerts) {

  /** Whether the model gave figures. */
  public boolean hasFigures() {
    return moves.values().stream()
        .anyMatch(
            move -> move.figure().source() == Figure.Source.PREMIUM && !Double.isNaN(move.after()));
  }

  /** Whether a figure was published now, for the book or any position in it. */
  public boolean has(AskedFigure asked) {
    return moves.entrySet().stream()
        .filter(move -> !Double.isNaN(move.getValue().after()))
        .anyMatch(
            move ->
                (move.getKey() + Judge.OF_POSITION).startsWith(asked.name() + Judge.OF_POSITION));
  }

  /** Whether an input was measured from ticks, and not reported for the whole session. */
  public boolean isFromTicks(Channel input) {
    ClosingPrices prices = inputs.prices();
    return switch (input) {
      case RETURN ->
          !inputs.isFinal() || (Double.isNaN(prices.official()) && !Double.isNaN(prices.ticked()));
      case REALIZED, BIPOWER -> inputs.realized().returns() > 0;
      default -> false;
    };
  }

  /** What a reader must know before acting on it. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (!hasFigures()) {
      warnings.add(stamp.model() + " has no figures for this session");
    } else if (since == null) {
      warnings.add("no earlier close has figures, so there is no move to explain");
    }
    if (stamp.caveats().unidentified().contains(Model.PREMIUM)) {
      warnings.add(
          "the model has read no implied volatility lately, so vrp rests on its parameters alone");
    }
    if (stamp.caveats().warmingUp()) {
      warnings.add("the history is short, so the figures still depend on where it starts");
    }
    for (ModelRun run : runs) {
      LocalDate through = run.parameters().dataThrough();
      if (through != null && !stamp.date().isAfter(through)) {
        warnings.add(
            "the parameters of %s were fitted on data through %s, so these figures have hindsight"
                .formatted(run.label(), through));
      }
    }
    return warnings;
  }

  /** As maps, lists, text and finite numbers, for JSON. It does not say where the inputs lie. */
  public Map<String, @Nullable Object> tree() {
    return tree(input -> List.of());
  }

  /** The same, with each input's origins as such trees. */
  public Map<String, @Nullable Object> tree(Function<Channel, List<?>> origins) {
    return ExplanationTree.of(this, origins);
  }
}
