package io.vrpmon.internal.replay.backtest.realized;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BaselineTest {
  /** The expected figures come from a separate implementation of the same method. */
  @ParameterizedTest
  @CsvSource({
    "HAR, 0.274, 0.367",
    "LOG_HAR_VIX, 0.221, 0.349",
    "LOG_HAR_VIX_LEV, 0.217, 0.351",
    "LOG_VIX, 0.262, 0.343"
  })
  void baselinesReproduceTheKnownScoresOnTheIndex(
      Baseline baseline, double oneSession, double month) throws IOException {
    RealizedSeries series = index();

    assertThat(qlike(baseline, series, 1)).isCloseTo(oneSession, within(0.0006));
    assertThat(qlike(baseline, series, 22)).isCloseTo(month, within(0.0006));
  }

  @Test
  void aConstantSeriesIsForecastExactlyByEveryBaselineThatNeedsNoImpliedVariance() {
    RealizedSeries series =
        new RealizedSeries(
            IntStream.range(0, 100)
                .mapToObj(
                    i ->
                        Observation.empty(LocalDate.ofEpochDay(i), Instant.EPOCH)
                            .withRealized(RealizedMeasures.of(0.04, Double.NaN)))
                .toList());

    assertThat(
            Stream.of(Baseline.values())
                .flatMap(baseline -> baseline.forecasts(series, 5).get(99).stream()))
        .hasSize(3)
        .allSatisfy(forecast -> assertThat(forecast.mean()).isCloseTo(0.04, within(1e-8)));
  }

  private static double qlike(Baseline baseline, RealizedSeries series, int horizon) {
    List<Optional<Lognormal>> forecasts = baseline.forecasts(series, horizon);
    return IntStream.range(0, series.size() - horizon)
        .filter(day -> series.day(day).date().getYear() >= 2010)
        .mapToDouble(
            day ->
                forecasts
                    .get(day)
                    .orElseThrow()
                    .against(series.day(day).date(), series.target(day, horizon), false)
                    .qlike())
        .average()
        .orElseThrow();
  }

  private static RealizedSeries index() throws IOException {
    List<String[]> rows =
        Files.readAllLines(Prerequisites.data("daily/spx-2000-2020.csv")).stream()
            .skip(1)
            .map(line -> line.split(",", -1))
            .toList();
    return new RealizedSeries(
        IntStream.range(1, rows.size())
            .mapToObj(
                i -> {
                  String[] row = rows.get(i);
                  return Observation.empty(LocalDate.parse(row[0]), Instant.EPOCH)
                      .withReturn(
                          Math.log(
                              Double.parseDouble(row[1]) / Double.parseDouble(rows.get(i - 1)[1])))
                      .withRealized(
                          RealizedMeasures.of(
                              row[2].isEmpty() ? Double.NaN : 252 * Double.parseDouble(row[2]),
                              Double.NaN))
                      .withImplied(
                          List.of(
                              new ImpliedVariance(
                                  ImpliedVariance.Kind.LOG_CONTRACT,
                                  30,
                                  Math.pow(Double.parseDouble(row[5]) / 100, 2))));
                })
            .toList());
  }
}
