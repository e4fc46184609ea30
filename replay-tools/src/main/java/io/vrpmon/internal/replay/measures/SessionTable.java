package io.vrpmon.internal.replay.measures;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.realized.TickMeasures;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.replay.files.TableOutput;
import io.vrpmon.internal.replay.inputs.MarketData;
import io.vrpmon.internal.replay.inputs.RejectionTally;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Sessions in the daily file's layout and units, so that the table can be read back as an input.
 */
public final class SessionTable {
  private static final String TICK_COLUMNS =
      ",rv_subsampled,bv_subsampled,rv_tick,quarticity,jump_statistic,overnight_return,bars,coverage";

  private static final double WELL_COVERED = 0.9;

  /** Hides the rounding of a change of units and back. */
  private static final MathContext DIGITS = new MathContext(12);

  private final List<Observation> sessions = new ArrayList<>();
  private final Map<LocalDate, TickMeasures> ticked = new HashMap<>();
  private final Set<ImpliedVariance> tenors =
      new TreeSet<>(
          Comparator.comparing(ImpliedVariance::kind).thenComparingDouble(ImpliedVariance::days));

  /** Sequences the files, and keeps the sessions from a date on. */
  public static SessionTable of(MarketData files, SequencerSettings settings, LocalDate first) {
    SessionTable table = new SessionTable();
    Consumer<JournalEntry> entries =
        entry -> {
          if (entry instanceof Observation session && !session.date().isBefore(first)) {
            table.add(session);
          }
        };
    files.journal(
        settings,
        List.of(),
        new RejectionTally(entries) {
          @Override
          public void measured(LocalDate date, double logReturn, TickMeasures measures) {
            table.add(date, measures);
          }
        });
    return table;
  }

  private void add(Observation session) {
    sessions.add(session);
    tenors.addAll(session.implied());
  }

  /** A session's own measures, which are shown in place of a vendor's. */
  private void add(LocalDate date, TickMeasures measures) {
    ticked.put(date, measures);
  }

  public boolean isEmpty() {
    return sessions.isEmpty();
  }

  /** How many sessions' ticks miss over a tenth of the usual variance. */
  public long partlyCovered() {
    return sessions.stream()
        .map(session -> ticked.get(session.date()))
        .filter(own -> own != null && own.coverage() < WELL_COVERED)
        .count();
  }

  public String header() {
    return "date,return,rv,bv"
        + tenors.stream().map(SessionTable::columnOf).collect(Collectors.joining())
        + (hasSkew() ? ",skew" : "")
        + (hasRate() ? ",rate" : "")
        + (ticked.isEmpty() ? "" : TICK_COLUMNS);
  }

  public void writeTo(TableOutput out) {
    boolean skew = hasSkew();
    boolean rate = hasRate();
    for (Observation session : sessions) {
      TickMeasures own = ticked.get(session.date());
      List<Double> values = new ArrayList<>();
      values.add(session.logReturn());
      values.add(own != null ? own.variance() : session.realized().variance() * Units.SESSION);
      values.add(own != null ? own.bipower() : session.realized().bipower() * Units.SESSION);
      tenors.forEach(tenor -> values.add(points(session, tenor)));
      if (skew) {
        values.add(skewIndex(session));
      }
      if (rate) {
        values.add(100 * session.rate());
      }
      out.row(session.date(), values.stream().map(SessionTable::rounded).toList(), tickCells(own));
    }
  }

  private List<Object> tickCells(@Nullable TickMeasures own) {
    if (own == null) {
      return Collections.nCopies(ticked.isEmpty() ? 0 : TICK_COLUMNS.split(",", -1).length - 1, "");
    }
    return List.of(
        rounded(own.subsampledVariance()),
        rounded(own.subsampledBipower()),
        rounded(own.tickVariance()),
        rounded(own.quarticity()),
        rounded(own.jumpStatistic()),
        rounded(own.overnightReturn()),
        own.returns(),
        rounded(own.coverage()));
  }

  private boolean hasSkew() {
    return sessions.stream().anyMatch(session -> !Double.isNaN(skewIndex(session)));
  }

  private boolean hasRate() {
    return sessions.stream().anyMatch(session -> !Double.isNaN(session.rate()));
  }

  private static String columnOf(ImpliedVariance tenor) {
    double months = tenor.days() * 12 / Units.DAYS_PER_YEAR;
    boolean inMonths =
        tenor.days() != Math.rint(tenor.days()) && Math.abs(months - Math.rint(months)) < 1e-9;
    String count =
        new BigDecimal(inMonths ? months : tenor.days(), DIGITS)
            .stripTrailingZeros()
            .toPlainString();
    return (tenor.kind() == ImpliedVariance.Kind.SWAP ? ",vs_" : ",iv_")
        + count
        + (inMonths ? "m" : "d");
  }

  private static double points(Observation session, ImpliedVariance tenor) {
    return session.implied().stream()
        .filter(one -> one.kind() == tenor.kind() && one.days() == tenor.days())
        .mapToDouble(one -> 100 * Math.sqrt(one.variance()))
        .findFirst()
        .orElse(Double.NaN);
  }

  private static double skewIndex(Observation session) {
    return session.cumulants().stream()
        .filter(one -> one.days() == MonthTenor.DAYS)
        .mapToDouble(one -> 100 - 10 * one.third() / (one.second() * Math.sqrt(one.second())))
        .findFirst()
        .orElse(Double.NaN);
  }

  private static double rounded(double value) {
    return Double.isFinite(value) ? new BigDecimal(value, DIGITS).doubleValue() : Double.NaN;
  }
}
