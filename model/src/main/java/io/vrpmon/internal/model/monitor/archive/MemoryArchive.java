package io.vrpmon.internal.model.monitor.archive;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** An archive on the heap, for replays and the library. */
public final class MemoryArchive implements Archive {
  private final Map<Kind, NavigableMap<LocalDate, byte[]>> entries = new EnumMap<>(Kind.class);

  /** Writes all of any archive, for {@link #read}. */
  public static void write(Archive archive, StateWriter out) {
    for (Kind kind : Kind.values()) {
      out.writeList(
          archive.all(kind).entrySet(),
          (entry, to) -> to.writeDate(entry.getKey()).writeBytes(entry.getValue()));
    }
  }

  public static MemoryArchive read(StateReader in) {
    MemoryArchive archive = new MemoryArchive();
    for (Kind kind : Kind.values()) {
      for (int left = in.readInt(); left > 0; left--) {
        archive.put(kind, in.readDate(), in.readBytes());
      }
    }
    return archive;
  }

  @Override
  public NavigableMap<LocalDate, byte[]> latest(
      Kind kind, LocalDate from, LocalDate to, int limit) {
    NavigableMap<LocalDate, byte[]> found = new TreeMap<>();
    for (var entry : of(kind).subMap(from, true, to, true).descendingMap().entrySet()) {
      if (found.size() == limit) {
        break;
      }
      found.put(entry.getKey(), entry.getValue());
    }
    return found;
  }

  @Override
  public void put(Kind kind, LocalDate date, byte[] value) {
    of(kind).put(date, value);
  }

  @Override
  public void remove(Kind kind, LocalDate date) {
    of(kind).remove(date);
  }

  private NavigableMap<LocalDate, byte[]> of(Kind kind) {
    return entries.computeIfAbsent(kind, absent -> new TreeMap<>());
  }
}
