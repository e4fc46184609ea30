package io.vrpmon.internal.streams.records;

import static io.vrpmon.internal.streams.records.Fields.orNaN;
import static io.vrpmon.internal.streams.records.Fields.orNull;
import static java.util.Objects.requireNonNullElse;

import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.Correction;
import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import io.vrpmon.internal.model.market.journal.SessionCorrection.Input;
import io.vrpmon.schemas.CorrectedSession;
import io.vrpmon.schemas.CorrectionReport;
import io.vrpmon.schemas.JournalCorrection;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;

/** Corrections to and from their records, bit for bit. */
public final class CorrectionRecords {
  private CorrectionRecords() {}

  public static CorrectionReport toRecord(String symbol, Correction correction) {
    return new CorrectionReport(
        symbol,
        correction.author(),
        correction.reason(),
        correction.sessions().stream().map(CorrectionRecords::toRecord).toList(),
        false);
  }

  /** A request to forget a symbol. Throws {@code InvalidInputException} if it is not signed. */
  public static CorrectionReport forgetting(String symbol, String author, String reason) {
    Correction.requireSigned(author, reason);
    return new CorrectionReport(symbol, author, reason, List.of(), true);
  }

  /** Throws {@code InvalidInputException} if the record does not make a correction. */
  public static Correction toCorrection(CorrectionReport report) {
    return new Correction(
        report.getAuthor(),
        report.getReason(),
        report.getSessions().stream().map(CorrectionRecords::toSession).toList());
  }

  static JournalCorrection toRecord(String symbol, CorrectionEntry entry) {
    return new JournalCorrection(
        toRecord(symbol, entry.correction()),
        entry.tradingDays(),
        orNull(entry.lastClose().official()),
        orNull(entry.lastClose().ticked()));
  }

  static CorrectionEntry toEntry(LocalDate date, Instant time, JournalCorrection record) {
    return new CorrectionEntry(
        date,
        time,
        toCorrection(record.getReport()),
        record.getTradingDays(),
        new ClosingPrices(orNaN(record.getLogClose()), orNaN(record.getLogLastTick())));
  }

  private static CorrectedSession toRecord(SessionCorrection session) {
    return new CorrectedSession(
        session.date(),
        null,
        null,
        null,
        null,
        List.of(),
        null,
        session.voided().stream().sorted().map(Input::label).toList(),
        session.voidedTenors(),
        JournalRecords.measures(session.values()),
        session.values().time());
  }

  private static SessionCorrection toSession(CorrectedSession record) {
    Instant time = requireNonNullElse(record.getTime(), Instant.EPOCH);
    Observation values =
        record.getMeasures() == null
            ? Observation.empty(record.getDate(), time)
            : JournalRecords.observation(record.getDate(), time, record.getMeasures());
    if (record.getClose() != null) {
      double logClose = ClosingPrices.ofClose(record.getClose()).official();
      values = values.withPrices(values.prices().at(logClose, values.prices().ticked()));
    }
    if (record.getRealizedVariance() != null || record.getBipower() != null) {
      values =
          values.withRealized(
              RealizedMeasures.of(orNaN(record.getRealizedVariance()), orNaN(record.getBipower())));
    }
    if (!record.getImplied().isEmpty()) {
      values = values.withImplied(Fields.variances(record.getImplied()));
    }
    return new SessionCorrection(
        values
            .withReturn(requireNonNullElse(record.getLogReturn(), values.logReturn()))
            .withRate(requireNonNullElse(record.getRate(), values.rate())),
        record.getVoided().stream().map(Input::named).collect(Collectors.toSet()),
        record.getVoidedTenors());
  }
}
