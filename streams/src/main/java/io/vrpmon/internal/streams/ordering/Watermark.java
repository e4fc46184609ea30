package io.vrpmon.internal.streams.ordering;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.stage.Arrival;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * How far one symbol's inputs are known to be complete. All times are microseconds. There are three
 * kinds of evidence: every topic has moved on; a producer has said so; or the topics that have not
 * moved on have had nothing to read for a while.
 */
final class Watermark {
  /** A feed this close to the wall clock is live, and is expected again in the next session. */
  static final long LIVE_WITHIN = Micros.of(Duration.ofMinutes(5));

  /** A topic up to this far behind the others is a delayed feed, and gets longer to speak again. */
  private static final long MAX_DELAY = Micros.of(Duration.ofHours(1));

  /** That extra time is its delay, up to this many times {@code quiet-after}. */
  private static final int MAX_EXTRA_WAITS = 6;

  /** The topics that a nowcast's figures come from. */
  private static final List<Topic> INTRADAY =
      List.of(Topic.TICKS, Topic.IMPLIED, Topic.OPTION_QUOTES);

  private final SymbolSettings settings;
  private final SessionTimes sessions;
  private final long grace;
  private final long quietAfter;

  /** For each market topic, the latest event time that it has brought. */
  private final long[] newest = new long[SymbolSettings.MARKET_TOPICS.size()];

  /** The same, but not held back to the wall clock. */
  private final long[] heard = new long[newest.length];

  /** For each market topic, the wall-clock time from which its quiet is counted. */
  private final long[] busyAt = new long[newest.length];

  private final EventTimeHistory arrivals = new EventTimeHistory();
  private final EventTimeHistory promises = new EventTimeHistory();

  /** The latest promise that has taken effect. */
  private long promised = Micros.NEVER;

  private long released = Micros.NEVER;

  Watermark(SymbolSettings settings) {
    this.settings = settings;
    sessions = new SessionTimes(settings.sequencing());
    grace = Micros.of(settings.grace());
    quietAfter = Micros.of(settings.quietAfter());
    Stream.of(newest, heard, busyAt).forEach(times -> Arrays.fill(times, Micros.NEVER));
  }

  /** The journal is written through this time. */
  long released() {
    return released;
  }

  void release(long time) {
    released = Math.max(released, time);
  }

  /** How far a topic, or the journal, has got. */
  long reached(Topic topic) {
    return Math.max(newest[index(topic)], released);
  }

  /** How far any topic, or the journal, has got. */
  long reached() {
    return Math.max(arrivals.latest().time(), released);
  }

  /** Whether the session that this time counts towards is final. */
  boolean isFinal(long time) {
    return time <= released && sessions.endOf(time) <= released;
  }

  /** A topic that moves on is not quiet, however far behind it is: late inputs count too. */
  void hear(Arrival input, long now) {
    int topic = index(input.topic());
    if (input.time() > Math.max(heard[topic], newest[topic])) {
      heard[topic] = input.time();
      long delay = Math.max(0, arrivals.latest().time() - input.time());
      busyAt[topic] = now + (delay > MAX_DELAY ? 0 : Math.min(delay, MAX_EXTRA_WAITS * quietAfter));
    }
  }

  /** Moves the clock of the input's topic. */
  void saw(Arrival input, long now) {
    // A producer whose clock runs fast must not make the others late.
    long time = Math.min(input.time(), now);
    int topic = index(input.topic());
    newest[topic] = Math.max(newest[topic], time);
    arrivals.add(now, time);
  }

  void promise(long time, long now) {
    promises.add(now, time);
  }

  /** A new promise whose inputs have all been delivered, or {@link Micros#NEVER}. */
  long duePromise(IntakeClock clock) {
    long time = promises.asOf(clock.deliveredThrough(settings.inputs())).time();
    return time > promised ? time : Micros.NEVER;
  }

  /**
   * Lets a due promise take effect. One that runs far past the data closes only the sessions that
   * have some, since a mistaken date must not make the rest of a history late.
   *
   * @return false if it was cut back in that way
   */
  boolean keepPromise(long time) {
    long reached = reached();
    if (reached != Micros.NEVER && !sessions.isFarAfter(reached, time)) {
      promised = time;
      return true;
    }
    promises.clear();
    if (reached != Micros.NEVER) {
      promised = Math.max(promised, sessions.endOf(reached));
      promises.add(Micros.NEVER, promised);
    }
    return false;
  }

