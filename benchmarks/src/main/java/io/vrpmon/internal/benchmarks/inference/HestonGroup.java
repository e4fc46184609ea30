package io.vrpmon.internal.benchmarks.inference;

import static io.vrpmon.internal.benchmarks.inference.HestonBenchmark.DAYS;
import static io.vrpmon.internal.benchmarks.inference.HestonBenchmark.PARTICLES;

import com.sun.management.HotSpotDiagnosticMXBean;
import io.vrpmon.internal.benchmarks.commands.Launcher;
import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Group;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.replay.files.Json;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;

/** The Heston particle step against {@code baselines/sir.c}, on the same returns. */
public final class HestonGroup implements Group {
  private static final int FEW_REPEATS = 20;
  private static final int MANY_REPEATS = 220;

  @Override
  public String name() {
    return "heston";
  }

  @Override
  public void run(Bench bench) throws IOException, InterruptedException, RunnerException {
    HestonBenchmark filter = new HestonBenchmark();
    String returns =
        filter.history.stream().map(day -> day.logReturn() + "\n").collect(Collectors.joining());
    String theirs = runBaseline(bench, returns, "-march=native");
    double baseline = Bench.field(theirs, "ns_per_particle_step");
    Bench.Timings seconds = bench.jmh(HestonBenchmark.class);
    double perStep = 1e9 / DAYS / PARTICLES;
    bench.note("sir.c, ns a particle-step (10,000 particles)", baseline);
    bench.note("vrpmon, ns a particle-step", perStep * seconds.of("likelihood"));
    bench.note("times as fast as sir.c", baseline / (perStep * seconds.of("likelihood")));
    bench.note(
        "the same with the scalar twin", baseline / (perStep * seconds.of("scalarLikelihood")));
    bench.atMost(
        "gap to sir.c's log-likelihood, a day",
        Math.abs(filter.likelihood() - Bench.field(theirs, "loglik")) / DAYS,
        0.001);
    int avx = avxLevel();
    writeInputs(bench, filter.history);
    if (avx >= 3) {
      bench.atLeast("the same from outside, on AVX-512", baseline / fromOutside(bench, 3), 4);
    } else {
      bench.skipped("the same from outside, on AVX-512", "not on this processor");
    }
    if (avx >= 2) {
      double narrow =
          Bench.field(runBaseline(bench, returns, "-mno-avx512f"), "ns_per_particle_step");
      bench.atLeast("the same from outside, with both on AVX2", narrow / fromOutside(bench, 2), 3);
    } else {
      bench.skipped("the same from outside, with both on AVX2", "not on this processor");
    }
  }

  private static String runBaseline(Bench bench, String returns, String instructions)
      throws IOException, InterruptedException {
    // Its own header asks for -ffast-math, which vectorises its exponential.
    return bench.execute(
        returns, bench.baseline("sir", "-ffast-math", instructions), "" + PARTICLES, "10");
  }

  /** 3 for AVX-512, 2 for AVX2, and less on other processors. */
  private static int avxLevel() {
    try {
      return Integer.parseInt(
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
              .getVMOption("UseAVX")
              .getValue());
    } catch (IllegalArgumentException notX86) {
      return 0;
    }
  }

  /** Writes the returns as the closes of real sessions, and the parameters of {@code sir.c}. */
  private static void writeInputs(Bench bench, List<Observation> history) throws IOException {
    MarketCalendar calendar = ExchangeCalendar.named("XNYS");
    Iterator<LocalDate> dates =
        Stream.iterate(LocalDate.of(2010, 1, 4), date -> date.plusDays(1))
            .filter(date -> calendar.session(date).isPresent())
            .iterator();
    double close = 100;
    List<String> rows = new ArrayList<>(List.of("date,close", dates.next() + "," + close));
    for (Observation day : history) {
      close *= Math.exp(day.logReturn());
      rows.add(dates.next() + "," + close);
    }
    Files.write(bench.scratch("heston.csv"), rows);
    Files.writeString(
        bench.scratch("heston.json"),
        Json.of(Map.of("model", "dufays-sv", "parameters", HestonBenchmark.TABLE_A1)));
  }

  /**
   * The nanoseconds of a particle's step, from what further repeats add to a command's processor
   * time.
   */
  private static double fromOutside(Bench bench, int avx) throws IOException, InterruptedException {
    Launcher.current(bench).time("--version");
    double extra = seconds(bench, avx, MANY_REPEATS) - seconds(bench, avx, FEW_REPEATS);
    return 1e9 * extra / (MANY_REPEATS - FEW_REPEATS) / DAYS / PARTICLES;
  }

  /** The lesser of two runs, as start-up and compilation vary. */
  private static double seconds(Bench bench, int avx, int repeats)
      throws IOException, InterruptedException {
    String[] command = {
      "likelihood",
      "--daily",
      bench.scratch("heston.csv").toString(),
      "--params",
      bench.scratch("heston.json").toString(),
      "--particles",
      "" + PARTICLES,
      "--repeats",
      "" + repeats
    };
    Launcher launcher = Launcher.current(bench);
    String options = "-XX:UseAVX=" + avx;
    return Math.min(
        launcher.timeWith(options, command).cpuSeconds(),
        launcher.timeWith(options, command).cpuSeconds());
  }
}
