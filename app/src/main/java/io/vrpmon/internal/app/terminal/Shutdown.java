package io.vrpmon.internal.app.terminal;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Turns Ctrl-C and SIGTERM into an ordinary return. Open it first in a try-with-resources: the JVM
 * then waits until everything opened after it is closed.
 */
public final class Shutdown implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final CountDownLatch requested = new CountDownLatch(1);
  private final CompletableFuture<Boolean> finished = new CompletableFuture<>();
  private final Thread hook = new Thread(this::holdJvm, "vrpmon-shutdown");

  private Shutdown() {}

  public static Shutdown onSignal() {
    var shutdown = new Shutdown();
    Runtime.getRuntime().addShutdownHook(shutdown.hook);
    return shutdown;
  }

  /** Asks for a stop from inside, as a signal does. */
  public void request() {
    requested.countDown();
  }

  public boolean isRequested() {
    return requested.getCount() == 0;
  }

  /** Blocks until a stop is requested or, if given, that many seconds have passed. */
  public boolean await(@Nullable Double seconds) throws InterruptedException {
    long millis = seconds == null ? Long.MAX_VALUE : (long) (seconds * 1_000);
    return requested.await(millis, TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    finished.complete(true);
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyShuttingDown) {
      // The hook is running, and has just been released.
    }
  }

  private void holdJvm() {
    request();
    finished.completeOnTimeout(false, PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
  }
}
