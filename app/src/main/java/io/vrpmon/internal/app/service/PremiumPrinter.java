package io.vrpmon.internal.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.view.CommittedReader;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.Topic;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Prints one symbol's 30-day premia and alerts as it reads them back from their topics. */
final class PremiumPrinter implements AutoCloseable {
  private static final int HORIZON_DAYS = 30;
  private static final int NOWCAST_EVERY_SECONDS = 1_800;
  private static final int LINES_A_HEADING = 40;
  private static final Duration POLL = Duration.ofMillis(200);
  private static final DateTimeFormatter MINUTE = DateTimeFormatter.ofPattern("HH:mm", Locale.ROOT);

  private final Frames frames;
  private final CommittedReader reader;
  private final byte[] key;
  private final ZoneId zone;
  private final PrintWriter out;
  private long lines;
  private long firstNanos;
  private @Nullable LocalDate nowcastDate;

  /** These columns widen for a longer name, under a new heading. */
  private int symbolWidth = 6;

  private int modelWidth = 14;

  PremiumPrinter(Cluster cluster, String symbol, ZoneId zone, PrintWriter out) {
    key = symbol.getBytes(UTF_8);
    frames = new Frames(cluster);
    reader = cluster.reader(List.of(Topic.PREMIA, Topic.ALERTS));
    this.zone = zone;
    this.out = out;
  }

  void printNew() throws InterruptedException {
    List<Alert> alerts = new ArrayList<>();
    for (var record : reader.poll(POLL)) {
      if (!Arrays.equals(record.key(), key)) {
        continue;
      }
      if (record.topic().equals(frames.name(Topic.PREMIA))) {
        print((Premium) frames.read(Topic.PREMIA, record.value()));
      } else {
        alerts.add((Alert) frames.read(Topic.ALERTS, record.value()));
      }
    }
    alerts.stream()
        .filter(Alert::getFiring)
        .forEach(
            alert ->
                out.println(
                    "alert: "
                        + alert.getDate()
                        + " "
                        + clock(alert.getTime(), alert.getIsFinal())
                        + " "
                        + alert.getRule()
                        + ": "
                        + alert.getMessage()));
  }

  /** Negative until there has been one. */
  double secondsSinceFirst() {
    return lines == 0 ? -1 : (System.nanoTime() - firstNanos) / 1e9;
  }

  /** The session of the latest nowcast; empty until there has been one. */
  Optional<LocalDate> nowcastDate() {
    return Optional.ofNullable(nowcastDate);
  }

  @Override
  public void close() {
    reader.close();
  }

  private void print(Premium premium) {
    nowcastDate = premium.getIsFinal() ? nowcastDate : premium.getDate();
    boolean shown =
        premium.getIsFinal() || premium.getTime().getEpochSecond() % NOWCAST_EVERY_SECONDS == 0;
    if (premium.getHorizonDays() != HORIZON_DAYS || !shown) {
      return;
    }
    if (lines == 0) {
      firstNanos = System.nanoTime();
      out.println(
          "The 30-day variance risk premium, read from "
              + frames.name(Topic.PREMIA)
              + ". Figures are in volatility points;");
      out.println("the premium is implied less expected, and is rich or cheap by its own history.");
    }
    boolean widens =
        premium.getSymbol().length() > symbolWidth || premium.getModel().length() > modelWidth;
    symbolWidth = Math.max(symbolWidth, premium.getSymbol().length());
    modelWidth = Math.max(modelWidth, premium.getModel().length());
    String row =
        "%-10s %-5s %-" + symbolWidth + "s %-" + modelWidth + "s %8s %8s %8s %16s %10s  %-8s %s%n";
    if (lines++ % LINES_A_HEADING == 0 || widens) {
      out.printf(
          Locale.ROOT,
          row,
          "date",
          "time",
          "symbol",
          "model",
          "expected",
          "implied",
          "premium",
          "90% band",
          "percentile",
          "verdict",
          "parameters");
    }
    double size = TraderWords.premiumPoints(premium.getImpliedVariance(), premium.getVrp());
    double percentile = Objects.requireNonNullElse(premium.getPercentile(), Double.NaN);
    out.printf(
        Locale.ROOT,
        row,
        premium.getDate(),
        clock(premium.getTime(), premium.getIsFinal()),
        premium.getSymbol(),
        premium.getModel(),
        points(premium.getExpectedVariance()),
        points(premium.getImpliedVariance()),
        TraderWords.fixed(size, 2),
        bound(premium, premium.getVrpQ95()) + " to " + bound(premium, premium.getVrpQ05()),
        TraderWords.fixed(percentile, 0),
        TraderWords.verdict(size, percentile),
        premium.getParameterVersion());
  }

  private String clock(Instant time, boolean isFinal) {
    return isFinal ? "close" : MINUTE.format(time.atZone(zone));
  }

  private static String points(double variance) {
    return TraderWords.fixed(TraderWords.points(variance), 2);
  }

  private static String bound(Premium premium, double vrp) {
    return TraderWords.fixed(TraderWords.premiumPoints(premium.getImpliedVariance(), vrp), 2);
  }
}
