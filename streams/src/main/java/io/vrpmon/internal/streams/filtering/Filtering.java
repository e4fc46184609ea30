package io.vrpmon.internal.streams.filtering;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.streams.stage.Arrival;
import io.vrpmon.internal.streams.stage.ConsumedOffsets;
import io.vrpmon.internal.streams.stage.Gauge;
import io.vrpmon.internal.streams.stage.Outbox;
import io.vrpmon.internal.streams.stage.Outgoing;
import io.vrpmon.internal.streams.stage.Refusal;
import io.vrpmon.internal.streams.stage.Stage;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.Topic;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Folds the journal into outputs. The stream thread only files each line and publishes finished
 * work; the filters run on other threads, so however slow they are, no transaction waits for them.
 */
public final class Filtering implements Stage<byte[]> {
  public static final String STORE = "filters";

  private final ProcessorContext<String, Outgoing> context;
  private final ConsumedOffsets consumed;
  private final Frames frames;
  private final JournalSource source;
  private final FoldScheduler fast;
  private final List<FoldScheduler> lanes;
  private final Gauge.Share backlog;
  private final Outbox outbox;
  private final Supplier<Symbols> symbols;

  public Filtering(
      ProcessorContext<String, Outgoing> context,
      Frames frames,
      Supplier<Symbols> symbols,
      Workers workers,
      JournalSource source,
      Gauge backlog) {
    this.frames = frames;
    this.symbols = symbols;
    this.source = source;
    this.backlog = backlog.share();
    outbox = new Outbox(context, frames);
    KeyValueStore<Bytes, byte[]> store = context.getStateStore(STORE);
    consumed = new ConsumedOffsets(store);
    this.context = context;
    int partition = context.taskId().partition();
    BiFunction<String, Long, Optional<List<JournalEntry>>> journal =
        (symbol, line) -> source.entriesBefore(symbol, partition, line);
    fast =
        new FoldScheduler(
            "fast", run -> !run.isSlow(), workers.fast(), symbols.get(), frames, store, journal);
    lanes =
        List.of(
            fast,
            new FoldScheduler(
                "slow", ModelRun::isSlow, workers.slow(), symbols.get(), frames, store, journal));
  }

  @Override
  public void tick(long millis) {
    pump();
    if (fast.backlog() == 0) {
      outbox.commitIfAwaited();
    }
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    if (!consumed.take(context.recordMetadata().orElseThrow(), record.timestamp())) {
      return;
    }
    consumed.save();
    Arrival input = outbox.arrival(Topic.JOURNAL, record);
    JournalRecord line;
    try {
      line = (JournalRecord) frames.read(Topic.JOURNAL, record.value());
      Checks.symbol(line.getSymbol());
      if (line.getForgotten() != null) {
        forget(line);
        return;
      }
      JournalRecords.toEntry(line);
    } catch (SerializationException | InvalidInputException e) {
      outbox.reject(input, new Refusal(null, RejectReason.MALFORMED, e.getMessage()));
      return;
    }
    if (lanes.stream().anyMatch(lane -> lane.hasSeen(line))) {
      outbox.reject(
          input,
          new Refusal(
              line.getSymbol(),
              RejectReason.LATE,
              "line " + line.getSequence() + " of this journal has been filtered already"));
      return;
    }
    outbox.handling(line.getTime());
    lanes.forEach(lane -> lane.append(line, record.value()));
    pump();
  }

  @Override
  public void close() {
    lanes.forEach(FoldScheduler::close);
    backlog.set(0);
  }

  /** The alert is the symbol's last output, and tells subscribers to drop it too. */
  private void forget(JournalRecord line) {
    lanes.forEach(lane -> lane.forget(line.getSymbol()));
    source.forget(line.getSymbol(), context.taskId().partition());
    outbox.send(line.getSymbol(), Topic.ALERTS, OutputRecords.forgotten(line));
  }

  private void pump() {
    long lines = 0;
    for (FoldScheduler lane : lanes) {
      lane.follow(symbols.get());
      lane.pump(outbox);
      lines += lane.backlog();
    }
    backlog.set(lines);
  }
}
