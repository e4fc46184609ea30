package io.vrpmon.internal.replay.calibration;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A running fit, which reports its progress and saves a checkpoint every few seconds. */
final class CheckpointedJob implements Estimator.Job {
  private static final long CHECKPOINT_NANOS = Duration.ofSeconds(5).toNanos();

  /** Checkpoints take at most one part in this many of the time, however large they grow. */
  private static final int WORK_PER_WRITE = 50;

  private final @Nullable Checkpoint checkpoint;
  private final DoubleConsumer progress;
  private long checkpointDue = System.nanoTime() + CHECKPOINT_NANOS;

  CheckpointedJob(@Nullable Checkpoint checkpoint, DoubleConsumer progress) {
    this.checkpoint = checkpoint;
    this.progress = progress;
  }

  @Override
  public Optional<StateReader> resumed() {
    return checkpoint == null ? Optional.empty() : checkpoint.state();
  }

  @Override
  public void advanced(double share, Consumer<StateWriter> writer) {
    // A share of exactly 1 tells the listener that the fit is over.
    progress.accept(Math.min(share, Math.nextDown(1.0)));
    long now = System.nanoTime();
    if (checkpoint != null && now - checkpointDue >= 0) {
      checkpoint.saveState(writer);
      checkpointDue = now + Math.max(CHECKPOINT_NANOS, WORK_PER_WRITE * (System.nanoTime() - now));
    }
  }

  Estimator.Result run(Estimator estimator, Estimator.Task task) {
    if (checkpoint != null && checkpoint.result().isPresent()) {
      return checkpoint.result().get();
    }
    Estimator.Result result = estimator.estimate(task, this);
    if (checkpoint != null) {
      checkpoint.saveResult(result);
    }
    progress.accept(1);
    return result;
  }
}
