package io.vrpmon.schemas;

import java.util.Locale;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/** The service's topics. Each holds one type of record, keyed by the symbol in UTF-8. */
public enum Topic {
  TICKS(Tick.class, Tick.getClassSchema()),
  CLOSES(SessionClose.class, SessionClose.getClassSchema()),
  REALIZED(RealizedReport.class, RealizedReport.getClassSchema()),
  IMPLIED(ImpliedReport.class, ImpliedReport.getClassSchema()),
  RATES(RateReport.class, RateReport.getClassSchema()),
  OPTION_QUOTES(OptionQuotes.class, OptionQuotes.getClassSchema()),
  PROGRESS(Progress.class, Progress.getClassSchema()),
  PARAMETERS(ModelParameters.class, ModelParameters.getClassSchema()),
  JOURNAL(JournalRecord.class, JournalRecord.getClassSchema()),
  STATES(State.class, State.getClassSchema()),
  PREMIA(Premium.class, Premium.getClassSchema()),
  DENSITIES(Density.class, Density.getClassSchema()),
  OUTCOMES(Outcome.class, Outcome.getClassSchema()),
  RISK_AVERSION(RiskAversion.class, RiskAversion.getClassSchema()),
  ALERTS(Alert.class, Alert.getClassSchema()),
  REJECTS(Reject.class, Reject.getClassSchema()),
  CORRECTIONS(CorrectionReport.class, CorrectionReport.getClassSchema()),
  RESTATEMENTS(Restatement.class, Restatement.getClassSchema()),
  POSITIONS(Position.class, Position.getClassSchema()),
  VALUATIONS(Valuation.class, Valuation.getClassSchema()),
  ALERT_READINGS(AlertReading.class, AlertReading.getClassSchema()),
  EVENTS(ScheduledEvents.class, ScheduledEvents.getClassSchema()),
  ADJUSTMENTS(PriceAdjustment.class, PriceAdjustment.getClassSchema());

  /** What stands before every topic's name unless the service is configured otherwise. */
  public static final String DEFAULT_PREFIX = "vrpmon.";

  private final Class<? extends SpecificRecord> type;

  @SuppressWarnings("ImmutableEnumChecker") // Generated schemas are constants.
  private final Schema schema;

  Topic(Class<? extends SpecificRecord> type, Schema schema) {
    this.type = type;
    this.schema = schema;
  }

  /** The name without a prefix, such as {@code option-quotes}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The name in Kafka, such as {@code vrpmon.option-quotes}. */
  public String named(String prefix) {
    return prefix + label();
  }

  /** The class of the topic's values. */
  public Class<? extends SpecificRecord> type() {
    return type;
  }

  /** The schema of the topic's values. */
  public Schema schema() {
    return schema;
  }
}
