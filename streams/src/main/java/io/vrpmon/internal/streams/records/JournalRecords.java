package io.vrpmon.internal.streams.records;

import static io.vrpmon.internal.streams.records.Fields.orNaN;
import static io.vrpmon.internal.streams.records.Fields.orNull;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.PositionEntry;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.model.market.journal.RuleChange;
import io.vrpmon.schemas.CorrectionReport;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.PanelOption;
import io.vrpmon.schemas.SessionMeasures;
import io.vrpmon.schemas.TenorCumulants;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Journal entries to and from their records, bit for bit. */
public final class JournalRecords {
  private JournalRecords() {}

  public static JournalRecord toRecord(String symbol, long sequence, JournalEntry entry) {
    return new JournalRecord(
        symbol,
        sequence,
        entry.date(),
        entry.time(),
        entry instanceof Observation observation ? measures(observation) : null,
        entry instanceof ParameterChange change
            ? ParameterRecords.toRecord(symbol, change.set())
            : null,
        entry instanceof CorrectionEntry correction
            ? CorrectionRecords.toRecord(symbol, correction)
            : null,
        null,
        entry instanceof PositionEntry position ? PositionRecords.toRecord(symbol, position) : null,
        entry instanceof RuleChange change ? RuleRecords.toRecord(change) : null);
  }

  /** The last line of a symbol that is forgotten. It is no entry: nothing is derived from it. */
  public static JournalRecord lastLine(CorrectionReport request, long sequence, Instant now) {
    LocalDate date = LocalDate.ofInstant(now, ZoneOffset.UTC);
    return new JournalRecord(
        request.getSymbol(), sequence, date, now, null, null, null, request, null, null);
  }

  public static JournalEntry toEntry(JournalRecord record) {
    if (Stream.of(
                record.getMeasures(),
                record.getParameters(),
                record.getCorrection(),
                record.getPosition(),
                record.getRules())
            .filter(Objects::nonNull)
            .count()
        != 1) {
      throw new InvalidInputException(
          "a journal record must hold one of measures, parameters, a correction, a position and rules");
    }
    if (record.getRules() != null) {
      return RuleRecords.toEntry(record.getDate(), record.getTime(), record.getRules());
    }
    if (record.getPosition() != null) {
      return PositionRecords.toEntry(record.getDate(), record.getTime(), record.getPosition());
    }
    if (record.getCorrection() != null) {
      return CorrectionRecords.toEntry(record.getDate(), record.getTime(), record.getCorrection());
    }
    return record.getMeasures() == null
        ? new ParameterChange(
            record.getDate(), record.getTime(), ParameterRecords.toSet(record.getParameters()))
        : observation(record.getDate(), record.getTime(), record.getMeasures());
  }

  static SessionMeasures measures(Observation seen) {
    RealizedMeasures realized = seen.realized();
    return new SessionMeasures(
        seen.isFinal(),
        seen.sessions(),
        orNull(seen.logReturn()),
        orNull(seen.rate()),
        orNull(realized.variance()),
        orNull(realized.bipower()),
        orNull(realized.quarticity()),
        orNull(realized.jumpStatistic()),
        orNull(realized.overnightReturn()),
        realized.returns(),
        realized.coverage(),
        Fields.tenors(seen.implied()),
        seen.cumulants().stream()
            .map(
                one ->
                    new TenorCumulants(
                        one.days(), one.second(), one.third(), one.secondError(), one.thirdError()))
            .toList(),
        seen.options().stream().map(JournalRecords::panelOption).toList(),
        Fields.labels(seen.stale()),
        orNull(seen.prices().official()),
        orNull(seen.prices().ticked()),
        seen.timing().labelledAges(),
        seen.timing().releasedBySilence(),
        seen.prices().adjustment(),
        seen.agenda().sessionsPerYear(),
        seen.agenda().tradingDays().stream().map(DayOfWeek::getValue).sorted().toList(),
        seen.agenda().holidays(),
        seen.agenda().events().stream().map(NoticeRecords::toRecord).toList());
  }

  static Observation observation(LocalDate date, Instant time, SessionMeasures seen) {
    return new Observation(
        date,
        time,
        seen.getIsFinal(),
        seen.getElapsed(),
        orNaN(seen.getLogReturn()),
        orNaN(seen.getRate()),
        new RealizedMeasures(
            orNaN(seen.getRealizedVariance()),
            orNaN(seen.getBipower()),
            orNaN(seen.getQuarticity()),
            orNaN(seen.getJumpStatistic()),
            orNaN(seen.getOvernightReturn()),
            seen.getReturns(),
            seen.getCoverage()),
        Fields.variances(seen.getImplied()),
        seen.getCumulants().stream()
            .map(
                one ->
                    new Cumulants(
                        one.getDays(),
                        one.getSecond(),
                        one.getThird(),
                        one.getSecondError(),
                        one.getThirdError()))
            .toList(),
        seen.getOptions().stream().map(JournalRecords::optionPrice).toList(),
        Stream.of(Channel.values())
            .filter(channel -> seen.getStale().contains(channel.label()))
            .collect(Collectors.toSet()),
        new ClosingPrices(
            orNaN(seen.getLogClose()),
            orNaN(seen.getLogLastTick()),
            Checks.finite(seen.getLogAdjustment(), "the adjustment")),
        Fields.timing(seen.getInputAges(), seen.getReleasedBySilence()),
        NoticeRecords.agendaOf(seen));
  }

  private static PanelOption panelOption(OptionPrice one) {
    return new PanelOption(
        one.days(), one.strike(), one.forward(), one.discount(), one.call(), one.volatility());
  }

  private static OptionPrice optionPrice(PanelOption one) {
    return new OptionPrice(
        one.getDays(),
        one.getStrike(),
        one.getForward(),
        one.getDiscount(),
        one.getCall(),
        one.getVolatility());
  }
}
