package io.vrpmon.internal.replay.inputs.ticks;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.replay.table.Cursor;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PrintSorterTest {
  private static final int RUN = 130;

  /** Ascending, with many equal times; the value is the place in that order. */
  private static final List<Print> ORDERED =
      IntStream.range(0, 1000)
          .mapToObj(i -> new Print(Instant.ofEpochSecond(i / 7, i / 7), i, -i))
          .toList();

  @Test
  void aDescendingFileComesOutExactlyReversedAcrossRuns() {
    List<Print> descending = new ArrayList<>(ORDERED);
    Collections.reverse(descending);

    assertThat(sorted(descending, true)).isEqualTo(ORDERED);
  }

  @Test
  void aShuffledFileIsSortedWithEqualTimesInTheirFileOrder() {
    List<Print> shuffled = new ArrayList<>(ORDERED);
    Collections.shuffle(shuffled, new java.util.Random(7));

    assertThat(sorted(shuffled, false))
        .isEqualTo(shuffled.stream().sorted(Comparator.comparing(Print::time)).toList());
  }

  private static List<Print> sorted(List<Print> prints, boolean backwards) {
    List<Print> sorted = new ArrayList<>();
    PrintSorter.sort(Cursor.over(prints), backwards, RUN).drain(sorted::add);
    return sorted;
  }
}
