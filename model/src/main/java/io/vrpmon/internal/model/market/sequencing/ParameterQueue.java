package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.journal.JournalCodec;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Parameter sets that wait for their session, in order of arrival. */
final class ParameterQueue {
  static final int CAPACITY = 4096;

  private final List<ParameterSet> waiting;

  ParameterQueue(List<ParameterSet> waiting) {
    this.waiting = new ArrayList<>(waiting);
  }

  /** Adds a set, dropping those of its model that it would replace before they were ever used. */
  void offer(ParameterSet set, LocalDate nextSession) {
    LocalDate start = later(firstSession(set), nextSession);
    waiting.removeIf(
        other ->
            other.model().equals(set.model())
                && later(firstSession(other), nextSession).equals(start));
    if (waiting.size() >= CAPACITY) {
      throw new InvalidInputException(
          CAPACITY + " parameter sets are already waiting for their sessions");
    }
    waiting.add(set);
  }

  /** Removes the sets due by a date, and gives the last to have come for each model. */
  Collection<ParameterSet> takeDue(LocalDate date) {
    Map<String, ParameterSet> due = new TreeMap<>();
    waiting.stream()
        .filter(set -> !firstSession(set).isAfter(date))
        .forEach(set -> due.put(set.model(), set));
    waiting.removeIf(set -> !firstSession(set).isAfter(date));
    return due.values();
  }

  void save(StateWriter out) {
    out.writeList(waiting, JournalCodec::write);
  }

  static ParameterQueue restore(StateReader in) {
    return new ParameterQueue(in.readList(JournalCodec::readParameterSet));
  }

  /** A set that names no date waits until the sessions it was fitted on are over. */
  private static LocalDate firstSession(ParameterSet set) {
    if (set.effectiveFrom() != null) {
      return set.effectiveFrom();
    }
    return set.dataThrough() == null ? LocalDate.MIN : set.dataThrough().plusDays(1);
  }

  private static LocalDate later(LocalDate a, LocalDate b) {
    return a.isAfter(b) ? a : b;
  }
}
