package io.vrpmon.internal.streams.delivery;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A webhook gets each start and each end in a request of its own, in order. */
final class WebhookBacklog implements Backlog {
  private final Function<Notice, JsonNode> payload;
  private final Deque<Notice> queue = new ArrayDeque<>();

  WebhookBacklog(Function<Notice, JsonNode> payload) {
    this.payload = payload;
  }

  @Override
  public void recall(Notice start) {
    // It has been told once, and needs no reminder.
  }

  @Override
  public void add(Notice notice) {
    queue.addLast(notice);
  }

  @Override
  public Optional<Parcel> due(Instant now) {
    return Optional.ofNullable(queue.peekFirst())
        .map(
            next ->
                new Parcel(
                    payload.apply(next), next.key() + "-" + next.status(), queue::removeFirst));
  }

  @Override
  public Stream<Notice.Filed> unsent() {
    return queue.stream().map(Notice::latest);
  }

  @Override
  public void drop(int partition) {
    queue.removeIf(notice -> notice.latest().partition() == partition);
  }
}
