package io.vrpmon.internal.streams.filtering;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vrpmon.internal.model.monitor.archive.Archive;
import io.vrpmon.internal.streams.stage.SymbolStore;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * A monitor's archive in the store, so that a long past costs no heap and a close writes only what
 * is new. A worker's writes are held back until {@link #flush} stores them with the snapshot that
 * they belong to.
 */
final class StoredArchive implements Archive {
  /** No key of a {@link SymbolStore} starts with this. */
  private static final byte PREFIX = 'a';

  private final KeyValueStore<Bytes, byte[]> store;
  private final byte[] owner;
  private final StoreReads reads;

  /** An empty value stands for a removal. */
  private final Map<Kind, NavigableMap<LocalDate, Optional<byte[]>>> unstored =
      new EnumMap<>(Kind.class);

  StoredArchive(KeyValueStore<Bytes, byte[]> store, String owner, StoreReads reads) {
    this.store = store;
    this.owner = owner.getBytes(UTF_8);
    this.reads = reads;
  }

  @Override
  public NavigableMap<LocalDate, byte[]> latest(
      Kind kind, LocalDate from, LocalDate to, int limit) {
    Map<LocalDate, Optional<byte[]>> newer = unstored(kind).subMap(from, true, to, true);
    long enough = (long) limit + newer.size();
    NavigableMap<LocalDate, byte[]> found = reads.read(() -> stored(kind, from, to, enough));
    newer.forEach((date, value) -> found.compute(date, (same, old) -> value.orElse(null)));
    while (found.size() > limit) {
      found.pollFirstEntry();
    }
    return found;
  }

  @Override
  public void put(Kind kind, LocalDate date, byte[] value) {
    unstored(kind).put(date, Optional.of(value));
  }

  @Override
  public void remove(Kind kind, LocalDate date) {
    unstored(kind).put(date, Optional.empty());
  }

  /** Runs on the stream thread, while no worker has the monitor. */
  void flush() {
    unstored.forEach(
        (kind, entries) ->
            entries.forEach(
                (date, value) ->
                    SymbolStore.putInPieces(
                        store, piece -> key(kind, date, piece), value.orElse(new byte[0]))));
    unstored.clear();
  }

  /** Removes all that is stored. Runs on the stream thread. */
  void clear() {
    byte[] prefix = ByteBuffer.allocate(owner.length + 2).put(PREFIX).put(owner).array();
    SymbolStore.removeAll(store, prefix);
  }

  private NavigableMap<LocalDate, Optional<byte[]>> unstored(Kind kind) {
    return unstored.computeIfAbsent(kind, absent -> new TreeMap<>());
  }

  private NavigableMap<LocalDate, byte[]> stored(
      Kind kind, LocalDate from, LocalDate to, long limit) {
    NavigableMap<LocalDate, byte[]> found = new TreeMap<>();
    try (var pieces = store.reverseRange(key(kind, from, 0), key(kind, to, Integer.MAX_VALUE))) {
      while (pieces.hasNext()) {
        var piece = pieces.next();
        LocalDate date = dateIn(piece.key);
        if (found.size() == limit && !found.containsKey(date)) {
          break;
        }
        found.merge(date, piece.value, (later, earlier) -> joined(earlier, later));
      }
    }
    return found;
  }

  private static byte[] joined(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  // Keys sort as unsigned bytes, so the day's sign bit is flipped to put 1969 before 1970.
  private Bytes key(Kind kind, LocalDate date, int piece) {
    return Bytes.wrap(
        ByteBuffer.allocate(owner.length + 3 + Long.BYTES + Integer.BYTES)
            .put(PREFIX)
            .put(owner)
            .put((byte) 0)
            .put(kind.code())
            .putLong(date.toEpochDay() ^ Long.MIN_VALUE)
            .putInt(piece)
            .array());
  }

  private LocalDate dateIn(Bytes key) {
    return LocalDate.ofEpochDay(
        ByteBuffer.wrap(key.get()).getLong(owner.length + 3) ^ Long.MIN_VALUE);
  }
}
