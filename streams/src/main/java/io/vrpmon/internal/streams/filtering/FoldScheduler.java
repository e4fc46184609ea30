package io.vrpmon.internal.streams.filtering;

import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.streams.stage.Outbox;
import io.vrpmon.internal.streams.stage.SymbolStore;
import io.vrpmon.schemas.JournalRecord;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** One task's folds that share a pool of workers. Symbols take turns, one job each at a time. */
final class FoldScheduler {
  /** Bounds the outputs that wait in memory, and so the size of a transaction. */
  private static final int MAX_LINES_IN_WORK = 256;

  private record Finished(Fold fold, CompletableFuture<FoldWorker.Result> result, int lines) {}

  private final String prefix;
  private final Predicate<ModelRun> takes;
  private final Executor workers;

  private final Frames frames;
  private final Map<String, Fold> folds = new HashMap<>();
  private final Set<Fold> ready = new LinkedHashSet<>();
  private final Set<Fold> working = new HashSet<>();
  private final Queue<Finished> finished = new ConcurrentLinkedQueue<>();
  private final KeyValueStore<Bytes, byte[]> store;
  private final StoreReads reads = new StoreReads();
  private final BiFunction<String, Long, Optional<List<JournalEntry>>> journal;
  private Symbols symbols;
  private int linesInWork;
  private long backlog;

  FoldScheduler(
      String name,
      Predicate<ModelRun> takes,
      Executor workers,
      Symbols symbols,
      Frames frames,
      KeyValueStore<Bytes, byte[]> store,
      BiFunction<String, Long, Optional<List<JournalEntry>>> journal) {
    prefix = name + " ";
    this.takes = takes;
    this.workers = workers;
    this.symbols = symbols;
    this.frames = frames;
    this.journal = journal;
    this.store = store;
    openStored();
  }

  /** Opens again, as a restart would, each fold whose settings have changed. */
  @SuppressWarnings(
      "ReferenceEquality") // Comparing thousands of symbols for each line is too slow.
  void follow(Symbols configured) {
    Symbols former = symbols;
    if (configured != former) {
      symbols = configured;
      List.copyOf(folds.keySet()).stream()
          .filter(symbol -> !configured.runsAsIn(former, symbol))
          .forEach(this::drop);
      openStored();
    }
  }

  private void openStored() {
    for (String owner : SymbolStore.owners(store)) {
      if (owner.startsWith(prefix)) {
        fold(owner.substring(prefix.length())).ifPresent(this::queue);
      }
    }
    backlog = folds.values().stream().mapToLong(Fold::unpublished).sum();
  }

  boolean hasSeen(JournalRecord line) {
    Fold fold = folds.get(line.getSymbol());
    return fold != null && fold.hasSeen(line.getSequence());
  }

  void append(JournalRecord line, byte[] frame) {
    fold(line.getSymbol())
        .ifPresent(
            fold -> {
              fold.append(line.getSequence(), frame);
              backlog++;
              queue(fold);
            });
  }

  /** Drops the symbol's fold and all that it has stored. Outputs still to come are not sent. */
  void forget(String symbol) {
    drop(symbol);
    new SymbolStore(store, prefix + symbol).clear();
    new StoredArchive(store, prefix + symbol, reads).clear();
  }

  private void drop(String symbol) {
    Fold fold = folds.remove(symbol);
    if (fold != null) {
      backlog -= fold.unpublished();
      ready.remove(fold);
      if (working.remove(fold)) {
        fold.worker().abandon();
      }
    }
  }

  /** Publishes finished jobs and starts new ones. */
  void pump(Outbox outbox) {
    reads.serve();
    for (Finished job; (job = finished.poll()) != null; ) {
      Fold fold = job.fold();
      linesInWork -= job.lines();
      // A fold that is no longer at work was dropped meanwhile.
      if (working.remove(fold)) {
        backlog -= fold.unpublished();
        fold.publish(job.result().join(), outbox);
        backlog += fold.unpublished();
        queue(fold);
      }
    }
    while (linesInWork < MAX_LINES_IN_WORK && !ready.isEmpty()) {
      start(ready.iterator().next());
    }
  }

  /** Journal lines whose outputs are still to come. */
  long backlog() {
    return backlog;
  }

  void close() {
    working.forEach(fold -> fold.worker().abandon());
    reads.close();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure is thrown when the result is joined.
  private void start(Fold fold) {
    ready.remove(fold);
    working.add(fold);
    FoldWorker.Job job = fold.nextJob();
    linesInWork += job.lines().size();
    CompletableFuture<FoldWorker.Result> result =
        CompletableFuture.supplyAsync(() -> fold.worker().work(job), workers);
    result.whenComplete(
        (done, failure) -> finished.add(new Finished(fold, result, job.lines().size())));
  }

  private void queue(Fold fold) {
    if (fold.hasWork() && !working.contains(fold)) {
      ready.add(fold);
    }
  }

  private Optional<Fold> fold(String symbol) {
    return Optional.ofNullable(folds.computeIfAbsent(symbol, this::newFold));
  }

  private @Nullable Fold newFold(String symbol) {
    var lines = new SymbolStore(store, prefix + symbol);
    var archive = new StoredArchive(store, prefix + symbol, reads);
    if (symbols.of(symbol).isEmpty()) {
      // In a rolling restart, another instance may know a symbol before this one does.
      return new Fold(symbol, lines, archive, null);
    }
    return symbols
        .of(symbol)
        .map(SymbolSettings::monitor)
        .filter(all -> all.runs().stream().anyMatch(takes))
        .map(all -> all.withRuns(all.runs().stream().filter(takes).toList()))
        .map(
            own ->
                new FoldWorker(symbol, own, archive, frames, line -> journal.apply(symbol, line)))
        .map(worker -> new Fold(symbol, lines, archive, worker))
        .orElse(null);
  }
}
