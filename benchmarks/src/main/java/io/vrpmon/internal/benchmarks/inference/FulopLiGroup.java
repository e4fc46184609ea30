package io.vrpmon.internal.benchmarks.inference;

import static io.vrpmon.internal.benchmarks.inference.FulopLiSample.DAYS;
import static io.vrpmon.internal.benchmarks.inference.FulopLiSample.FILTER;

import com.sun.management.ThreadMXBean;
import io.vrpmon.History;
import io.vrpmon.internal.api.LibraryAccess;
import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Group;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.replay.history.MarketHistory;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import org.openjdk.jmh.runner.RunnerException;

/** The Fulop-Li filter against {@code baselines/rbpf.c}: speed, scaling, accuracy and noise. */
public final class FulopLiGroup implements Group {
  private static final int SAMPLES = 10;
  private static final int REPEATS = 10;

  @Override
  public String name() {
    return "fulop-li";
  }

  @Override
  public void run(Bench bench) throws IOException, InterruptedException, RunnerException {
    String baseline = bench.baseline("rbpf");
    List<FulopLiSample> samples = new ArrayList<>();
    for (int seed = 1; seed <= SAMPLES; seed++) {
      samples.add(
          FulopLiSample.parse(bench.execute("", baseline, "simulate", "" + DAYS, "" + seed)));
    }
    // The long sample has the first sample's seed, and so begins with it.
    String longSample = bench.execute("", baseline, "simulate", "" + 10 * DAYS, "1");
    Files.writeString(bench.scratch(FulopLiBenchmark.SAMPLE), longSample);
    speed(
        bench,
        Bench.field(
            bench.execute(samples.get(0).csv(), baseline, "filter", "64", "5", "3"),
            "seconds_per_likelihood"));
    accuracy(bench, baseline, samples);
    noise(bench, samples);
    memory(bench, FulopLiSample.parse(longSample).history());
  }

  private static void speed(Bench bench, double baselineSeconds) throws RunnerException {
    Bench.Timings seconds = bench.jmh(FulopLiBenchmark.class);
    double one = seconds.of("likelihood");
    bench.note(
        "rbpf.c, ms a likelihood (4,000 days, 64 particles, 5 nodes)", 1e3 * baselineSeconds);
    bench.note("vrpmon, ms a likelihood", 1e3 * one);
    bench.atLeast("times as fast as rbpf.c", baselineSeconds / one, 50);
    bench.note("the same with the scalar twin", baselineSeconds / seconds.of("scalarLikelihood"));
    bench.atMost("time for ten times the particles", seconds.of("tenfoldParticles") / one, 11);
    bench.atMost("time for ten times the days", seconds.of("tenfoldDays") / one, 11);
    bench.atLeast(
        "speed of a batch on two threads",
        seconds.of("batchOnOneThread") / seconds.of("batchOnTwoThreads"),
        1.8);
    Bench.Timings passes = bench.jmh(BranchBenchmark.class);
    bench.note("ns a branch in the vector passes", 1e9 * passes.of("branch"));
    bench.note(
        "share of that which their divisions and roots alone take",
        passes.of("dividerAlone") / passes.of("branch"));
  }

  private static void accuracy(Bench bench, String baseline, List<FulopLiSample> samples)
      throws IOException, InterruptedException {
    double worstVariance = 0;
    double worstIntensity = 0;
    double gain = 0;
    for (FulopLiSample sample : samples) {
      String theirs = bench.execute(sample.csv(), baseline, "filter", "64", "5", "1");
      double[] ours = sample.filteringErrors();
      worstVariance = Math.max(worstVariance, ours[0] / Bench.field(theirs, "rmse_V"));
      worstIntensity = Math.max(worstIntensity, ours[1] / Bench.field(theirs, "rmse_lambda"));
      gain +=
          FulopLiSample.logLikelihood(sample.history(), FILTER, 0) - Bench.field(theirs, "loglik");
    }
    bench.atMost("RMSE of V over rbpf.c's, worst of ten samples", worstVariance, 1.05);
    bench.atMost("RMSE of lambda over rbpf.c's, worst of ten samples", worstIntensity, 1.05);
    bench.note("log-likelihood less rbpf.c's, mean of ten samples", gain / samples.size());
  }

  private static void noise(Bench bench, List<FulopLiSample> samples) {
    double sum = 0;
    for (FulopLiSample sample : samples) {
      sum += deviation(seed -> FulopLiSample.logLikelihood(sample.history(), FILTER, seed));
    }
    bench.atMost("sd of the log-likelihood, mean of ten samples", sum / samples.size(), 1);
    Optional<List<Observation>> real =
        bench.data("daily/spx-2000-2020.csv").map(FulopLiGroup::since2008);
    if (real.isEmpty()) {
      bench.skipped("sd on the S&P 500, 2008-2020", "set VRPMON_DATA");
      return;
    }
    for (String name : List.of("fulop-li", "fulop-li-cev")) {
      ModelDefinition definition = ModelCatalog.named(name);
      Model model = definition.build(definition.defaults());
      for (int particles : new int[] {64, 256}) {
        double sd =
            deviation(
                seed ->
                    model.filter(FILTER.withParticles(particles)).logLikelihood(real.get(), seed));
        bench.atMost(
            "sd on the S&P 500, 2008-2020, " + name + ", " + particles + " particles", sd, 3);
      }
    }
  }

  private static void memory(Bench bench, List<Observation> longHistory) {
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    for (int days : new int[] {DAYS, longHistory.size()}) {
      long before = thread.getCurrentThreadAllocatedBytes();
      FulopLiSample.logLikelihood(longHistory.subList(0, days), FILTER, 0);
      bench.note(
          String.format(Locale.ROOT, "kB allocated by a likelihood of %,d days", days),
          (double) (thread.getCurrentThreadAllocatedBytes() - before) / 1000);
    }
  }

  private static double deviation(LongToDoubleFunction run) {
    double[] values = LongStream.range(0, REPEATS).mapToDouble(run).toArray();
    double mean = Arrays.stream(values).sum() / REPEATS;
    return Math.sqrt(Arrays.stream(values).map(x -> (x - mean) * (x - mean)).sum() / (REPEATS - 1));
  }

  private static List<Observation> since2008(Path daily) {
    History history = History.read(daily).since(LocalDate.of(2008, 1, 1));
    return LibraryAccess.unwrap(history, MarketHistory.class).sessions();
  }
}
