package io.vrpmon.internal.benchmarks.commands;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Group;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.stream.Stream;

/** {@code measure} of a large file of ticks, from start to finish. */
public final class TickFileGroup implements Group {
  private static final int SESSIONS = 50;
  private static final int TICKS_A_SESSION = 200_000;
  private static final int ROUNDS = 3;

  @Override
  public String name() {
    return "tick-file";
  }

  @Override
  public void run(Bench bench) throws IOException, InterruptedException {
    Launcher released = Launcher.released(bench);
    Launcher current = Launcher.current(bench);
    Path ticks = write(bench.scratch("ten-million-ticks.csv"));
    String before = bench.scratch("ticks-released.csv").toString();
    String after = bench.scratch("ticks-current.csv").toString();
    released.time("--version");
    current.time("--version");
    double[] ratios = new double[ROUNDS];
    double[] seconds = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      seconds[round] =
          current.time("measure", "--ticks", ticks.toString(), "--out", after).cpuSeconds();
      ratios[round] =
          released.time("measure", "--ticks", ticks.toString(), "--out", before).cpuSeconds()
              / seconds[round];
    }
    Files.delete(ticks);
    if (Files.mismatch(Path.of(before), Path.of(after)) >= 0) {
      throw new IOException("the two releases measure the ticks differently");
    }
    bench.atLeast(
        "measure of 10 million ticks, by processor time, times release 0.1.0",
        Quantiles.median(ratios),
        4);
    bench.note("its processor seconds", Quantiles.median(seconds));
  }

  /** Trades with times in milliseconds, prices in cents and sizes. */
  private static Path write(Path path) throws IOException {
    MarketCalendar calendar = ExchangeCalendar.named("XNYS");
    var format = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss.SSS", Locale.ROOT);
    var random = new RandomStream(1);
    double cents = 400_000;
    try (Writer out = Files.newBufferedWriter(path)) {
      out.write("time,price,size\n");
      for (MarketCalendar.Session session :
          Stream.iterate(LocalDate.of(2024, 1, 2), date -> date.plusDays(1))
              .flatMap(date -> calendar.session(date).stream())
              .limit(SESSIONS)
              .toList()) {
        LocalDateTime open = LocalDateTime.ofInstant(session.open(), calendar.zone());
        long spacing =
            Duration.between(session.open(), session.close()).toNanos() / TICKS_A_SESSION;
        for (int tick = 0; tick < TICKS_A_SESSION; tick++) {
          cents *= 1 + 2e-5 * random.normal();
          out.write(
              format.format(open.plusNanos((long) ((tick + random.uniform()) * (double) spacing))));
          out.write("," + Math.rint(cents) / 100 + "," + (1 + random.below(500)) + "\n");
        }
      }
    }
    return path;
  }
}
