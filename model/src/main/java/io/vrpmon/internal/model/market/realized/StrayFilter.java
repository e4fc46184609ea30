package io.vrpmon.internal.model.market.realized;

import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.events.MarketEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Drops prints that the market does not follow. A print far from the last good one is held until
 * later prints show whether the price stayed there or came back; a print that is kept counts at its
 * own time. Unlike Brownlees and Gallo's (2006) centred window, it delays no ordinary print.
 */
final class StrayFilter {
  /** A tick with its log price. */
  record Print(MarketEvent.Tick tick, double logPrice) {}

  /**
   * A print is far if it is this many mean absolute moves from the last good one, and at least
   * {@link #MIN_THRESHOLD}.
   */
  private static final double THRESHOLD_IN_MEAN_MOVES = 12;

  private static final double MIN_THRESHOLD = 0.0025;

  /** The mean absolute move starts here, and follows about the last {@link #MEMORY} moves. */
  private static final double FIRST_MEAN_MOVE = 0.0025;

  private static final int MEMORY = 50;

  /** Strays come in bursts: a new level must last this long, or for {@link #MAX_HELD} prints. */
  private static final Duration CONFIRMATION = Duration.ofSeconds(2);

  private static final int MAX_HELD = 16;

  /** A log move beyond this, a factor of 1.5, is confirmed by {@link #MAX_HELD} prints alone. */
  private static final double EXTREME_MOVE = 0.4;

  /** Prints this far apart are bars, which are seldom wrong and slow to be confirmed. */
  private static final Duration BAR_SPACING = Duration.ofMinutes(1);

  /** A bar that nothing has confirmed yet is kept if it is within this many thresholds. */
  private static final double UNCONFIRMED_BAR_LIMIT = 5;

  /** So are this many prints that agree. */
  private static final int UNCONFIRMED_RUN = 3;

  private final List<Print> held = new ArrayList<>();
  private double level = Double.NaN;
  private Instant levelTime = Instant.MIN;
  private double meanMove = FIRST_MEAN_MOVE;
  private int moves;

  void offer(Print print, Consumer<Print> kept, Consumer<Print> dropped) {
    if (!held.isEmpty() && (isNear(print) || confirms(print))) {
      decide(print.logPrice(), kept, dropped);
    }
    if (held.isEmpty() && isNear(print)) {
      keep(print, kept);
    } else {
      held.add(print);
    }
  }

  boolean isHolding() {
    return !held.isEmpty();
  }

  /** Whether a print that comes out of order is too far from its neighbours to be believed. */
  boolean isFar(double distance, double meanMinuteMove) {
    return distance > Math.max(threshold(), THRESHOLD_IN_MEAN_MOVES * meanMinuteMove);
  }

  /** Takes the next print as the first, for when the last good one is no guide. */
  void forgetLevel() {
    level = Double.NaN;
  }

  /** The held prints that would be kept if no other came. */
  List<Print> believed() {
    if (held.isEmpty()) {
      return List.of();
    }
    Print latest = held.get(held.size() - 1);
    if (held.size() >= UNCONFIRMED_RUN) {
      double settled =
          Quantiles.orderStatistic(
              held.stream().mapToDouble(Print::logPrice).sorted().toArray(), 50);
      return held.stream().filter(print -> !isStray(print, settled)).toList();
    }
    boolean plausibleBar =
        !levelTime.isAfter(held.get(0).tick().time().minus(BAR_SPACING))
            && !(Math.abs(latest.logPrice() - level) > UNCONFIRMED_BAR_LIMIT * threshold());
    return plausibleBar ? List.of(latest) : List.of();
  }

  /** Decides the held prints at the end of a session. */
  void flush(Consumer<Print> kept, Consumer<Print> dropped) {
    List<Print> believed = believed();
    for (Print print : held) {
      if (believed.contains(print)) {
        keep(print, kept);
      } else {
        dropped.accept(print);
      }
    }
    held.clear();
  }

  void save(StateWriter out) {
    out.writeList(
        held,
        (print, to) ->
            to.writeInstant(print.tick().time())
                .writeDouble(print.tick().price())
                .writeDouble(print.tick().logReturn())
                .writeDouble(print.logPrice()));
    out.writeDouble(level).writeInstant(levelTime).writeDouble(meanMove).writeInt(moves);
  }

  static StrayFilter restore(StateReader in) {
    StrayFilter filter = new StrayFilter();
    filter.held.addAll(
        in.readList(
            from ->
                new Print(
                    new MarketEvent.Tick(from.readInstant(), from.readDouble(), from.readDouble()),
                    from.readDouble())));
    filter.level = in.readDouble();
    filter.levelTime = in.readInstant();
    filter.meanMove = in.readDouble();
    filter.moves = in.readInt();
    return filter;
  }

  private double threshold() {
    return Math.max(MIN_THRESHOLD, THRESHOLD_IN_MEAN_MOVES * meanMove);
  }

  private boolean isNear(Print print) {
    return Math.abs(print.logPrice() - level) <= threshold();
  }

  private boolean confirms(Print print) {
    boolean lasted = !print.tick().time().isBefore(held.get(0).tick().time().plus(CONFIRMATION));
    return held.size() >= MAX_HELD
        || (lasted && !(Math.abs(print.logPrice() - level) > EXTREME_MOVE));
  }

  private void decide(double next, Consumer<Print> kept, Consumer<Print> dropped) {
    List<Print> strays = held.stream().filter(print -> isStray(print, next)).toList();
    for (Print print : held) {
      if (strays.contains(print)) {
        dropped.accept(print);
      } else {
        keep(print, kept);
      }
    }
    held.clear();
  }

  /**
   * A print is stray if it lies far outside the range from the level before it to the level after
   * it, and the price has undone two thirds of its move.
   */
  private boolean isStray(Print print, double after) {
    double before = Double.isNaN(level) ? after : level;
    double outside =
        Math.max(
            Math.min(before, after) - print.logPrice(), print.logPrice() - Math.max(before, after));
    return outside > Math.max(threshold(), 2 * Math.abs(after - before));
  }

  private void keep(Print print, Consumer<Print> kept) {
    double move = Math.abs(print.logPrice() - level);
    if (move > 0) {
      moves = Math.min(moves + 1, MEMORY);
      // Capped, so that one gap does not blind the filter.
      meanMove += (Math.min(move, threshold()) - meanMove) / (moves + 1);
    }
    level = print.logPrice();
    levelTime = print.tick().time();
    kept.accept(print);
  }
}
