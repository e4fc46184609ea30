package io.vrpmon.internal.replay.history;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.estimation.Calibration;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.clock.VarianceClock;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.replay.inputs.MarketData;
import java.time.LocalDate;
import java.util.List;

/** One symbol's closed sessions, in order. */
public record MarketHistory(String symbol, MarketCalendar calendar, List<Observation> sessions) {
  public MarketHistory {
    sessions = List.copyOf(sessions);
  }

  public static MarketHistory of(MarketData data) {
    return new MarketHistory(data.symbol(), data.calendar(), data.sessions());
  }

  /** The closed sessions of a journal. */
  public static MarketHistory of(
      String symbol, MarketCalendar calendar, List<JournalEntry> journal) {
    return new MarketHistory(
        symbol,
        calendar,
        journal.stream()
            .filter(Observation.class::isInstance)
            .map(Observation.class::cast)
            .filter(Observation::isFinal)
            .toList());
  }

  /** Both dates are included. */
  public MarketHistory between(LocalDate from, LocalDate to) {
    return new MarketHistory(
        symbol,
        calendar,
        sessions.stream()
            .filter(day -> !day.date().isBefore(from) && !day.date().isAfter(to))
            .toList());
  }

  /** The same market as estimators and smoothers are to see it. */
  public MarketHistory ordinary() {
    return new MarketHistory(symbol, calendar, VarianceClock.ordinary(sessions));
  }

  /** The sessions, unless there are none or they lack something that the model needs. */
  public List<Observation> requiredBy(ModelDefinition model) {
    if (sessions.isEmpty()) {
      throw new InvalidInputException("the inputs hold no closed session on those dates");
    }
    model.requireInputs(Calibration.channels(sessions));
    return sessions;
  }
}
