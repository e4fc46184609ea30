package io.vrpmon.internal.streams.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.agenda.AdvanceNotice;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.Correction;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import io.vrpmon.internal.model.market.sequencing.CorrectionRules;
import io.vrpmon.internal.streams.records.Addressed;
import io.vrpmon.internal.streams.records.CorrectionRecords;
import io.vrpmon.internal.streams.records.EventRecords;
import io.vrpmon.internal.streams.records.NoticeRecords;
import io.vrpmon.internal.streams.records.ParameterRecords;
import io.vrpmon.schemas.Position;
import io.vrpmon.schemas.Progress;
import io.vrpmon.schemas.Topic;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Sends inputs and parameter sets to the service, keyed by symbol. */
public final class Publisher implements AutoCloseable {
  private final Cluster cluster;
  private final Frames frames;
  private final KafkaProducer<byte[], byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  /** The topics must exist: see {@link TopicSetup}. */
  public Publisher(Cluster cluster) {
    this.cluster = cluster;
    frames = new Frames(cluster);
    producer = cluster.producer();
  }

  /** Returns the topic that the event went to. */
  public Topic send(String symbol, MarketEvent event) {
    Addressed addressed = EventRecords.toRecord(symbol, event);
    send(addressed.topic(), symbol, addressed.record());
    return addressed.topic();
  }

  public void send(String symbol, ParameterSet set) {
    send(Topic.PARAMETERS, symbol, ParameterRecords.toRecord(symbol, set));
  }

  /** Returns the topic that the notice went to. */
  public Topic send(String symbol, AdvanceNotice notice) {
    Addressed addressed = NoticeRecords.toRecord(symbol, notice);
    send(addressed.topic(), symbol, addressed.record());
    return addressed.topic();
  }

  public void send(Position position) {
    send(Topic.POSITIONS, position.getSymbol(), position);
  }

  /** A correction too large for one record goes in several, each of which makes a revision. */
  public void send(String symbol, Correction correction) {
    List<SessionCorrection> sessions = correction.sessions();
    if (sessions.size() == 1
        || (sessions.size() <= CorrectionRules.MAX_SESSIONS
            && frames.journalBytes(CorrectionRecords.toRecord(symbol, correction))
                <= Frames.MAX_BYTES)) {
      send(Topic.CORRECTIONS, symbol, CorrectionRecords.toRecord(symbol, correction));
    } else {
      int half = sessions.size() / 2;
      send(symbol, correction.withSessions(sessions.subList(0, half)));
      send(symbol, correction.withSessions(sessions.subList(half, sessions.size())));
    }
  }

  /** Asks the service to drop all that it holds of the symbol. */
  public void forget(String symbol, String author, String reason) {
    send(Topic.CORRECTIONS, symbol, CorrectionRecords.forgetting(symbol, author, reason));
  }

  /** Tells the service that all of the symbol's inputs through this session have been sent. */
  public void complete(String symbol, LocalDate session) {
    flush();
    send(Topic.PROGRESS, symbol, new Progress(symbol, session));
  }

  /** Returns once Kafka has acknowledged everything sent so far. */
  public void flush() {
    producer.flush();
    throwAnyFailure();
  }

  @Override
  public void close() {
    producer.close();
    throwAnyFailure();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the first failure.
  private void send(Topic topic, String symbol, SpecificRecord record) {
    throwAnyFailure();
    byte[] frame = frames.write(topic, record);
    if (frame.length > Frames.MAX_BYTES) {
      throw new InvalidInputException(
          "a record for "
              + frames.name(topic)
              + " has "
              + frame.length
              + " bytes; the limit is "
              + Frames.MAX_BYTES);
    }
    producer.send(
        new ProducerRecord<>(frames.name(topic), symbol.getBytes(UTF_8), frame),
        (sent, problem) -> {
          if (problem != null) {
            failure.compareAndSet(null, problem);
          }
        });
  }

  private void throwAnyFailure() {
    Exception problem = failure.getAndSet(null);
    if (problem != null) {
      throw cluster.explained(problem);
    }
  }
}
