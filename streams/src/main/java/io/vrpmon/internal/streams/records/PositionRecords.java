package io.vrpmon.internal.streams.records;

import static io.vrpmon.internal.streams.records.Fields.orNull;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.journal.PositionEntry;
import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import io.vrpmon.internal.model.market.swaps.VarianceSwap;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Risk;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.ValuedSwap;
import io.vrpmon.schemas.CrisisProfit;
import io.vrpmon.schemas.JournalPosition;
import io.vrpmon.schemas.Position;
import io.vrpmon.schemas.RiskFigures;
import io.vrpmon.schemas.Valuation;
import io.vrpmon.schemas.ValuedPosition;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Positions and their valuations, to and from their records. */
public final class PositionRecords {
  private PositionRecords() {}

  public static Position toRecord(String symbol, VarianceSwap swap) {
    return new Position(
        symbol,
        swap.id(),
        swap.vega(),
        swap.strike(),
        swap.start(),
        swap.expiry(),
        swap.isCapped() ? swap.cap() : null);
  }

  /** The record that closes a position. */
  public static Position closing(String symbol, String id) {
    return new Position(symbol, id, 0.0, null, null, null, null);
  }

  /**
   * Empty for a record that closes its position.
   *
   * @throws InvalidInputException if the terms are not those of a swap on this market
   */
  public static Optional<ScheduledSwap> toSwap(Position record, MarketCalendar calendar) {
    return terms(record).map(terms -> ScheduledSwap.of(terms, calendar));
  }

  private static Optional<VarianceSwap> terms(Position record) {
    VarianceSwap.requireId(record.getId());
    if (record.getVega() == 0) {
      return Optional.empty();
    }
    if (record.getStrike() == null || record.getStart() == null || record.getExpiry() == null) {
      throw new InvalidInputException("a position needs a strike, a start and an expiry");
    }
    return Optional.of(
        new VarianceSwap(
            record.getId(),
            record.getVega(),
            record.getStrike(),
            record.getStart(),
            record.getExpiry(),
            Objects.requireNonNullElse(record.getCap(), VarianceSwap.NO_CAP)));
  }

  static JournalPosition toRecord(String symbol, PositionEntry entry) {
    ScheduledSwap swap = entry.swap();
    return swap == null
        ? new JournalPosition(closing(symbol, entry.id()), List.of(), entry.moreFollow())
        : new JournalPosition(toRecord(symbol, swap.terms()), swap.sessions(), entry.moreFollow());
  }

  static PositionEntry toEntry(LocalDate date, Instant time, JournalPosition line) {
    return new PositionEntry(
        date,
        time,
        line.getTerms().getId(),
        terms(line.getTerms())
            .map(terms -> new ScheduledSwap(terms, line.getSessions()))
            .orElse(null),
        line.getMoreFollow());
  }

  static Valuation toRecord(Output.Valuation valuation) {
    Stamp at = valuation.stamp();
    return new Valuation(
        at.symbol(),
        at.model(),
        at.date(),
        at.time(),
        at.isFinal(),
        at.parameterVersion(),
        at.revision(),
        figures(valuation.book()),
        valuation.positions().stream().map(PositionRecords::valued).toList(),
        at.line());
  }

  /** The book of several symbols, as {@link Risk#comonotonic} adds it up; null if it is unknown. */
  public static @Nullable RiskFigures combined(List<Valuation> symbols) {
    return figures(Risk.comonotonic(symbols.stream().map(one -> risk(one.getBook())).toList()));
  }

  private static ValuedPosition valued(ValuedSwap swap) {
    VarianceSwap terms = swap.terms();
    return new ValuedPosition(
        terms.id(),
        terms.vega(),
        terms.strike(),
        terms.start(),
        terms.expiry(),
        terms.isCapped() ? terms.cap() : null,
        swap.status().label(),
        swap.sessions(),
        swap.sessionsDone(),
        swap.missingReturns(),
        orNull(swap.accruedVariance()),
        orNull(swap.impliedVariance()),
        figures(swap.risk()),
        swap.problem().isEmpty() ? null : swap.problem());
  }

  private static @Nullable RiskFigures figures(Risk risk) {
    if (!risk.isKnown()) {
      return null;
    }
    RiskFigures record = new RiskFigures();
    risk.figures().forEach(record::put);
    record.setCrises(
        risk.crises().stream()
            .map(
                one ->
                    new CrisisProfit(
                        one.name(), one.pnl(), Objects.toString(one.from(), null), one.standIn()))
            .toList());
    return record;
  }

  private static Risk risk(@Nullable RiskFigures record) {
    if (record == null) {
      return Risk.UNKNOWN;
    }
    return new Risk(
        record.getMark(),
        record.getExpectedPnl(),
        List.of(
            new Output.TailRisk(
                0.95,
                record.getVar95(),
                record.getEs95(),
                record.getVar95Error(),
                record.getEs95Error()),
            new Output.TailRisk(
                0.99,
                record.getVar99(),
                record.getEs99(),
                record.getVar99Error(),
                record.getEs99Error())),
        record.getCrises().stream()
            .map(
                one ->
                    new Risk.Scenario(
                        one.getName(),
                        one.getPnl(),
                        one.getFrom() == null ? null : LocalDate.parse(one.getFrom()),
                        one.getStandIn()))
            .toList());
  }
}
