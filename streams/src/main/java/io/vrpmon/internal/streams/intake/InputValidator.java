package io.vrpmon.internal.streams.intake;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.Correction;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.sequencing.CorrectionRules;
import io.vrpmon.internal.model.market.sequencing.Plausibility;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.records.CorrectionRecords;
import io.vrpmon.internal.streams.records.EventRecords;
import io.vrpmon.internal.streams.records.NoticeRecords;
import io.vrpmon.internal.streams.records.ParameterRecords;
import io.vrpmon.internal.streams.records.PositionRecords;
import io.vrpmon.internal.streams.settings.Limits;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.streams.stage.Arrival;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.internal.streams.stage.Refusal;
import io.vrpmon.schemas.CorrectionReport;
import io.vrpmon.schemas.ModelParameters;
import io.vrpmon.schemas.Position;
import io.vrpmon.schemas.Progress;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.Topic;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides what can be decided from one input alone, before its time can hold up or hurry others.
 */
final class InputValidator {
  private static final Logger LOG = LoggerFactory.getLogger(InputValidator.class);

  // Where a time of this century lands when it is sent in seconds or milliseconds.
  private static final long WRONG_UNIT_BELOW = Micros.of(Duration.ofDays(60));
  private static final Instant EARLIEST = Instant.parse("1800-01-01T00:00:00Z");

  /** How far a producer's clock may run ahead of the timestamps of its records. */
  private static final Duration CLOCK_SKEW = Duration.ofSeconds(10);

  private static final int MAX_VERSION_LENGTH = 128;

  sealed interface Verdict {}

  /** The time is where the input sorts, in microseconds. */
  record Passed(String symbol, long time) implements Verdict {}

  record Refused(Refusal refusal) implements Verdict {
    Refused(@Nullable String symbol, RejectReason reason, @Nullable String fault) {
      this(new Refusal(symbol, reason, fault));
    }
  }

  private final Frames frames;
  private final Supplier<Symbols> symbols;
  private final Limits limits;

  InputValidator(Frames frames, Supplier<Symbols> symbols, Limits limits) {
    this.frames = frames;
    this.symbols = symbols;
    this.limits = limits;
  }

  /** {@code sent} is when the record was written to Kafka. */
  Verdict judge(Arrival input, Instant sent) {
    byte[] value = input.value();
    if (value != null && value.length > limits.recordBytes()) {
      return new Refused(
          null,
          RejectReason.OVER_LIMIT,
          "the record has "
              + value.length
              + " bytes; limits.record-bytes is "
              + limits.recordBytes());
    }
    String symbol = null;
    try {
      SpecificRecord record = frames.read(input.topic(), input.headers(), value);
      symbol = Checks.symbol((String) record.get(record.getSchema().getField("symbol").pos()));
      Optional<SymbolSettings> settings = symbols.get().of(symbol);
      if (record instanceof CorrectionReport report && report.getForget()) {
        return judgeForgetting(symbol, report);
      } else if (settings.isEmpty()) {
        return new Refused(Refusal.unknown(symbol));
      } else if (record instanceof ModelParameters parameters) {
        return judgeParameters(symbol, settings.get(), ParameterRecords.toSet(parameters));
      } else if (record instanceof CorrectionReport report) {
        return judgeCorrection(
            symbol, settings.get(), CorrectionRecords.toCorrection(report), sent);
      } else if (record instanceof Position position) {
        return judgePosition(symbol, settings.get(), position);
      } else if (input.topic() == Topic.EVENTS || input.topic() == Topic.ADJUSTMENTS) {
        NoticeRecords.toNotice(record);
        return new Passed(symbol, 0);
      } else if (record instanceof Progress progress) {
        return judgeProgress(
            symbol, settings.get().sequencing(), progress.getCompleteThrough(), sent);
      } else if (!settings.get().inputs().contains(input.topic())) {
        return new Refused(
            symbol,
            RejectReason.NOT_CONFIGURED,
            input.topic().label() + " is not among the inputs of " + symbol);
      }
      return judgeEvent(symbol, settings.get(), EventRecords.toEvent(record), sent);
    } catch (SerializationException e) {
      return new Refused(symbol, RejectReason.MALFORMED, e.getMessage());
    } catch (InvalidInputException | DateTimeException e) {
      return new Refused(symbol, RejectReason.INVALID, e.getMessage());
    }
  }

