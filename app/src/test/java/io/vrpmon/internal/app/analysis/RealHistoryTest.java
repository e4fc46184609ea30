package io.vrpmon.internal.app.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The S&amp;P 500 from 2000 to 2020. */
@Tag("statistical")
class RealHistoryTest {
  /** Each a fall of over 2%, and of over three standard deviations by the previous VIX. */
  private static final List<String> FALLS =
      List.of(
          "2007-02-27",
          "2008-09-29",
          "2011-08-04",
          "2011-08-08",
          "2013-04-15",
          "2016-06-24",
          "2016-09-09",
          "2018-02-05",
          "2018-10-10",
          "2018-12-04",
          "2020-02-24",
          "2020-03-16",
          "2020-06-11");

  @TempDir Path out;

  static Stream<String> models() {
    return ModelCatalog.all().stream().map(ModelDefinition::name);
  }

  private static Path daily() {
    return Prerequisites.data("daily/spx-2000-2020.csv");
  }

  private Csv monthPremia(String model, Object... options) throws IOException {
    Cli.ok(
        Stream.concat(
                Stream.of(
                    "replay",
                    "--daily",
                    daily(),
                    "--model",
                    model,
                    "--paths",
                    0,
                    "--horizons",
                    30,
                    "--out",
                    out),
                Stream.of(options))
            .toArray());
    return Csv.read(out.resolve("premia.csv"));
  }

  @ParameterizedTest
  @MethodSource("models")
  void everyModelGivesFiniteFiguresForEverySession(String model) throws IOException {
    Csv premia = monthPremia(model, "--particles", 64);
    assertThat(premia.texts("date")).isEqualTo(Csv.read(daily()).texts("date"));
    assertThat(DoubleStream.of(premia.numbers("vrp")).sum()).isFinite();
    assertThat(DoubleStream.of(Csv.read(out.resolve("states.csv")).numbers("variance_q95")).sum())
        .isFinite();
  }

  @Test
  void fulopLisImpliedVarianceFollowsTheVix() throws IOException {
    double[] vixSquared =
        DoubleStream.of(Csv.read(daily()).numbers("iv_30d")).map(vix -> vix * vix).toArray();
    assertThat(monthPremia("fulop-li-cev").correlation("implied_variance", vixSquared))
        .isGreaterThan(0.95);
  }

  @Test
  void desksPremiumIsNegativeAndItsIntensitySpikesOnTheGreatFallsAndSeldomElse()
      throws IOException {
    Csv premia = monthPremia("desk");
    assertThat(DoubleStream.of(premia.numbers("vrp")).average().orElseThrow()).isNegative();
    Csv spikes = Csv.read(out.resolve("alerts.csv")).where("rule", "intensity-spike");
    TreeMap<String, Boolean> changes = new TreeMap<>(Map.of("", false));
    spikes
        .rows()
        .forEach(row -> changes.put(row.getField("date"), row.getField("status").equals("firing")));
    Predicate<String> firing = date -> changes.floorEntry(date).getValue();
    assertThat(FALLS.stream().filter(firing)).hasSizeGreaterThanOrEqualTo(10);
    assertThat(spikes.where("status", "firing").rows()).hasSizeLessThanOrEqualTo(6 * 21);
    assertThat(premia.texts("date").stream().filter(firing))
        .hasSizeLessThanOrEqualTo(premia.rows().size() / 10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"2020-02-24", "2020-06-11"})
  void fromFiveMinuteBarsTheSpikeFiresBeforeTheClose(String date) throws IOException {
    Path bars = Prerequisites.data("intraday/spx-vix-5min-2019-2020.csv");
    Cli.ok(
        "replay",
        "--ticks",
        bars + "#SPX",
        "--implied-ticks",
        "30d=" + bars + "#VIX",
        "--from",
        date,
        "--to",
        date,
        "--paths",
        0,
        "--out",
        out);
    assertThat(
            Csv.read(out.resolve("alerts.csv"))
                .where("rule", "intensity-spike")
                .where("date", date)
                .where("status", "firing")
                .texts("final"))
        .containsExactly("false");
  }
}
