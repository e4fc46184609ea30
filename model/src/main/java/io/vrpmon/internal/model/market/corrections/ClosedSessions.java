package io.vrpmon.internal.model.market.corrections;

import io.vrpmon.internal.model.market.agenda.Agenda;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import io.vrpmon.internal.model.market.journal.SessionCorrection.Input;
import java.time.LocalDate;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run of a symbol's closed sessions, up to its latest, as now known. Corrections leave each
 * session as it would be if the feeds had been right from the start.
 */
public final class ClosedSessions {
  /**
   * A correction is applied rightly to a run that starts this many days before its first date. No
   * return spans a longer closure.
   */
  public static final int LOOK_BACK_DAYS = 366;

  /**
   * A return this near to the change in price was taken from the prices, perhaps by the producer.
   */
  private static final double SAME_RETURN = 1e-6;

  private final NavigableMap<LocalDate, Observation> sessions = new TreeMap<>();

  public ClosedSessions(Collection<Observation> closed) {
    closed.forEach(this::add);
  }

  public void add(Observation closed) {
    sessions.put(closed.date(), closed);
  }

  /** In the order of their dates. */
  public List<Observation> all() {
    return List.copyOf(sessions.values());
  }

  public Optional<Observation> on(LocalDate date) {
    return Optional.ofNullable(sessions.get(date));
  }

  public Optional<Observation> last() {
    return Optional.ofNullable(sessions.lastEntry()).map(Map.Entry::getValue);
  }

  /** Returns the dates of the sessions that a model now sees differently, or no longer sees. */
  public NavigableSet<LocalDate> apply(CorrectionEntry entry) {
    recoverPrices(entry.lastClose());
    NavigableMap<LocalDate, Observation> before = new TreeMap<>(sessions);
    NavigableSet<LocalDate> tradingDays = new TreeSet<>(entry.tradingDays());
    Map<LocalDate, SessionCorrection> corrections = new HashMap<>();
    for (SessionCorrection correction : entry.correction().sessions()) {
      corrections.put(correction.date(), correction);
      putValues(correction, tradingDays);
    }
    NavigableSet<LocalDate> touched = new TreeSet<>(corrections.keySet());
    corrections.keySet().stream()
        .map(sessions::higherKey)
        .filter(Objects::nonNull)
        .forEach(touched::add);
    for (LocalDate date : touched) {
      sessions.computeIfPresent(
          date, (key, session) -> withReturn(session, corrections.get(date), before, tradingDays));
    }
    touched.removeIf(
        date -> Objects.equals(modelInput(before.get(date)), modelInput(sessions.get(date))));
    return touched;
  }

  private void putValues(SessionCorrection correction, Set<LocalDate> tradingDays) {
    LocalDate date = correction.date();
    Observation old = sessions.get(date);
    if (correction.voided().contains(Input.SESSION)) {
      remove(date);
    } else if (old != null) {
      add(CorrectedValues.of(old, correction));
    } else if (correction.givesClose()
        || (correction.givesValues() && tradingDays.contains(date))) {
      Observation blank =
          Observation.empty(date, correction.values().time())
              .withStale(correction.values().stale())
              .withAgenda(agendaOf(correction.values()));
      add(CorrectedValues.of(blank, correction));
    }
  }

  /** The next return then spans the session's split or dividend. */
  private void remove(LocalDate date) {
    Observation gone = sessions.remove(date);
    Map.Entry<LocalDate, Observation> next = sessions.higherEntry(date);
    if (gone != null && next != null) {
      ClosingPrices prices = next.getValue().prices();
      double adjustment = prices.adjustment() + gone.prices().adjustment();
      add(
          next.getValue()
              .withPrices(new ClosingPrices(prices.official(), prices.ticked(), adjustment)));
    }
  }

  /** A session that is added with no agenda knows what its neighbour knew. */
  private Agenda agendaOf(Observation added) {
    return Stream.of(sessions.lowerEntry(added.date()), sessions.higherEntry(added.date()))
        .filter(neighbour -> neighbour != null && added.agenda().equals(Agenda.NONE))
        .map(neighbour -> neighbour.getValue().agenda().from(added.date()))
        .findFirst()
        .orElse(added.agenda());
  }

