package io.vrpmon.internal.app.corrections;

import io.vrpmon.internal.app.config.ClusterOptions;
import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.agenda.AdvanceNotice;
import io.vrpmon.internal.model.market.agenda.Agenda;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.streams.cluster.JournalReader;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/**
 * The part of some files that falls on or before the last session that the service has closed. The
 * input topics would reject it, so it can reach the service only as a correction.
 */
public final class ClosedOverlap {
  private final String symbol;
  private final SequencerSettings market;
  private final ServicePast past;
  private final List<SessionCorrection> news = new ArrayList<>();
  private final NavigableSet<LocalDate> differing = new TreeSet<>();
  private final int sessions;

  private ClosedOverlap(
      InputOptions inputs,
      SequencerSettings market,
      List<JournalEntry> journal,
      boolean withEvents) {
    symbol = inputs.symbol();
    this.market = market;
    past = new ServicePast(symbol, journal);
    List<SessionCorrection> all = journal.isEmpty() ? List.of() : read(inputs, withEvents);
    sessions = all.size();
    if (!all.isEmpty()) {
      ServicePast.Preview preview = past.preview(all, market);
      all.stream()
          .filter(one -> !preview.sessions().on(one.date()).equals(past.on(one.date())))
          .forEach(news::add);
      differing.addAll(preview.changed());
    }
  }

  /**
   * Reads the journal and the files, if the service has closed the files' first session.
   *
   * @param withEvents whether closed sessions are to know the files' scheduled events. A list that
   *     has only gained new dates is no reason to change the past.
   */
  public static ClosedOverlap of(
      InputOptions inputs, SequencerSettings market, ClusterOptions cluster, boolean withEvents) {
    LocalDate first;
    try (Cursor<MarketEvent> events = inputs.events()) {
      first = Optional.ofNullable(events.next()).map(event -> dateOf(event, market)).orElseThrow();
    }
    return JournalReader.hasClosed(cluster.cluster(), inputs.symbol(), first)
        ? new ClosedOverlap(
            inputs, market, cluster.readJournalAsWritten(inputs.symbol()), withEvents)
        : none(inputs, market);
  }

  /** For a service that has closed nothing, or whose journal may not be read. */
  public static ClosedOverlap none(InputOptions inputs, SequencerSettings market) {
    return new ClosedOverlap(inputs, market, List.of(), false);
  }

  /** Whether the event comes after the overlap, so that an input topic takes it. */
  public boolean precedes(MarketEvent event) {
    return past.lastClosed().equals(LocalDate.MIN)
        || dateOf(event, market).isAfter(past.lastClosed());
  }

  /** Whether the notice can still take effect through its topic. */
  public boolean precedes(AdvanceNotice notice) {
    return !(notice instanceof AdvanceNotice.Adjustment change)
        || change.date().isAfter(past.lastClosed());
  }

  /** Whether the files say anything of closed sessions that the service does not know. */
  public boolean differs() {
    return !differing.isEmpty();
  }

  /** Says that the service has these sessions, if the files hold any. */
  public void reportKnown(PrintWriter out) {
    if (sessions > 0) {
      out.printf(
          Locale.ROOT,
          "The service already has the %s through %s of %s.%n",
          counted(sessions),
          past.lastClosed(),
          symbol);
    }
  }

  /** Why the overlap was not sent, followed by what was. */
  public InvalidInputException refusal(String sent) {
    return new InvalidInputException(
        "the service has closed the sessions of %s through %s and would reject them, but the files add to or differ from %s, %s; correct or back-fill them with --restate --reason TEXT. %s"
            .formatted(symbol, past.lastClosed(), counted(differing.size()), span(), sent));
  }

  /** Sends what is new as a correction, and says how that went. */
  public void restate(ClusterOptions cluster, AuthorOptions author, PrintWriter out) {
    if (!differs()) {
      reportKnown(out);
      return;
    }
    long added = differing.stream().filter(date -> past.on(date).isEmpty()).count();
    String what =
        String.format(
            Locale.ROOT,
            "%s, %s: %,d added and %,d corrected",
            symbol,
            span(),
            added,
            differing.size() - added);
    out.println(
        past.restate(cluster, author.sign(news))
            .map(after -> "Restated " + what + ". It goes on at revision " + after.revision() + ".")
            .orElse("Sent the restatement of " + what + ". " + ServicePast.NOT_TAKEN_UP));
  }

  /**
   * Measures the files as the service would have. A return that follows from two prices is left for
   * the service to take, since it may know sessions that the files skip.
   */
  private List<SessionCorrection> read(InputOptions inputs, boolean withEvents) {
    List<Observation> measured = new ArrayList<>();
    inputs.journal(
        market.withInterval(Duration.ZERO),
        List.of(),
        entry -> {
          if (entry instanceof Observation session && !session.date().isAfter(past.lastClosed())) {
            measured.add(withEvents ? session : session.withAgenda(Agenda.NONE));
          }
        });
    boolean pricedTicks = !hasTicksAsReturns(inputs);
    List<SessionCorrection> corrections = new ArrayList<>();
    ClosingPrices before = ClosingPrices.NONE;
    for (Observation session : measured) {
      ClosingPrices prices =
          pricedTicks
              ? session.prices()
              : session.prices().at(session.prices().official(), Double.NaN);
      boolean follows = before.returnTo(prices) == session.logReturn();
      var correction =
          SessionCorrection.of(
              session.withPrices(prices).withReturn(follows ? Double.NaN : session.logReturn()));
      if (correction.givesValues() && inputs.from().filter(session.date()::isBefore).isEmpty()) {
        corrections.add(correction);
      }
      before = prices;
    }
    return corrections;
  }

  /** Such ticks add up to a level that means nothing outside their own files. */
  private static boolean hasTicksAsReturns(InputOptions inputs) {
    try (Cursor<MarketEvent> events = inputs.history()) {
      for (MarketEvent event; (event = events.next()) != null; ) {
        if (event instanceof MarketEvent.Tick tick) {
          return Double.isNaN(tick.price());
        }
      }
      return false;
    }
  }

  private static LocalDate dateOf(MarketEvent event, SequencerSettings market) {
    return market.dateOf(market.orderTime(event));
  }

  private String span() {
    return differing.size() == 1
        ? "on " + differing.first()
        : "from " + differing.first() + " to " + differing.last();
  }

  private static String counted(int sessions) {
    return String.format(Locale.ROOT, "%,d session%s", sessions, sessions == 1 ? "" : "s");
  }
}
