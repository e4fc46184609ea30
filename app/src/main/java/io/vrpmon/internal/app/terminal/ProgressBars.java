package io.vrpmon.internal.app.terminal;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ObjDoubleConsumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** Shows a progress bar, with the time left, for each job that is running. */
public final class ProgressBars implements ObjDoubleConsumer<String>, AutoCloseable {
  private static final int STEPS = 1000;
  private static final Duration TERMINAL_PATIENCE = Duration.ofSeconds(3);
  private static final Duration LOG_INTERVAL = Duration.ofSeconds(30);

  private final PrintWriter err;
  private final Map<String, ProgressBar> bars = new ConcurrentHashMap<>();

  @SuppressWarnings(
      "SystemConsoleNull") // JDK 22 to 24 alone always have one; their logs get more lines.
  private final boolean interactive = System.console() != null;

  private String shown = "";

  public ProgressBars(PrintWriter err) {
    this.err = err;
  }

  /** For jobs that are often short, and then show nothing. A job ends at a share of 1. */
  public ObjDoubleConsumer<String> onceSlow() {
    long start = System.nanoTime();
    Duration patience = interactive ? TERMINAL_PATIENCE : LOG_INTERVAL;
    return (title, share) -> {
      Duration elapsed = Duration.ofNanos(System.nanoTime() - start);
      if (share < 1 && elapsed.compareTo(patience) > 0) {
        bars.computeIfAbsent(title, late -> open(late, elapsed));
      }
      if (bars.containsKey(title)) {
        accept(title, share);
      }
    };
  }

  @Override
  public void accept(String title, double share) {
    ProgressBar bar = bars.computeIfAbsent(title, first -> open(first, Duration.ZERO));
    bar.stepTo(Math.max(bar.getCurrent(), (long) (share * STEPS)));
    if (share == 1) {
      end(title);
    }
  }

  @Override
  public void close() {
    List.copyOf(bars.keySet()).forEach(this::end);
  }

  private ProgressBar open(String title, Duration elapsed) {
    return new ProgressBarBuilder()
        .setTaskName(title)
        .setInitialMax(STEPS)
        .startsFrom(0, elapsed)
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(interactive ? 500 : (int) LOG_INTERVAL.toMillis())
        .setConsumer(new DelegatingProgressBarConsumer(this::show, 79))
        .build();
  }

  private void end(String title) {
    Optional.ofNullable(bars.remove(title)).ifPresent(ProgressBar::close);
    err.print(interactive ? "\n" : "");
    err.flush();
  }

  /** A log gets whole lines, and none before there is progress, so that an error stands alone. */
  private synchronized void show(String line) {
    if (!line.contains(" 0/" + STEPS) && !line.equals(shown)) {
      shown = line;
      err.print(interactive ? "\r" + line : line + "\n");
      err.flush();
    }
  }
}
