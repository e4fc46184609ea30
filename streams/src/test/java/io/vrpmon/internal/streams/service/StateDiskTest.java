package io.vrpmon.internal.streams.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.RocksDBException;

class StateDiskTest {
  @TempDir private Path folder;

  @Test
  void aFullDiskIsNamedAtTheStartAndAsTheCauseOfAnyFailure() {
    var full = new StateDisk(folder, () -> 4_096);

    assertThatThrownBy(full::requireUsable).hasMessageContaining(folder + " is full (0 MB free)");
    assertThat(full.explain(new ProcessorStateException("Error opening store")))
        .hasValueSatisfying(reason -> assertThat(reason).contains("is full"));
  }

  @Test
  void withRoomLeftOnlyTheSystemsOwnWordsBlameTheDisk() {
    var roomy = new StateDisk(folder, () -> 1L << 30);
    var write = new RocksDBException("While appending to file: 9.sst: No space left on device");

    roomy.requireUsable();
    assertThat(roomy.explain(new ProcessorStateException("Error while flushing", write)))
        .isPresent();
    assertThat(roomy.explain(new ProcessorStateException("Error opening store"))).isEmpty();
  }
}
