package io.vrpmon.internal.streams.intake;

import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.stage.Micros;
import java.util.HashMap;
import java.util.Map;

/**
 * Tells which inputs a journal line is waiting for: on each feed, the first that lies past the
 * line's time and the grace. It only hurries a commit, so it need not outlive a restart.
 */
final class DueLines {
  /** Junk symbols must not fill the heap. Forgetting a feed costs one early commit. */
  private static final int MAX_FEEDS = 20_000;

  /** For each feed, the time that an input must pass to release the next line, in microseconds. */
  private final Map<String, Long> thresholds = new HashMap<>();

  /** A feed is one symbol's inputs on one topic. Its first input counts as awaited. */
  boolean isAwaited(String feed, SymbolSettings settings, long time) {
    if (time <= thresholds.getOrDefault(feed, Micros.NEVER)) {
      return false;
    }
    if (thresholds.size() >= MAX_FEEDS) {
      thresholds.clear();
    }
    long grace = Micros.of(settings.grace());
    long line = Micros.of(settings.sequencing().dueAfter(Micros.instant(time - grace - 1)));
    thresholds.put(feed, line + grace);
    return true;
  }
}
