package io.vrpmon.internal.streams.delivery;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends a receiver's backlog. Nothing is given up: even a refusal is tried again, since its usual
 * cause is a wrong address or token, and the alerts must still be there when that is mended.
 */
final class Sender {
  private static final Logger LOG = LoggerFactory.getLogger(Sender.class);
  private static final Duration FIRST_PAUSE = Duration.ofSeconds(1);
  private static final Duration MAX_PAUSE = Duration.ofSeconds(30);
  private static final Duration MAX_RETRY_AFTER = Duration.ofMinutes(5);

  private final Receiver receiver;
  private final Endpoint endpoint;
  private final Backlog backlog;
  private Duration pause = FIRST_PAUSE;
  private Instant retryAt = Instant.MIN;
  private String lastCause = "";
  private long sent;
  private long failures;

  Sender(Receiver receiver, String service, Duration timeout) {
    this.receiver = receiver;
    endpoint = new Endpoint(receiver, timeout);
    var payloads = new Payloads(service);
    backlog =
        switch (receiver.kind()) {
          case ALERTMANAGER -> new AlertmanagerBacklog(payloads, receiver.minDuration());
          case WEBHOOK -> new WebhookBacklog(payloads::webhook);
          case SLACK -> new WebhookBacklog(payloads::slack);
        };
  }

  Backlog backlog() {
    return backlog;
  }

  /** Makes one request if one is due, and returns whether it was taken. */
  boolean sendNext(Instant now) throws InterruptedException {
    Backlog.Parcel parcel = now.isBefore(retryAt) ? null : backlog.due(now).orElse(null);
    if (parcel == null) {
      return false;
    }
    Optional<Endpoint.Failure> failure = endpoint.post(parcel);
    if (failure.isPresent()) {
      failed(failure.get(), now);
      return false;
    }
    if (!lastCause.isEmpty()) {
      LOG.info("The receiver {} takes alerts again", receiver);
    }
    parcel.accepted().run();
    sent++;
    lastCause = "";
    pause = FIRST_PAUSE;
    return true;
  }

  private void failed(Endpoint.Failure failure, Instant now) {
    failures++;
    if (!failure.cause().equals(lastCause)) {
      LOG.warn(
          "Alerts for the receiver {} wait, and are tried again: {}", receiver, failure.cause());
    }
    lastCause = failure.cause();
    Duration asked = Collections.min(List.of(failure.retryAfter(), MAX_RETRY_AFTER));
    retryAt = now.plus(Collections.max(List.of(pause, asked)));
    pause = Collections.min(List.of(pause.multipliedBy(2), MAX_PAUSE));
  }

  DeliveryStatus status(boolean reading) {
    return new DeliveryStatus(
        receiver.name(), reading && lastCause.isEmpty(), backlog.unsent().count(), sent, failures);
  }
}
