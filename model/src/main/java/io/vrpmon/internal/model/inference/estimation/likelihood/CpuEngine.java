package io.vrpmon.internal.model.inference.estimation.likelihood;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.Filter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs one filter for each parameter vector, on a number of threads. */
public record CpuEngine(int threads) implements LikelihoodEngine {
  @Override
  public List<double[]> logLikelihoods(LikelihoodBatch batch) {
    return inParallel(batch.parameters().size(), i -> logLikelihoodIfPossible(batch, i));
  }

  /** The results for 0 to {@code count - 1}, in order. */
  public <T> List<T> inParallel(int count, IntFunction<T> work) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("calibration was interrupted");
    }
    if (threads == 1) {
      return IntStream.range(0, count).mapToObj(work).toList();
    }
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<Future<T>> futures =
          IntStream.range(0, count).mapToObj(i -> pool.submit(() -> work.apply(i))).toList();
      List<T> results = new ArrayList<>();
      for (Future<T> future : futures) {
        results.add(future.get());
      }
      return results;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("calibration was interrupted");
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(e.getCause());
    } finally {
      pool.shutdownNow();
    }
  }

  /** Some values show themselves impossible only when a session needs a price from them. */
  private static double[] logLikelihoodIfPossible(LikelihoodBatch batch, int i) {
    try {
      return logLikelihood(batch, i);
    } catch (InvalidInputException impossible) {
      return batch.bySpan(t -> Double.NEGATIVE_INFINITY);
    }
  }

  private static double[] logLikelihood(LikelihoodBatch batch, int i) {
    Filter filter = batch.model().build(batch.parameters().get(i)).filter(batch.filter());
    long seed = batch.seeds()[i];
    if (batch.spans() == 1) {
      return new double[] {filter.logLikelihood(batch.history(), seed)};
    }
    return batch.bySpan(
        t -> filter.assimilate(batch.history().get(t), RandomStream.derive(seed, t)).logScore());
  }
}
