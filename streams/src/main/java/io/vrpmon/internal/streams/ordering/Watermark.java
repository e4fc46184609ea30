package io.vrpmon.internal.streams.ordering;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.stage.Arrival;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How far one symbol's inputs are known to be complete. All times are microseconds. There are three
 * kinds of evidence: every topic has moved on; a producer has said so; or the topics that have not
 * moved on have had nothing to read for a while.
 */
final class Watermark {
  /** A feed this close to the wall clock is live, and is expected again in the next session. */
  private static final long LIVE_WITHIN = Micros.of(Duration.ofMinutes(5));

  /** A topic up to this far behind the others is a delayed feed, and gets longer to speak again. */
  private static final long LONGEST_DELAY = Micros.of(Duration.ofHours(1));

  private static final int MAX_EXTRA_WAITS = 6;

  private final SymbolSettings settings;
  private final long grace;
  private final long[] newest = new long[SymbolSettings.MARKET_TOPICS.size()];
  private final long[] heard = new long[newest.length];
  private final long[] busyAt = new long[newest.length];
  private final EventTimeHistory arrivals = new EventTimeHistory();
  private final EventTimeHistory promises = new EventTimeHistory();
  private long released = Micros.NEVER;

  Watermark(SymbolSettings settings) {
    this.settings = settings;
    grace = Micros.of(settings.grace());
    Stream.of(newest, heard, busyAt).forEach(times -> Arrays.fill(times, Micros.NEVER));
  }

  /** Every input at or before this time has gone to the sequencer. */
  long released() {
    return released;
  }

  void release(long time) {
    released = Math.max(released, time);
  }

  /** Why the input is late, if it is. The first test does not depend on the other topics. */
  Optional<String> lateness(Arrival input) {
    long front = newest[index(input.topic())];
    if (input.time() < front - grace) {
      return late(
          input,
          "its topic had reached "
              + Micros.instant(front)
              + ", which is more than the grace later");
    }
    return input.time() <= released
        ? late(input, "the journal is complete through " + Micros.instant(released))
        : Optional.empty();
  }

  /** A topic that moves on is not quiet, however far behind it is: late inputs count too. */
  void hear(Arrival input, long now) {
    int topic = index(input.topic());
    if (input.time() > Math.max(heard[topic], newest[topic])) {
      heard[topic] = input.time();
      long delay = Math.max(0, arrivals.latest().time() - input.time());
      busyAt[topic] =
          now
              + (delay > LONGEST_DELAY
                  ? 0
                  : Math.min(delay, MAX_EXTRA_WAITS * Micros.of(settings.quietAfter())));
    }
  }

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

  /** The time through which inputs may be released. */
  long reach(IntakeClock clock) {
    long everyTopic = Long.MAX_VALUE;
    for (Topic topic : settings.inputs()) {
      everyTopic = Math.min(everyTopic, completeThrough(topic));
    }
    long promised = promises.asOf(clock.inputs()).time();
    return Math.max(Math.max(everyTopic, promised), quietClock(clock));
  }

  /** Whether a live feed has sent nothing since before this time, and no producer has said why. */
  boolean isSilentAt(long time, IntakeClock clock) {
    return isLive(arrivals.latest())
        && time > arrivals.latest().time()
        && time <= quietClock(clock);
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
      return sessionEnd(released + 1) - 1;
    }
    return front == Micros.NEVER ? Micros.NEVER : front - grace - 1;
  }

  /** Event time runs on from the last input that has waited long enough, at the wall's pace. */
  private long quietClock(IntakeClock clock) {
    long wait = Micros.of(settings.quietAfter());
    long then = clock.inputs() - wait;
    EventTimeHistory.Mark mark = arrivals.asOf(then);
    if (clock.steadyFor() < wait || mark.time() == Micros.NEVER) {
      return Micros.NEVER;
    }
    long time = mark.time() + (then - mark.wall()) - grace;
    for (Topic topic : settings.inputs()) {
      if (busyAt[index(topic)] > then) {
        time = Math.min(time, completeThrough(topic));
      }
    }
    // History may go on at any time, so a pause in it closes one session and invents no others.
    return isLive(mark) ? time : Math.min(time, sessionEnd(mark.time()));
  }

  /** The last instant of the session that a time counts towards. */
  private long sessionEnd(long time) {
    return Micros.of(
        settings.sequencing().finalAt(settings.sequencing().dateOf(Micros.instant(time))));
  }

  private static boolean isLive(EventTimeHistory.Mark mark) {
    return mark.time() != Micros.NEVER && mark.wall() - mark.time() < LIVE_WITHIN;
  }

  private static Optional<String> late(Arrival input, String why) {
    return Optional.of("it belongs at " + Micros.instant(input.time()) + ", and " + why);
  }

  private static int index(Topic topic) {
    return SymbolSettings.MARKET_TOPICS.indexOf(topic);
  }
}
