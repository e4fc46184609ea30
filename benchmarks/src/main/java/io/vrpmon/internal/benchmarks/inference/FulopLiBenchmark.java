package io.vrpmon.internal.benchmarks.inference;

import static io.vrpmon.internal.benchmarks.inference.FulopLiSample.DAYS;
import static io.vrpmon.internal.benchmarks.inference.FulopLiSample.FILTER;
import static io.vrpmon.internal.benchmarks.inference.FulopLiSample.logLikelihood;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.model.inference.estimation.likelihood.CpuEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.LikelihoodBatch;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Observation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Fulop-Li likelihoods, on the sample that {@link FulopLiGroup} also gives the baseline. */
@State(Scope.Benchmark)
@Fork(jvmArgsAppend = "-Dvrpmon.vector=true")
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class FulopLiBenchmark {
  /** The scratch file of ten times {@link FulopLiSample#DAYS} days. */
  static final String SAMPLE = "fulop-li-sample.csv";

  private static final int BATCH = 32;

  private final List<Observation> longHistory;
  private final List<Observation> history;
  private long seed;

  /** Reads the sample. */
  public FulopLiBenchmark() {
    try {
      longHistory =
          FulopLiSample.parse(Files.readString(Bench.ofCheckout().scratch(SAMPLE))).history();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    history = List.copyOf(longHistory.subList(0, DAYS));
  }

  @Benchmark
  public double likelihood() {
    return logLikelihood(history, FILTER, seed++);
  }

  @Benchmark
  @Fork(jvmArgsAppend = "-Dvrpmon.vector=false")
  public double scalarLikelihood() {
    return likelihood();
  }

  @Benchmark
  public double tenfoldParticles() {
    return logLikelihood(history, FILTER.withParticles(10 * FILTER.particles()), seed++);
  }

  @Benchmark
  public double tenfoldDays() {
    return logLikelihood(longHistory, FILTER, seed++);
  }

  @Benchmark
  public List<double[]> batchOnOneThread() {
    return batch(1);
  }

  @Benchmark
  public List<double[]> batchOnTwoThreads() {
    return batch(2);
  }

  private List<double[]> batch(int threads) {
    List<Parameters> vectors = Collections.nCopies(BATCH, FulopLiSample.PARAMETERS);
    long[] seeds = LongStream.range(0, BATCH).toArray();
    return new CpuEngine(threads)
        .logLikelihoods(
            new LikelihoodBatch(FulopLiSample.DEFINITION, history, FILTER, vectors, seeds, 1));
  }
}
