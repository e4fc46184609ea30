package io.vrpmon.internal.model.market.journal;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;

/**
 * A correction in the journal. It holds all that is needed to apply it, so that it gives the same
 * history under any later calendar.
 *
 * @param date the session that was open when the correction came
 * @param tradingDays the calendar's sessions at and around the corrected ones, ascending
 * @param lastClose the prices of the last closed session. Format 1 journalled returns but no
 *     prices, and the prices of its sessions follow from these.
 */
public record CorrectionEntry(
    LocalDate date,
    Instant time,
    Correction correction,
    List<LocalDate> tradingDays,
    ClosingPrices lastClose)
    implements JournalEntry {

  public CorrectionEntry {
    tradingDays = List.copyOf(tradingDays);
  }

  /**
   * Whether it changes closed sessions. If not, it only records who corrected the open session,
   * whose closing entry has the new values already.
   */
  public boolean restates() {
    return firstDate().isBefore(date);
  }

  /** The earliest session that it corrects. */
  public LocalDate firstDate() {
    return correction.sessions().get(0).date();
  }
}