  /** The time through which inputs may be released. */
  long reach(IntakeClock clock) {
    long everyTopic = Long.MAX_VALUE;
    for (Topic topic : settings.inputs()) {
      everyTopic = Math.min(everyTopic, completeThrough(topic));
    }
    return Math.max(Math.max(everyTopic, promised), quietClock(clock));
  }

  /** The topic that holds the journal back: one that is not being read, or else the slowest. */
  Topic awaitedTopic(IntakeClock clock, long unreadSince) {
    if (clock.deliveredThrough(settings.inputs()) < unreadSince) {
      return clock.leastDelivered(settings.inputs());
    }
    return settings.inputs().stream()
        .sorted()
        .min(Comparator.comparingLong(this::completeThrough))
        .orElseThrow();
  }

  /**
   * What arrived at or before the returned wall-clock time has waited for {@code quiet-after}, with
   * Kafka reachable and all of the symbol's topics read.
   */
  long waitedSince(IntakeClock clock) {
    long then = clock.deliveredThrough(settings.inputs()) - quietAfter;
    return then < clock.steadySince() ? Micros.NEVER : then;
  }

  /** Whether a live feed has sent nothing since before this time, and no producer has said why. */
  boolean isSilentAt(long time, IntakeClock clock) {
    return isLive(arrivals.latest())
        && time > arrivals.latest().time()
        && time <= quietClock(clock);
  }

  /**
   * Whether only silence vouches for a nowcast of this time: a feed that has spoken in its session
   * has not got that far, or no feed has.
   */
  boolean restsOnSilence(long time) {
    if (time <= promises.latest().time()) {
      return false;
    }
    boolean anyArrived = false;
    for (Topic topic : INTRADAY) {
      long front = newest[index(topic)];
      if (front >= time) {
        anyArrived = true;
      } else if (front != Micros.NEVER && sessions.endOf(front) >= time) {
        return true;
      }
    }
    return !anyArrived;
  }

  void save(StateWriter out) {
    Arrays.stream(newest).forEach(out::writeLong);
    arrivals.save(out);
    promises.save(out);
    out.writeLong(released);
  }

  void restore(StateReader in) {
    Arrays.setAll(newest, topic -> in.readLong());
    arrivals.restore(in);
    promises.restore(in);
    released = in.readLong();
  }

  private long completeThrough(Topic topic) {
    long front = newest[index(topic)];
    boolean daily = topic == Topic.CLOSES || topic == Topic.REALIZED;
    if (daily && front <= released && released != Micros.NEVER) {
      // It can have nothing more before the session ends, so nowcasts need not wait for it.
      return sessions.endOf(released + 1) - 1;
    }
    return front == Micros.NEVER ? Micros.NEVER : front - grace - 1;
  }

  /** Event time runs on from the last input that has waited long enough, at the wall's pace. */
  private long quietClock(IntakeClock clock) {
    long then = waitedSince(clock);
    EventTimeHistory.Mark mark = arrivals.asOf(then);
    if (then == Micros.NEVER || mark.time() == Micros.NEVER) {
      return Micros.NEVER;
    }
    long time = mark.time() + (then - mark.wall()) - grace;
    for (Topic topic : settings.inputs()) {
      if (busyAt[index(topic)] > then) {
        time = Math.min(time, completeThrough(topic));
      }
    }
    if (!isLive(mark)) {
      // History may go on at any time, so a pause in it closes one session and invents no others.
      return Math.min(time, sessions.endOf(mark.time()));
    }
    // Where the next session opens at the bell, a feed that has stalled still gets its settling
    // time.
    long end = time > mark.time() ? sessions.endOfUnsettled(time) : Micros.NEVER;
    return mark.time() < end ? Math.min(time, end - 1) : time;
  }

  private static boolean isLive(EventTimeHistory.Mark mark) {
    return mark.time() != Micros.NEVER && mark.wall() - mark.time() < LIVE_WITHIN;
  }

  static int index(Topic topic) {
    return SymbolSettings.MARKET_TOPICS.indexOf(topic);
  }
}