  private Verdict judgeEvent(
      String symbol, SymbolSettings settings, MarketEvent event, Instant sent) {
    if (event instanceof MarketEvent.OptionQuotes chain
        && chain.quotes().size() > limits.quotes()) {
      return new Refused(
          symbol,
          RejectReason.OVER_LIMIT,
          "the record has "
              + chain.quotes().size()
              + " quotes; limits.quotes is "
              + limits.quotes());
    }
    Instant time = settings.sequencing().orderTime(event);
    Optional<String> fault = Plausibility.fault(event, time);
    if (fault.isPresent()) {
      return new Refused(symbol, RejectReason.INVALID, fault.get());
    }
    long micros = Micros.of(time);
    boolean dated =
        event instanceof MarketEvent.SessionClose || event instanceof MarketEvent.RealizedReport;
    if (!dated && micros >= 0 && micros < WRONG_UNIT_BELOW) {
      return new Refused(
          symbol, RejectReason.INVALID, "the time reads " + time + "; it must be in microseconds");
    }
    // A record from the future is held against when it was sent, not against the clock: read in a
    // backlog it would pass, and make everything up to its time late.
    boolean early =
        dated
            ? settings
                .sequencing()
                .dateOf(time)
                .isAfter(settings.sequencing().calendar().dateAt(sent))
            : time.isAfter(sent.plus(CLOCK_SKEW));
    if (early) {
      return new Refused(
          symbol, RejectReason.INVALID, "it belongs at " + time + ", but was sent at " + sent);
    }
    return passed(symbol, time);
  }

  private Verdict judgeCorrection(
      String symbol, SymbolSettings settings, Correction correction, Instant sent) {
    CorrectionRules.check(correction, settings.sequencing().calendar(), sent);
    int bytes = frames.journalBytes(CorrectionRecords.toRecord(symbol, correction));
    return bytes <= Frames.MAX_BYTES
        ? new Passed(symbol, 0)
        : new Refused(
            symbol,
            RejectReason.OVER_LIMIT,
            "its journal line would take up to " + bytes + " bytes; send it in several records");
  }

  /** It passes also for a symbol that the configuration has dropped, whose state is still kept. */
  private static Verdict judgeForgetting(String symbol, CorrectionReport report) {
    Correction.requireSigned(report.getAuthor(), report.getReason());
    return report.getSessions().isEmpty()
        ? new Passed(symbol, 0)
        : new Refused(symbol, RejectReason.INVALID, "a request to forget must name no sessions");
  }

  private static Verdict judgePosition(String symbol, SymbolSettings settings, Position position) {
    if (settings.monitor().runs().stream().allMatch(ModelRun::isSlow)) {
      return new Refused(
          symbol,
          RejectReason.NOT_CONFIGURED,
          symbol + " runs only practical filters, which value no positions");
    }
    PositionRecords.toSwap(position, settings.sequencing().calendar());
    return new Passed(symbol, 0);
  }

  private static Verdict judgeProgress(
      String symbol, SequencerSettings market, LocalDate session, Instant sent) {
    if (market.calendar().closingTime(session).isAfter(sent.plus(CLOCK_SKEW))) {
      return new Refused(
          symbol,
          RejectReason.INVALID,
          "the session of " + session + " had not closed when this was sent, at " + sent);
    }
    return passed(symbol, market.finalAt(session));
  }

  private static Verdict judgeParameters(String symbol, SymbolSettings settings, ParameterSet set) {
    if (settings.monitor().runs().stream()
        .noneMatch(run -> run.definition().name().equals(set.model()))) {
      return new Refused(
          symbol, RejectReason.NOT_CONFIGURED, symbol + " does not run the model " + set.model());
    }
    if (set.version().isBlank() || set.version().length() > MAX_VERSION_LENGTH) {
      return new Refused(
          symbol,
          RejectReason.INVALID,
          "a version must have 1 to " + MAX_VERSION_LENGTH + " characters");
    }
    ModelRun.validate(set);
    ModelCatalog.named(set.model())
        .former()
        .note(set)
        .ifPresent(note -> LOG.warn("{}: {}", symbol, note));
    return new Passed(symbol, 0);
  }

  private static Verdict passed(String symbol, Instant time) {
    if (time.isBefore(EARLIEST)) {
      return new Refused(
          symbol, RejectReason.INVALID, "it belongs at " + time + ", before the year 1800");
    }
    return new Passed(symbol, Micros.of(time));
  }
}
