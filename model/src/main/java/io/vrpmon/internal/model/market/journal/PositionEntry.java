package io.vrpmon.internal.model.market.journal;

import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * A position is booked, replaced or closed.
 *
 * @param swap takes the place of any earlier position with this id; null only removes that one
 * @param moreFollow whether the next entry is a position too, so that valuing the book can wait
 */
public record PositionEntry(
    LocalDate date, Instant time, String id, @Nullable ScheduledSwap swap, boolean moreFollow)
    implements JournalEntry {}
