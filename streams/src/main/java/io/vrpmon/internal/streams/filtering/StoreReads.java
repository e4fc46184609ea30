package io.vrpmon.internal.streams.filtering;

import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets a worker read a store, which only its task's stream thread may touch. The worker waits for
 * that thread's next tick.
 */
final class StoreReads {
  private record Read<T>(Supplier<T> action, CompletableFuture<T> result) {
    void run() {
      result.complete(action.get());
    }
  }

  private final Queue<Read<?>> waiting = new ConcurrentLinkedQueue<>();
  private volatile @Nullable Thread streamThread;
  private volatile boolean closed;

  /** Throws {@link CancellationException} once the task has closed. */
  <T> T read(Supplier<T> action) {
    if (Thread.currentThread().equals(streamThread)) {
      return action.get();
    }
    var read = new Read<>(action, new CompletableFuture<T>());
    waiting.add(read);
    if (closed) {
      read.result.cancel(false);
    }
    return read.result.join();
  }

  /** Does the reads that wait. One that fails stays queued, for {@link #close} to cancel. */
  void serve() {
    streamThread = Thread.currentThread();
    for (Read<?> read; (read = waiting.peek()) != null; waiting.remove()) {
      read.run();
    }
  }

  void close() {
    closed = true;
    waiting.forEach(read -> read.result.cancel(false));
  }
}
