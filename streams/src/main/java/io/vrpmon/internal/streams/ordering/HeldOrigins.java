package io.vrpmon.internal.streams.ordering;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.streams.stage.Arrival;
import io.vrpmon.schemas.Topic;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The records behind the events that the sequencer has yet to judge, so that one which it rejects
 * later can still be named by its topic, partition and offset.
 */
final class HeldOrigins {
  /** Each topic keeps as many records as the sequencer can hold of any one kind. */
  private static final int MAX_PER_TOPIC = 64;

  private final Map<Topic, Deque<Arrival>> byTopic = new EnumMap<>(Topic.class);
  private final Function<Arrival, MarketEvent> decoder;

  HeldOrigins(Function<Arrival, MarketEvent> decoder) {
    this.decoder = decoder;
  }

  void add(Arrival input) {
    Deque<Arrival> held = byTopic.computeIfAbsent(input.topic(), topic -> new ArrayDeque<>());
    held.addLast(input);
    if (held.size() > MAX_PER_TOPIC) {
      held.removeFirst();
    }
  }

  /** Finds the record of a rejected event. A report stays, as it may hold further far tenors. */
  Optional<Arrival> take(Topic topic, MarketEvent rejected) {
    Deque<Arrival> held = byTopic.getOrDefault(topic, new ArrayDeque<>());
    Optional<Arrival> origin =
        held.stream().filter(input -> holds(decoder.apply(input), rejected)).findFirst();
    if (topic != Topic.IMPLIED) {
      origin.ifPresent(held::remove);
    }
    return origin;
  }

  void clear() {
    byTopic.clear();
  }

  void save(StateWriter out) {
    out.writeList(
        byTopic.values().stream().flatMap(Collection::stream).toList(),
        (input, to) -> to.writeBytes(input.appendedTo(null)));
  }

  void restore(StateReader in) {
    in.readList(StateReader::readBytes).forEach(bytes -> Arrival.unpack(bytes).forEach(this::add));
  }

  /** The sequencer rejects an implied figure as a report of that one tenor. */
  private static boolean holds(MarketEvent sent, MarketEvent rejected) {
    if (sent instanceof MarketEvent.ImpliedReport whole
        && rejected instanceof MarketEvent.ImpliedReport part) {
      return whole.time().equals(part.time()) && whole.variances().containsAll(part.variances());
    }
    return sent.equals(rejected);
  }
}
