package io.vrpmon.internal.model.market.journal;

import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import java.time.Instant;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A position is booked, replaced or closed.
 *
 * @param swap takes the place of any earlier position with this id; null only removes that one
 * @param moreFollow whether the next entry is a position too, so that valuing the book can wait
 */
public record PositionEntry(
    LocalDate date, Instant time, String id, @Nullable ScheduledSwap swap, boolean moreFollow)
    implements JournalEntry {

  /**
   * By their ids, the swaps that a journal leaves in the book and that have not settled before a
   * date.
   */
  public static Map<String, ScheduledSwap> liveOn(LocalDate date, List<JournalEntry> journal) {
    Map<String, ScheduledSwap> book = new LinkedHashMap<>();
    for (JournalEntry entry : journal) {
      if (entry instanceof PositionEntry position) {
        book.compute(position.id, (id, old) -> position.swap);
      }
    }
    book.values().removeIf(swap -> swap.lastSession().isBefore(date));
    return book;
  }
}
