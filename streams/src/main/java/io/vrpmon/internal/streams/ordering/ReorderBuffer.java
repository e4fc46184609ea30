package io.vrpmon.internal.streams.ordering;

import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.stage.Arrival;
import io.vrpmon.internal.streams.stage.SymbolStore;
import io.vrpmon.schemas.Topic;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * One symbol's inputs, from their arrival until a snapshot covers them. They wait on disk, in
 * batches; only those about to leave are held in memory. They leave in event-time order.
 */
final class ReorderBuffer {
  /** While no more inputs than this wait, new ticks are about to leave, and so stay in memory. */
  private static final int MAX_SHORT_QUEUE = 128;

  /** A stored batch, with the earliest and latest times of its inputs. */
  private record Batch(long number, long first, long last) {}

  /** An input in memory, with its batch's number and its place there. */
  private record Loaded(Arrival arrival, long batch, int place) implements Comparable<Loaded> {
    // Equal times go by topic, then by the producer's order: never by which topic was read first.
    @Override
    public int compareTo(Loaded other) {
      int order = Long.compare(arrival.time(), other.arrival.time());
      if (order == 0) {
        order = Integer.compare(rank(arrival.topic()), rank(other.arrival.topic()));
      }
      if (order == 0) {
        order = Long.compare(batch, other.batch);
      }
      return order == 0 ? Integer.compare(place, other.place) : order;
    }
  }

  private final SymbolStore store;

  /** Stored inputs at or before this time are in the snapshot, and are passed over. */
  private final long covered;

  /** Batches that are on disk only, and those whose inputs have been loaded. */
  private final Queue<Batch> unopened = new PriorityQueue<>(Comparator.comparingLong(Batch::first));

  private final List<Batch> opened = new ArrayList<>();
  private final Queue<Loaded> loaded = new PriorityQueue<>();
  private long nextNumber;
  private long size;

  /** Takes up the stored batches, less the inputs at or before {@code covered}. */
  ReorderBuffer(SymbolStore store, long covered) {
    this.store = store;
    this.covered = covered;
    store.forEachItem((number, batch) -> unopened.add(index(number, Arrival.unpack(batch))));
  }

  long size() {
    return size;
  }

  void add(List<Arrival> arrivals) {
    // A stored batch holds the inputs of one topic.
    for (int from = 0, to = 1; from < arrivals.size(); to++) {
      if (to == arrivals.size() || arrivals.get(to).topic() != arrivals.get(from).topic()) {
        addBatch(arrivals.subList(from, to));
        from = to;
      }
    }
  }

  /** The earliest input, if it is at or before the given time. */
  @Nullable Arrival firstThrough(long time) {
    while (!unopened.isEmpty()
        && unopened.element().first() <= time
        && (loaded.isEmpty() || unopened.element().first() <= loaded.element().arrival().time())) {
      Batch next = unopened.remove();
      open(next, Arrival.unpack(store.item(next.number())));
    }
    return loaded.isEmpty() || loaded.element().arrival().time() > time
        ? null
        : loaded.element().arrival();
  }

  /** Removes that input. */
  @Nullable Arrival takeThrough(long time) {
    Arrival first = firstThrough(time);
    if (first != null) {
      size--;
      loaded.remove();
    }
    return first;
  }

  /** Deletes the batches that a snapshot taken at this time covers. */
  void forgetThrough(long time) {
    opened.stream()
        .filter(batch -> batch.last() <= time)
        .forEach(batch -> store.deleteItem(batch.number()));
    opened.removeIf(batch -> batch.last() <= time);
  }

  private void addBatch(List<Arrival> arrivals) {
    boolean leavesSoon = size <= MAX_SHORT_QUEUE && arrivals.get(0).topic() == Topic.TICKS;
    store.putItem(nextNumber, Arrival.pack(arrivals));
    Batch batch = index(nextNumber, arrivals);
    if (leavesSoon) {
      open(batch, arrivals);
    } else {
      unopened.add(batch);
    }
  }

  private Batch index(long number, List<Arrival> arrivals) {
    long first = Long.MAX_VALUE;
    long last = Long.MIN_VALUE;
    for (Arrival arrival : arrivals) {
      first = Math.min(first, arrival.time());
      last = Math.max(last, arrival.time());
      size += arrival.time() > covered ? 1 : 0;
    }
    nextNumber = number + 1;
    return new Batch(number, first, last);
  }

  private void open(Batch batch, List<Arrival> arrivals) {
    int place = 0;
    for (Arrival arrival : arrivals) {
      if (arrival.time() > covered) {
        loaded.add(new Loaded(arrival, batch.number(), place++));
      }
    }
    opened.add(batch);
  }

  private static int rank(Topic topic) {
    return SymbolSettings.MARKET_TOPICS.indexOf(topic);
  }
}
