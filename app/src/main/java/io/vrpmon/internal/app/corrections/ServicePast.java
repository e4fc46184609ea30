package io.vrpmon.internal.app.corrections;

import io.vrpmon.internal.app.config.ClusterOptions;
import io.vrpmon.internal.model.market.corrections.ClosedSessions;
import io.vrpmon.internal.model.market.corrections.KnownHistory;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.Correction;
import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import io.vrpmon.internal.model.market.sequencing.CorrectionRules;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.streams.cluster.CorrectionWatch;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;

/** A symbol's closed sessions as the service knows them, and the way to correct them. */
final class ServicePast {
  /** A running service journals a correction within a second; this allows for a busy one. */
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  static final String NOT_TAKEN_UP =
      "The service has not taken it up yet. It will when it runs; `vrpmon tail restatements` shows the result.";

  private final String symbol;
  private final List<JournalEntry> journal;
  private final KnownHistory known;
  private final ClosedSessions closed;

  /**
   * What a correction would do.
   *
   * @param changed the sessions that models would see differently
   */
  record Preview(ClosedSessions sessions, NavigableSet<LocalDate> changed) {}

  ServicePast(String symbol, List<JournalEntry> journal) {
    this.symbol = symbol;
    this.journal = journal;
    known = KnownHistory.of(journal);
    closed = new ClosedSessions(known.sessions());
  }

  List<Observation> sessions() {
    return closed.all();
  }

  Optional<Observation> on(LocalDate date) {
    return closed.on(date);
  }

  int revision() {
    return known.revision();
  }

  /** The date of the last closed session; {@link LocalDate#MIN} if none has closed. */
  LocalDate lastClosed() {
    return closed.last().map(Observation::date).orElse(LocalDate.MIN);
  }

  Preview preview(List<SessionCorrection> corrections, SequencerSettings market) {
    ClosedSessions corrected = new ClosedSessions(closed.all());
    CorrectionEntry entry =
        CorrectionRules.entry(
            market,
            LocalDate.MAX,
            Instant.EPOCH,
            new Correction("preview", "preview", corrections),
            ClosingPrices.NONE);
    return new Preview(corrected, corrected.apply(entry));
  }

  /** Sends a correction, and does not wait for the service. */
  void send(ClusterOptions cluster, Correction correction) {
    try (Publisher publisher = cluster.publisher(List.of(Topic.CORRECTIONS))) {
      publisher.send(symbol, correction);
    }
  }

  /** Sends a correction, and returns the past with it once the service has journalled it. */
  Optional<ServicePast> restate(ClusterOptions cluster, Correction correction) {
    try (var watch = new CorrectionWatch(cluster.cluster(), symbol)) {
      send(cluster, correction);
      return watch
          .await(correction, PATIENCE)
          .map(
              lines -> {
                List<JournalEntry> longer = new ArrayList<>(journal);
                longer.addAll(lines);
                return new ServicePast(symbol, longer);
              });
    }
  }
}
