package io.vrpmon.internal.replay.inputs.ticks;

import io.vrpmon.internal.replay.containers.TemporaryFile;
import io.vrpmon.internal.replay.inputs.series.Merge;
import io.vrpmon.internal.replay.table.Cursor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts prints in time order in bounded memory, through sorted runs in a temporary file. */
final class PrintSorter implements Cursor<Print> {
  private static final int BYTES = Long.BYTES + Integer.BYTES + 2 * Double.BYTES;
  private static final int READ_AHEAD = 128;

  private final FileChannel spool;
  private final Merge<Print> merge = new Merge<>(Print::time, print -> 0);

  private PrintSorter(FileChannel spool) {
    this.spool = spool;
  }

  /**
   * Sorts stably.
   *
   * @param backwards the file runs from new to old, so that of equal times the later row came first
   * @param runLength how many prints are held in memory
   */
  static Cursor<Print> sort(Cursor<Print> prints, boolean backwards, int runLength) {
    PrintSorter sorter = new PrintSorter(TemporaryFile.open(".sort"));
    try (prints) {
      List<Supplier<Cursor<Print>>> runs = new ArrayList<>();
      List<Print> run = new ArrayList<>();
      for (Print print = prints.next(); print != null; print = prints.next()) {
        run.add(print);
        if (run.size() == runLength) {
          runs.add(sorter.spill(run, backwards));
        }
      }
      runs.add(sorter.spill(run, backwards));
      if (backwards) {
        Collections.reverse(runs);
      }
      runs.forEach(opener -> sorter.merge.add(Instant.MIN, opener));
      return sorter;
    } catch (RuntimeException e) {
      sorter.close();
      throw e;
    }
  }

  @Override
  public @Nullable Print next() {
    return merge.next();
  }

  @Override
  public void close() {
    try {
      spool.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Supplier<Cursor<Print>> spill(List<Print> run, boolean backwards) {
    if (backwards) {
      Collections.reverse(run);
    }
    run.sort(Comparator.comparing(Print::time));
    ByteBuffer bytes = ByteBuffer.allocate(run.size() * BYTES);
    for (Print print : run) {
      Instant time = print.time();
      bytes.putLong(time.getEpochSecond()).putInt(time.getNano());
      bytes.putDouble(print.value()).putDouble(print.open());
    }
    run.clear();
    try {
      long start = spool.position();
      for (bytes.flip(); bytes.hasRemaining(); ) {
        spool.write(bytes);
      }
      long end = spool.position();
      return () -> new Run(start, end);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write the temporary file that sorts ticks", e);
    }
  }

  private final class Run implements Cursor<Print> {
    private final ByteBuffer bytes = ByteBuffer.allocate(READ_AHEAD * BYTES).limit(0);
    private final long end;
    private long position;

    Run(long start, long end) {
      this.position = start;
      this.end = end;
    }

    @Override
    public @Nullable Print next() {
      if (!bytes.hasRemaining()) {
        fill();
      }
      return bytes.hasRemaining()
          ? new Print(
              Instant.ofEpochSecond(bytes.getLong(), bytes.getInt()),
              bytes.getDouble(),
              bytes.getDouble())
          : null;
    }

    private void fill() {
      bytes.clear().limit((int) Math.min(bytes.capacity(), end - position));
      try {
        while (bytes.hasRemaining()) {
          if (spool.read(bytes, position + bytes.position()) < 0) {
            throw new IOException("the temporary file that sorts ticks was cut short");
          }
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      position += bytes.flip().limit();
    }
  }
}
