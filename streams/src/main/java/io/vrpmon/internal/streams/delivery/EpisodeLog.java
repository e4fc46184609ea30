package io.vrpmon.internal.streams.delivery;

import io.vrpmon.internal.model.market.rules.Severity;
import io.vrpmon.internal.streams.delivery.Notice.Filed;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.schemas.Alert;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Pairs the ends of one partition's episodes with their starts. A receiver gets both or neither,
 * since it is the start that must be severe and recent enough.
 */
final class EpisodeLog {
  private record Key(String symbol, String model, String rule) {}

  private final Receiver receiver;
  private final Map<Key, Filed> open = new LinkedHashMap<>();

  EpisodeLog(Receiver receiver) {
    this.receiver = receiver;
  }

  /** What the receiver is to be told of the next record. */
  List<Notice> take(Filed record) {
    Alert alert = record.alert();
    var key = new Key(alert.getSymbol(), alert.getModel(), alert.getRule());
    List<Notice> notices;
    if (alert.getRule().equals(OutputRecords.FORGOTTEN_RULE)) {
      notices =
          open.values().stream()
              .filter(start -> start.alert().getSymbol().equals(key.symbol))
              .map(start -> new Notice(start, record))
              .toList();
      open.keySet().removeIf(other -> other.symbol.equals(key.symbol));
    } else if (alert.getFiring()) {
      // A store that was lost starts an episode again, which for a receiver is the one it has.
      notices =
          open.putIfAbsent(key, record) == null ? List.of(new Notice(record, record)) : List.of();
    } else {
      Filed start = open.remove(key);
      notices = List.of(new Notice(start == null ? record : start, record));
    }
    return notices.stream().filter(this::isWanted).toList();
  }

  /** The starts of the episodes that are on. */
  List<Notice> firing() {
    return open.values().stream()
        .map(start -> new Notice(start, start))
        .filter(this::isWanted)
        .toList();
  }

  private boolean isWanted(Notice notice) {
    Alert first = notice.start().alert();
    Duration age = Duration.between(first.getTime(), notice.start().published());
    boolean minor =
        Stream.of(Severity.values())
            .takeWhile(severity -> severity != receiver.minSeverity())
            .anyMatch(severity -> severity.label().equals(first.getSeverity()));
    return !minor && (receiver.maxAge() == null || age.compareTo(receiver.maxAge()) <= 0);
  }
}
