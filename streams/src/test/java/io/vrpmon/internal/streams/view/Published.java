package io.vrpmon.internal.streams.view;

import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.AvroSerdes;
import io.vrpmon.schemas.Density;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.Quantile;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.RiskAversion;
import io.vrpmon.schemas.SessionMeasures;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.TailRisk;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;

/** Output records with round figures: 20% spot, 20% expected against 25% implied. */
public final class Published {
  /** A Monday, with New York open. */
  public static final Instant NOW = Instant.parse("2024-03-04T15:00:00Z");

  public static final SequencerSettings NEW_YORK =
      SequencerSettings.of(ExchangeCalendar.named("XNYS"));

  static {
    AvroSerdes.trustRecordClasses();
  }

  private Published() {}

  public static State state(String symbol, String model, Instant time, boolean isFinal) {
    return new State(
        symbol,
        model,
        date(time),
        time,
        isFinal,
        "v1",
        0.04,
        0.0324,
        0.0484,
        3.0,
        1.0,
        6.0,
        0.02,
        4.5,
        900.0,
        false,
        List.of("implied"),
        date(time).minusDays(10),
        Map.of());
  }

  public static Premium premium(String symbol, String model, Instant time, int days) {
    return new Premium(
        symbol,
        model,
        date(time),
        time,
        false,
        "v1",
        days,
        0.04,
        0.0625,
        0.06,
        -0.0225,
        -0.027,
        -0.018,
        -0.009,
        -0.0135,
        Map.of());
  }

  public static Density density(String symbol, String model, Instant time) {
    return new Density(
        symbol,
        model,
        date(time),
        time,
        true,
        "v1",
        "return",
        1,
        0.0,
        0.012,
        0.0,
        0.0,
        List.of(new Quantile(0.01, -0.03), new Quantile(0.5, 0.0)),
        List.of(-0.04, -0.03, 0.0, 0.04),
        List.of(0.0, 2.0, 25.0, 0.0),
        List.of(new TailRisk(0.99, 0.03, 0.035)));
  }

  public static RiskAversion riskAversion(String symbol, String model, Instant time) {
    return new RiskAversion(
        symbol, model, date(time), time, true, "v1", "relative", 0, 3.5, 2.0, 3.4, 5.0);
  }

  public static Alert alert(
      String symbol, String model, Instant time, boolean firing, String message) {
    return new Alert(
        symbol, model, date(time), time, false, "v1", "intensity-spike", firing, 9.0, 6.0, message);
  }

  /** A journal line with a return of -2% and no implied variance, which is stale. */
  public static JournalRecord session(String symbol, Instant time, double elapsed) {
    var measures =
        SessionMeasures.newBuilder()
            .setIsFinal(false)
            .setElapsed(elapsed)
            .setLogReturn(Math.log(0.98))
            .setStale(List.of("implied"))
            .build();
    return new JournalRecord(symbol, 0L, date(time), time, measures, null);
  }

  public static Reject reject(String symbol, String message) {
    return new Reject(
        NOW,
        symbol,
        RejectReason.LATE,
        message,
        "vrpmon.ticks",
        0,
        7L,
        null,
        ByteBuffer.allocate(3));
  }

  /** Where a record stood in Kafka, and when it was published there. */
  public static ConsumerRecord<?, ?> origin(long offset, long timestamp) {
    return new ConsumerRecord<>(
        "outputs",
        0,
        offset,
        timestamp,
        TimestampType.CREATE_TIME,
        0,
        0,
        "",
        "",
        new RecordHeaders(),
        Optional.empty());
  }

  /** One record of every kind. */
  public static List<SpecificRecord> everything(String symbol, String model, Instant time) {
    return List.of(
        state(symbol, model, time, false),
        premium(symbol, model, time, 30),
        premium(symbol, model, time, 365),
        density(symbol, model, time),
        riskAversion(symbol, model, time),
        alert(symbol, model, time, true, "9 against 6"),
        session(symbol, time, 0.3),
        reject(symbol, "too late"));
  }

  private static LocalDate date(Instant time) {
    return LocalDate.ofInstant(time, ZoneOffset.UTC);
  }
}
