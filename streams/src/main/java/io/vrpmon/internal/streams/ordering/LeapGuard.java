package io.vrpmon.internal.streams.ordering;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.stage.Arrival;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.internal.streams.stage.StoreFormat;
import io.vrpmon.internal.streams.stage.SymbolStore;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Keeps one record from moving its topic's clock by days. A record that leaps past sessions of
 * which its topic has said nothing would make them final, and all their records late. So it is held
 * until something else shows that the feed has really got there. All times are microseconds.
 */
final class LeapGuard {
  /** A leap is refuted once its topic has gone on from where it was with this many records. */
  private static final int MAX_DOUBTS = 3;

  /** A record no older than a long weekend may be the first after a closure or an outage. */
  private static final long RECENT = Micros.of(Duration.ofDays(4));

  /** A held record, with the wall-clock time at which it came. */
  private record Leap(Arrival input, long since, int doubts) {}

  private final SessionTimes sessions;
  private final long grace;
  private final Watermark watermark;
  private final SymbolStore store;
  private final Consumer<Arrival> believed;
  private final Consumer<Arrival> refuted;

  /** The held records, in the order of their event times. */
  private final List<Leap> held = new ArrayList<>();

  /** For each topic, the end of the last date that it reached. Most records lie before it. */
  private final long[] ordinaryThrough = new long[SymbolSettings.MARKET_TOPICS.size()];

  private boolean changed;

  LeapGuard(
      SymbolSettings settings,
      Watermark watermark,
      SymbolStore store,
      Consumer<Arrival> believed,
      Consumer<Arrival> refuted) {
    sessions = new SessionTimes(settings.sequencing());
    grace = Micros.of(settings.grace());
    this.watermark = watermark;
    this.store = store;
    this.believed = believed;
    this.refuted = refuted;
    Arrays.fill(ordinaryThrough, Micros.NEVER);
    store
        .snapshot()
        .ifPresent(bytes -> held.addAll(StoreFormat.reader(bytes).readList(LeapGuard::read)));
  }

  int size() {
    return held.size();
  }

  Optional<Arrival> first() {
    return held.stream().findFirst().map(Leap::input);
  }

  /** Believes the input or holds it, and decides by it the held ones of its topic. */
  void offer(Arrival input, long now) {
    if (!held.isEmpty()) {
      weigh(input);
    }
    if (isLeap(input, now)) {
      held.add(new Leap(input, now, 0));
      held.sort(Comparator.comparingLong(leap -> leap.input().time()));
      changed = true;
    } else {
      believed.accept(input);
    }
  }

  /** Believes the records whose sessions the journal is about to reach in any case. */
  void believeThrough(long time) {
    if (!held.isEmpty() && time != Micros.NEVER) {
      long end = sessions.endOf(time);
      believe(leap -> leap.input().time() <= end);
    }
  }

  /**
   * Believes the records that nothing has contradicted since the given wall-clock time, if they are
   * recent, near the symbol's other data, or all that it has.
   */
  void believeUncontested(long waitedSince) {
    believe(
        leap -> {
          long time = leap.input().time();
          return leap.since() <= waitedSince
              && (watermark.reached() == Micros.NEVER
                  || (leap.doubts() == 0 && leap.since() - time < RECENT)
                  || !sessions.isFarAfter(watermark.reached(), time));
        });
  }

  /** Writes the held records to the store, if they have changed. */
  void save() {
    if (changed) {
      changed = false;
      store.putSnapshot(
          StoreFormat.writer()
              .writeList(
                  held,
                  (leap, out) ->
                      out.writeBytes(leap.input().appendedTo(null))
                          .writeLong(leap.since())
                          .writeInt(leap.doubts()))
              .toBytes());
    }
  }

  private boolean isLeap(Arrival input, long now) {
    int topic = Watermark.index(input.topic());
    long time = input.time();
    if (time <= ordinaryThrough[topic]) {
      return false;
    }
    long from = watermark.reached(input.topic());
    boolean leaps =
        from == Micros.NEVER
            || sessions.skipsSession(from, time)
            || (input.topic() == Topic.TICKS
                && time > sessions.endOf(from)
                && sessions.isPartWay(from));
    // The wall clock vouches for a live record.
    if (leaps && now - time >= Watermark.LIVE_WITHIN) {
      return true;
    }
    ordinaryThrough[topic] = sessions.endOf(time);
    return false;
  }

  /** A record of the same date or later confirms a leap. One that goes on from before doubts it. */
  private void weigh(Arrival input) {
    Topic topic = input.topic();
    if (held.stream().noneMatch(leap -> leap.input().topic() == topic)) {
      return;
    }
    long confirmed = Math.max(sessions.endOf(input.time()), input.time() + grace);
    believe(leap -> leap.input().topic() == topic && leap.input().time() <= confirmed);
    if (input.time() <= watermark.reached(topic)) {
      return;
    }
    for (var each = held.listIterator(); each.hasNext(); ) {
      Leap leap = each.next();
      if (leap.input().topic() == topic) {
        changed = true;
        if (leap.doubts() + 1 < MAX_DOUBTS) {
          each.set(new Leap(leap.input(), leap.since(), leap.doubts() + 1));
        } else {
          each.remove();
          refuted.accept(leap.input());
        }
      }
    }
  }

  /** Goes from the earliest, since each one believed moves the clock that the next is judged by. */
  private void believe(Predicate<Leap> test) {
    for (var each = held.iterator(); each.hasNext(); ) {
      Leap leap = each.next();
      if (test.test(leap)) {
        each.remove();
        changed = true;
        int topic = Watermark.index(leap.input().topic());
        ordinaryThrough[topic] =
            Math.max(ordinaryThrough[topic], sessions.endOf(leap.input().time()));
        believed.accept(leap.input());
      }
    }
  }

  private static Leap read(StateReader in) {
    return new Leap(Arrival.unpack(in.readBytes()).get(0), in.readLong(), in.readInt());
  }
}