  /** Takes the return again, if the prices at either of its ends have changed. */
  private Observation withReturn(
      Observation session,
      @Nullable SessionCorrection correction,
      NavigableMap<LocalDate, Observation> before,
      NavigableSet<LocalDate> tradingDays) {
    LocalDate date = session.date();
    LocalDate start = sessions.lowerKey(date);
    int missed = start == null ? 0 : tradingDays.subSet(start, false, date, false).size();
    boolean linked = start != null && missed <= ClosingPrices.MAX_MISSED_SESSIONS;
    ClosingPrices from = linked ? pricesOn(sessions, start) : ClosingPrices.NONE;
    ClosingPrices oldFrom = pricesOn(before, before.lowerKey(date));
    ClosingPrices oldTo = pricesOn(before, date);
    boolean voided =
        correction != null
            && (correction.voided().contains(Input.CLOSE)
                || correction.voided().contains(Input.RETURN));
    boolean given = correction != null && correction.values().has(Channel.RETURN);
    boolean closeGiven = correction != null && correction.givesClose();
    boolean sameStart = Objects.equals(start, before.lowerKey(date));
    boolean sameEnds =
        sameStart && pricesOn(sessions, start).equals(oldFrom) && session.prices().equals(oldTo);
    double oldFromPrices = oldFrom.returnTo(oldTo);
    double logReturn = session.logReturn();
    // A return that its prices would have given was held as unbelievable, until its close is given.
    boolean held = Double.isNaN(logReturn) && sameStart && !Double.isNaN(oldFromPrices);
    if (!voided && !given && (held ? !closeGiven : sameEnds)) {
      return session;
    }
    double fromPrices = from.returnTo(session.prices());
    if (correction != null && given) {
      logReturn = correction.values().logReturn();
    } else if (voided
        || Double.isNaN(logReturn)
        || Math.abs(logReturn - oldFromPrices) < SAME_RETURN
        || ((closeGiven || !sameStart) && !Double.isNaN(fromPrices))) {
      logReturn = fromPrices;
    }
    Set<Channel> stale = EnumSet.noneOf(Channel.class);
    stale.addAll(session.stale());
    stale.remove(Channel.RETURN);
    boolean expected = (voided && session.has(Channel.RETURN)) || hasReturnBefore(date);
    if (Double.isNaN(logReturn) ? expected : linked && missed > 0) {
      stale.add(Channel.RETURN);
    }
    return session.withReturn(logReturn).withStale(stale);
  }

  /** An input counts as stale only once it has begun. */
  private boolean hasReturnBefore(LocalDate date) {
    return sessions.subMap(date.minusDays(LOOK_BACK_DAYS), date).values().stream()
        .anyMatch(session -> session.has(Channel.RETURN));
  }

  /**
   * Gives prices to sessions that were journalled without them, walking back through the returns.
   * This is exact, as the difference of two numbers within a factor of 2 is (Sterbenz's lemma).
   */
  private void recoverPrices(ClosingPrices lastClose) {
    ClosingPrices implied = lastClose;
    for (Observation session : List.copyOf(sessions.descendingMap().values())) {
      ClosingPrices prices = session.prices();
      if (prices.equals(ClosingPrices.NONE)) {
        prices = implied;
        add(session.withPrices(prices));
      }
      implied =
          Double.isNaN(prices.official())
              ? new ClosingPrices(Double.NaN, prices.ticked() - session.logReturn())
              : new ClosingPrices(prices.official() - session.logReturn(), Double.NaN);
    }
  }

  private static ClosingPrices pricesOn(
      Map<LocalDate, Observation> sessions, @Nullable LocalDate date) {
    Observation session = date == null ? null : sessions.get(date);
    return session == null ? ClosingPrices.NONE : session.prices();
  }

  private static @Nullable Observation modelInput(@Nullable Observation session) {
    return session == null ? null : session.withPrices(ClosingPrices.NONE);
  }
}
