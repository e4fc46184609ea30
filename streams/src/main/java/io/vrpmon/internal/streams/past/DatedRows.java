package io.vrpmon.internal.streams.past;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.CompressionType;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;

/**
 * Series of rows in the order of their dates, in RocksDB and so off the heap. A row of a higher
 * revision hides one of the same date and name, whichever was written first. Thread-safe.
 */
final class DatedRows implements AutoCloseable {
  /** Keys hold dates as text, which sorts rightly between these two. */
  static final LocalDate FIRST_DATE = LocalDate.of(0, 1, 1);

  static final LocalDate LAST_DATE = LocalDate.of(9999, 12, 31);

  private static final long CACHE_BYTES = 16L << 20;
  private static final long WRITE_BUFFER_BYTES = 8L << 20;
  private static final long BLOCK_BYTES = 32L << 10;
  private static final String SEPARATOR = "\0";

  /** Added to a revision, it gives every one the same number of digits. */
  private static final long REVISION_BASE = 10_000_000_000L;

  /** Its name tells it from the other rows of its date, and orders it among them. */
  record Row(LocalDate date, String name, byte[] value) {}

  private interface Action<T> {
    T run() throws RocksDBException;
  }

  private final ReadWriteLock lifetime = new ReentrantReadWriteLock();
  private final LRUCache cache;
  private final Options options;
  private final RocksDB database;
  private boolean closed;

  DatedRows(Path directory) throws IOException {
    RocksDB.loadLibrary();
    Files.createDirectories(directory);
    cache = new LRUCache(CACHE_BYTES);
    options =
        new Options()
            .setCreateIfMissing(true)
            .setCompressionType(CompressionType.ZSTD_COMPRESSION)
            .setWriteBufferSize(WRITE_BUFFER_BYTES)
            .setInfoLogLevel(InfoLogLevel.ERROR_LEVEL)
            .setKeepLogFileNum(1)
            .setTableFormatConfig(
                new BlockBasedTableConfig()
                    .setBlockCache(cache)
                    .setBlockSize(BLOCK_BYTES)
                    .setCacheIndexAndFilterBlocks(true));
    try {
      database = RocksDB.open(options, directory.toString());
    } catch (RocksDBException e) {
      options.close();
      cache.close();
      throw new IOException(e.getMessage(), e);
    }
  }

  /**
   * Keeps a row.
   *
   * @param published Kafka's timestamp of its record, by which {@link #drop} goes
   */
  void put(List<String> series, Row row, int revision, long published) {
    byte[] key =
        (prefix(series) + row.date + SEPARATOR + row.name + SEPARATOR + (REVISION_BASE + revision))
            .getBytes(UTF_8);
    byte[] value =
        ByteBuffer.allocate(Long.BYTES + row.value.length)
            .putLong(published)
            .put(row.value)
            .array();
    whileOpen(
        () -> {
          database.put(key, value);
          return row;
        });
  }

  /** At most so many rows, the last of those between two dates, both included, oldest first. */
  List<Row> last(int count, List<String> series, LocalDate from, LocalDate to) {
    String prefix = prefix(series);
    return whileOpen(
        () -> {
          List<Row> rows = new ArrayList<>();
          try (RocksIterator cursor = database.newIterator()) {
            cursor.seekForPrev((prefix + to + "\1").getBytes(UTF_8));
            for (String taken = ""; cursor.isValid() && rows.size() < count; cursor.prev()) {
              String key = new String(cursor.key(), UTF_8);
              if (!key.startsWith(prefix) || key.compareTo(prefix + from) < 0) {
                break;
              }
              String place = key.substring(prefix.length(), key.lastIndexOf(SEPARATOR));
              if (!place.equals(taken)) {
                taken = place;
                rows.add(row(place, cursor.value()));
              }
            }
            cursor.status();
          }
          Collections.reverse(rows);
          return rows;
        });
  }

  /** Drops what was published up to a time from every series whose name starts so. */
  void drop(List<String> start, long publishedThrough) {
    String prefix = prefix(start);
    whileOpen(
        () -> {
          try (RocksIterator cursor = database.newIterator()) {
            for (cursor.seek(prefix.getBytes(UTF_8));
                cursor.isValid() && new String(cursor.key(), UTF_8).startsWith(prefix);
                cursor.next()) {
              if (ByteBuffer.wrap(cursor.value()).getLong() <= publishedThrough) {
                database.delete(cursor.key());
              }
            }
            cursor.status();
          }
          return prefix;
        });
  }

  @Override
  public void close() {
    lifetime.writeLock().lock();
    try {
      closed = true;
      database.close();
      options.close();
      cache.close();
    } finally {
      lifetime.writeLock().unlock();
    }
  }

  private static String prefix(List<String> series) {
    return String.join(SEPARATOR, series) + SEPARATOR;
  }

  private static Row row(String place, byte[] stored) {
    int end = place.indexOf(SEPARATOR);
    return new Row(
        LocalDate.parse(place.substring(0, end)),
        place.substring(end + 1),
        Arrays.copyOfRange(stored, Long.BYTES, stored.length));
  }

  /** A call to a closed RocksDB would crash the JVM. */
  private <T> T whileOpen(Action<T> action) {
    lifetime.readLock().lock();
    try {
      if (closed) {
        throw new UncheckedIOException(new IOException("it is closed"));
      }
      return action.run();
    } catch (RocksDBException e) {
      throw new UncheckedIOException(new IOException(e.getMessage(), e));
    } finally {
      lifetime.readLock().unlock();
    }
  }
}
