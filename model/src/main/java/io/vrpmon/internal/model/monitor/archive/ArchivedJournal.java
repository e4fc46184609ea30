package io.vrpmon.internal.model.monitor.archive;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.corrections.ClosedSessions;
import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.JournalCodec;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.RuleChange;
import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.monitor.archive.Archive.Kind;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A symbol's closed sessions as now known, and its changes of parameters and rules, kept in an
 * archive.
 */
public final class ArchivedJournal {
  private static final int ALL = Integer.MAX_VALUE;

  private final Archive archive;
  private int sessions;
  private LocalDate nextDate = LocalDate.MIN;

  public ArchivedJournal(Archive archive) {
    this.archive = archive;
  }

  /** How many sessions have closed. */
  public int sessions() {
    return sessions;
  }

  public void add(Observation closed) {
    put(closed);
    sessions++;
    nextDate = closed.date().plusDays(1);
  }

  /** Keeps a change and returns it, dated no earlier than the first day that it can affect. */
  public ParameterChange add(ParameterChange change) {
    LocalDate date = firstOpen(change.date());
    ParameterChange dated = new ParameterChange(date, change.time(), change.set());
    List<ParameterChange> ofDate = new ArrayList<>(changes(date, date));
    ofDate.add(dated);
    archive.put(
        Kind.PARAMETERS,
        date,
        new StateWriter()
            .writeList(
                ofDate, (one, out) -> JournalCodec.write(one.set(), out.writeInstant(one.time())))
            .toBytes());
    return dated;
  }

  /** Keeps a change of the rules, dated no earlier than the first day that it can affect. */
  public void add(RuleChange change) {
    LocalDate date = firstOpen(change.date());
    List<List<AlertRule>> ofDate = new ArrayList<>(rules(date).getOrDefault(date, List.of()));
    ofDate.add(change.rules());
    archive.put(
        Kind.RULES,
        date,
        new StateWriter()
            .writeList(ofDate, (rules, out) -> out.writeList(rules, AlertRule::save))
            .toBytes());
  }

  /** The sets of rules that take effect on each date from one on, in their order. */
  public NavigableMap<LocalDate, List<List<AlertRule>>> rules(LocalDate from) {
    NavigableMap<LocalDate, List<List<AlertRule>>> sets = new TreeMap<>();
    archive
        .latest(Kind.RULES, from, LocalDate.MAX, ALL)
        .forEach(
            (date, bytes) ->
                sets.put(
                    date, new StateReader(bytes).readList(in -> in.readList(AlertRule::restore))));
    return sets;
  }

  private LocalDate firstOpen(LocalDate date) {
    return date.isBefore(nextDate) ? nextDate : date;
  }

  /** Applies a correction, and returns the date of the first session that it changed, if any. */
  public Optional<LocalDate> correct(CorrectionEntry entry) {
    List<Observation> before =
        sessions(entry.firstDate().minusDays(ClosedSessions.LOOK_BACK_DAYS), LocalDate.MAX, ALL);
    ClosedSessions old = new ClosedSessions(before);
    ClosedSessions corrected = new ClosedSessions(before);
    Optional<LocalDate> first = corrected.apply(entry).stream().findFirst();
    List<Observation> after = corrected.all();
    after.stream().filter(one -> !old.on(one.date()).equals(Optional.of(one))).forEach(this::put);
    before.stream()
        .filter(one -> corrected.on(one.date()).isEmpty())
        .forEach(one -> archive.remove(Kind.SESSION, one.date()));
    sessions += after.size() - before.size();
    return first;
  }

  /** The last sessions between two dates, both included: at most {@code limit}, oldest first. */
  public List<Observation> sessions(LocalDate from, LocalDate to, int limit) {
    return archive.latest(Kind.SESSION, from, to, limit).values().stream()
        .map(bytes -> JournalCodec.readWithPrices(new StateReader(bytes)))
        .toList();
  }

  /** The changes that take effect between two dates, both included, in their order. */
  public List<ParameterChange> changes(LocalDate from, LocalDate to) {
    List<ParameterChange> changes = new ArrayList<>();
    archive
        .latest(Kind.PARAMETERS, from, to, ALL)
        .forEach(
            (date, bytes) ->
                changes.addAll(
                    new StateReader(bytes)
                        .readList(
                            in ->
                                new ParameterChange(
                                    date, in.readInstant(), JournalCodec.readParameterSet(in)))));
    return changes;
  }

  public void save(StateWriter out) {
    out.writeInt(sessions).writeDate(nextDate);
  }

  public void restore(StateReader in) {
    sessions = in.readInt();
    nextDate = in.readDate();
  }

  private void put(Observation closed) {
    StateWriter out = new StateWriter();
    JournalCodec.writeWithPrices(closed, out);
    archive.put(Kind.SESSION, closed.date(), out.toBytes());
  }
}
