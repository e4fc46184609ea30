package io.vrpmon.internal.streams.stage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * One owner's part of a store: a small cursor, a snapshot of any size, and numbered items. The
 * items since the snapshot are its redo log, so the snapshot need seldom be written.
 */
public final class SymbolStore {
  private static final char CURSOR = 'c';
  private static final char ITEM = 'i';
  private static final char SNAPSHOT = 's';
  // No symbol holds a control character, so an annex cannot take a symbol's name.
  private static final char ANNEX = 1;

  // A changelog record must fit Kafka's default limit of 1 MiB.
  private static final int PIECE_BYTES = 512 * 1024;

  private final KeyValueStore<Bytes, byte[]> store;
  private final byte[] owner;
  private final Bytes cursorKey;

  public SymbolStore(KeyValueStore<Bytes, byte[]> store, String owner) {
    this.store = store;
    this.owner = owner.getBytes(UTF_8);
    cursorKey = Bytes.wrap((CURSOR + owner).getBytes(UTF_8));
  }

  /** A store that symbols share, with a changelog. The cache spares it what one commit undoes. */
  public static StoreBuilder<KeyValueStore<Bytes, byte[]>> store(KeyValueBytesStoreSupplier disk) {
    return Stores.keyValueStoreBuilder(disk, Serdes.Bytes(), Serdes.ByteArray())
        .withCachingEnabled();
  }

  /** Everyone who has written a cursor. */
  public static List<String> owners(KeyValueStore<Bytes, byte[]> store) {
    List<String> owners = new ArrayList<>();
    try (var cursors = store.prefixScan(new byte[] {CURSOR}, new ByteArraySerializer())) {
      cursors.forEachRemaining(
          cursor -> owners.add(new String(cursor.key.get(), UTF_8).substring(1)));
    }
    return owners;
  }

  /** A further part of the store that belongs to this owner. It is given no cursor. */
  public SymbolStore annex(String name) {
    return new SymbolStore(store, new String(owner, UTF_8) + ANNEX + name);
  }

  /** Removes all that the owner has, its annexes included. */
  public void clear() {
    store.put(cursorKey, null);
    for (char kind : new char[] {ITEM, SNAPSHOT}) {
      for (char separator : new char[] {0, ANNEX}) {
        removeAll(store, (kind + new String(owner, UTF_8) + separator).getBytes(UTF_8));
      }
    }
  }

  public static void removeAll(KeyValueStore<Bytes, byte[]> store, byte[] prefix) {
    List<Bytes> keys = new ArrayList<>();
    try (var entries = store.prefixScan(prefix, new ByteArraySerializer())) {
      entries.forEachRemaining(entry -> keys.add(entry.key));
    }
    keys.forEach(key -> store.put(key, null));
  }

  public Optional<StateReader> cursor() {
    return Optional.ofNullable(store.get(cursorKey)).map(StoreFormat::reader);
  }

  public void putCursor(Consumer<StateWriter> fields) {
    StateWriter writer = StoreFormat.writer();
    fields.accept(writer);
    store.put(cursorKey, writer.toBytes());
  }

  public byte[] item(long number) {
    return requireNonNull(store.get(key(ITEM, number)), "a stored item is missing");
  }

  public void putItem(long number, byte[] item) {
    store.put(key(ITEM, number), item);
  }

  public void deleteItem(long number) {
    store.put(key(ITEM, number), null);
  }

  public void forEachItem(BiConsumer<Long, byte[]> action) {
    try (var items = store.range(key(ITEM, 0), key(ITEM, Long.MAX_VALUE))) {
      items.forEachRemaining(
          item ->
              action.accept(ByteBuffer.wrap(item.key.get()).getLong(owner.length + 2), item.value));
    }
  }

  public Optional<byte[]> snapshot() {
    var whole = new ByteArrayOutputStream();
    byte[] piece;
    for (int number = 0; (piece = store.get(key(SNAPSHOT, number))) != null; number++) {
      whole.writeBytes(piece);
    }
    return whole.size() == 0 ? Optional.empty() : Optional.of(whole.toByteArray());
  }

  public void putSnapshot(byte[] snapshot) {
    putInPieces(store, number -> key(SNAPSHOT, number), snapshot);
  }

  /**
   * Stores a value of any size under numbered keys, in place of an earlier one. Empty removes it.
   */
  public static void putInPieces(
      KeyValueStore<Bytes, byte[]> store, IntFunction<Bytes> keys, byte[] value) {
    int number = 0;
    for (int from = 0; from < value.length; from += PIECE_BYTES) {
      int to = Math.min(from + PIECE_BYTES, value.length);
      store.put(keys.apply(number++), Arrays.copyOfRange(value, from, to));
    }
    while (store.get(keys.apply(number)) != null) {
      store.put(keys.apply(number++), null);
    }
  }

  // No symbol holds a zero byte, so one owner's keys never begin with another's.
  private Bytes key(char kind, long number) {
    return Bytes.wrap(
        ByteBuffer.allocate(owner.length + 2 + Long.BYTES)
            .put((byte) kind)
            .put(owner)
            .put((byte) 0)
            .putLong(number)
            .array());
  }
}
