package io.vrpmon.internal.app.calibrate;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A running fit: a progress bar with the time left, and a checkpoint every few seconds. */
final class TerminalJob implements Estimator.Job, AutoCloseable {
  private static final long CHECKPOINT_NANOS = Duration.ofSeconds(5).toNanos();

  /** Checkpoints take at most one part in this many of the time, however large they grow. */
  private static final int WORK_PER_WRITE = 50;

  private static final int STEPS = 1000;

  private final @Nullable Checkpoint checkpoint;
  private final ProgressBar bar;
  private final PrintWriter err;

  @SuppressWarnings(
      "SystemConsoleNull") // JDK 22 to 24 alone always have one; their logs get more lines.
  private final boolean interactive = System.console() != null;

  private String shown = "";
  private long checkpointDue = System.nanoTime() + CHECKPOINT_NANOS;

  TerminalJob(String title, @Nullable Checkpoint checkpoint, PrintWriter err) {
    this.checkpoint = checkpoint;
    this.err = err;
    bar =
        new ProgressBarBuilder()
            .setTaskName(title)
            .setInitialMax(STEPS)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(interactive ? 500 : 30_000)
            .setConsumer(new DelegatingProgressBarConsumer(this::show, 79))
            .build();
  }

  @Override
  public Optional<StateReader> resumed() {
    return checkpoint == null ? Optional.empty() : checkpoint.state();
  }

  @Override
  public void advanced(double share, Consumer<StateWriter> writer) {
    bar.stepTo(Math.max(bar.getCurrent(), (long) (share * STEPS)));
    long now = System.nanoTime();
    if (checkpoint != null && now - checkpointDue >= 0) {
      checkpoint.saveState(writer);
      checkpointDue = now + Math.max(CHECKPOINT_NANOS, WORK_PER_WRITE * (System.nanoTime() - now));
    }
  }

  Estimator.Result run(Estimator estimator, Estimator.Task task) {
    Estimator.Result result = estimator.estimate(task, this);
    if (checkpoint != null) {
      checkpoint.saveResult(result);
    }
    bar.stepTo(STEPS);
    return result;
  }

  @Override
  public void close() {
    bar.close();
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
