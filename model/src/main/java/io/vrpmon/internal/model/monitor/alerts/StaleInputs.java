package io.vrpmon.internal.model.monitor.alerts;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says which of a symbol's inputs are stale. */
public final class StaleInputs {
  static final String FIGURE = "stale_inputs";

  private final Set<Channel> stoppedAtClose = EnumSet.noneOf(Channel.class);
  private final Set<Channel> heldAtClose = EnumSet.allOf(Channel.class);
  private boolean started;

  /**
   * The journal names inputs that have stopped. At a close, one that a model needs and that never
   * began is stale too.
   *
   * @param needs sets of channels, of each of which a model needs one
   */
  public Set<Channel> of(Observation seen, List<? extends Collection<Channel>> needs) {
    Set<Channel> stale = EnumSet.noneOf(Channel.class);
    stale.addAll(seen.stale());
    if (seen.isFinal()) {
      // The first close has nothing to be a return from.
      addUnmet(
          stale, seen, needs.stream().filter(need -> started || !need.contains(Channel.RETURN)));
    }
    return stale;
  }

  /**
   * Counts them for the rule. A new day is no sign of an input, so what the last close lacked stays
   * stale until it is seen.
   */
  public FigureReading read(Observation seen, List<? extends Collection<Channel>> needs) {
    Set<Channel> stale = of(seen, needs);
    if (!seen.isFinal()) {
      stoppedAtClose.stream().filter(channel -> !seen.has(channel)).forEach(stale::add);
      addUnmet(
          stale,
          seen,
          needs.stream()
              .filter(need -> Collections.disjoint(need, heldAtClose))
              .filter(need -> Collections.disjoint(need, stoppedAtClose)));
    }
    String names =
        stale.isEmpty()
            ? "none"
            : stale.stream().map(Channel::label).collect(Collectors.joining(", "));
    return new FigureReading(
        FIGURE, stale.size(), () -> "stale inputs: " + names, () -> "count(" + names + ") = ");
  }

  private static void addUnmet(
      Set<Channel> stale, Observation seen, Stream<? extends Collection<Channel>> needs) {
    needs
        .filter(need -> need.stream().noneMatch(seen::has))
        .filter(need -> Collections.disjoint(need, seen.stale()))
        .forEach(stale::addAll);
  }

  /** Takes a closed session, after it has been judged. */
  public void remember(Observation closed) {
    stoppedAtClose.clear();
    stoppedAtClose.addAll(closed.stale());
    heldAtClose.clear();
    Stream.of(Channel.values()).filter(closed::has).forEach(heldAtClose::add);
    if (!started) {
      heldAtClose.add(Channel.RETURN);
    }
    started = true;
  }

  public void save(StateWriter out) {
    out.writeBoolean(started);
    for (Set<Channel> channels : List.of(stoppedAtClose, heldAtClose)) {
      out.writeList(channels, (channel, to) -> to.writeText(channel.name()));
    }
  }

  public void restore(StateReader in) {
    started = in.readBoolean();
    for (Set<Channel> channels : List.of(stoppedAtClose, heldAtClose)) {
      channels.clear();
      channels.addAll(in.readList(from -> Channel.valueOf(from.readText())));
    }
  }
}
