package io.vrpmon.internal.streams.delivery;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Alertmanager is told a state, and not events: it forgets its alerts when it restarts, and
 * resolves one that is not sent again. So every episode that is on is sent each minute.
 */
final class AlertmanagerBacklog implements Backlog {
  static final Duration REFRESH = Duration.ofMinutes(1);

  /** A service that is down for less than this does not make its alerts look resolved. */
  static final Duration LEASE = Duration.ofDays(1);

  /** Alertmanager keeps the lease if an end lies in its future, so an end is dated back by this. */
  private static final Duration CLOCK_SKEW = Duration.ofSeconds(30);

  private static final int MAX_ALERTS_A_REQUEST = 200;

  /** One episode, from its start until Alertmanager has taken its end. */
  private static final class Shown {
    private Notice notice;
    private Instant due = Instant.MIN;

    /** Whether the start's record is still owed. */
    private boolean owed;

    /** When Alertmanager first took it as firing. */
    private @Nullable Instant since;

    Shown(Notice notice, boolean owed) {
      this.notice = notice;
      this.owed = owed;
    }
  }

  private final Payloads payloads;
  private final Duration minDuration;
  private final Map<Map<String, String>, Shown> episodes = new LinkedHashMap<>();

  AlertmanagerBacklog(Payloads payloads, Duration minDuration) {
    this.payloads = payloads;
    this.minDuration = minDuration;
  }

  @Override
  public void recall(Notice start) {
    episodes.put(payloads.labels(start), new Shown(start, false));
  }

  @Override
  public void add(Notice notice) {
    Map<String, String> labels = payloads.labels(notice);
    Shown shown = episodes.get(labels);
    if (notice.isFiring()) {
      episodes.put(labels, new Shown(notice, true));
    } else if (shown != null) {
      shown.notice = notice;
      shown.due = shown.since == null ? Instant.MIN : shown.since.plus(minDuration);
    }
  }

  @Override
  public Optional<Parcel> due(Instant now) {
    ArrayNode body = JsonNodeFactory.instance.arrayNode();
    List<Runnable> effects = new ArrayList<>();
    episodes.forEach(
        (labels, shown) -> {
          if (shown.due.isAfter(now) || body.size() == MAX_ALERTS_A_REQUEST) {
            return;
          }
          Notice notice = shown.notice;
          // An episode that ended during an outage is shown as firing first, or nobody is told.
          if (notice.isFiring() || shown.since == null) {
            body.add(
                payloads.alertmanager(new Notice(notice.start(), notice.start()), now.plus(LEASE)));
            effects.add(() -> taken(shown, now));
          } else {
            Instant end =
                Collections.min(List.of(notice.latest().published(), now.minus(CLOCK_SKEW)));
            body.add(
                payloads.alertmanager(
                    notice, Collections.max(List.of(end, notice.start().published()))));
            effects.add(() -> episodes.remove(labels));
          }
        });
    return body.isEmpty()
        ? Optional.empty()
        : Optional.of(new Parcel(body, null, () -> effects.forEach(Runnable::run)));
  }

  private void taken(Shown shown, Instant now) {
    shown.owed = false;
    shown.since = shown.since == null ? now : shown.since;
    shown.due = now.plus(shown.notice.isFiring() ? REFRESH : minDuration);
  }

  @Override
  public Stream<Notice.Filed> unsent() {
    return episodes.values().stream()
        .filter(shown -> shown.owed || !shown.notice.isFiring())
        .map(shown -> shown.owed ? shown.notice.start() : shown.notice.latest());
  }

  @Override
  public void drop(int partition) {
    episodes.values().removeIf(shown -> shown.notice.start().partition() == partition);
  }
}
