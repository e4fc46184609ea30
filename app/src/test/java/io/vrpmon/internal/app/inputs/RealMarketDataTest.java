package io.vrpmon.internal.app.inputs;

import static io.vrpmon.internal.testing.Prerequisites.data;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The measure command on publishers' files as they are, against published figures. */
@Tag("statistical")
class RealMarketDataTest {
  @ParameterizedTest
  @CsvSource({
    "SPX_EOD_2018_10_15.csv, 2018-10-15, 21.30, 0.05",
    "SPX_EOD_2018_10_16.csv, 2018-10-16, 17.62, 0.05",
    "SPX_EOD_2018_10_18.csv, 2018-10-18, 20.06, 0.05",
    "2022-02-04_spx_quotedata.csv, 2022-02-04, 23.22, 0.05",
    "2023-02-07_spx_quotedata.csv, 2023-02-07, 18.66, 0.05",
    "2023-09-14_spx_quotedata.csv, 2023-09-14, 12.82, 0.05",
    "2020-03-20_quotedata.dat, 2020-03-20, 66.04, 0.5",
    "2020-09-04_quotedata.dat, 2020-09-04, 30.75, 0.5"
  })
  void closingChainsGiveTheOfficialVix(String file, String date, double vix, double tolerance) {
    Measured measured = chain("cboe/" + file, "--as-of", date + "T16:15");

    assertThat(measured.cells("quality")).containsExactly("ok");
    assertThat(measured.numbers("volatility")[0]).isCloseTo(vix, within(tolerance));
    assertThat(measured.numbers("cumulant2")[0] * 365 / 30 / measured.numbers("variance")[0])
        .isBetween(1.0, 1.15);
    assertThat(measured.numbers("cumulant3")[0]).isNegative();
  }

  @ParameterizedTest
  @CsvSource({
    "2020-03-20_quotedata.dat, 2020-03-20, 118.12, 1.5",
    "2020-09-04_quotedata.dat, 2020-09-04, 133.28, 1",
    "2022-02-04_spx_quotedata.csv, 2022-02-04, 129.29, 1",
    "2023-02-07_spx_quotedata.csv, 2023-02-07, 123.36, 1",
    "2023-09-14_spx_quotedata.csv, 2023-09-14, 144.32, 3"
  })
  void closingChainsGiveTheOfficialSkew(String file, String date, double skew, double tolerance) {
    Measured measured = chain("cboe/" + file, "--as-of", date + "T16:15");

    double skewness =
        measured.numbers("cumulant3")[0] / Math.pow(measured.numbers("cumulant2")[0], 1.5);
    assertThat(100 - 10 * skewness).isCloseTo(skew, within(tolerance));
  }

  @ParameterizedTest
  @CsvSource({
    "2011-01-24_SPX-Options-24jan2011.csv, 2011-01-24T19:03:00Z, ok",
    "2019-05-13_premarket_quotedata.dat, 2019-05-13T08:47:00Z, ok",
    "2022-07-12_intraday_excel_spx_quotedata.csv, 2022-07-12T15:55:00Z, ok",
    "2026-03-13_partial_spx_quotedata.csv, 2026-03-13T20:15:00Z, truncated"
  })
  void otherDownloadsAreDatedByTheirTitlesAndTheTruncatedOneIsFlagged(
      String file, String time, String quality) {
    Map<String, String> row = chain("cboe/" + file).rows().get(0);

    assertThat(row).containsEntry("time", time).containsEntry("quality", quality);
    assertThat(row.get("volatility").isEmpty()).isEqualTo(!quality.equals("ok"));
  }

  @Test
  void bothWhitePapersAreReproduced() {
    Path strips = data("chains/white-paper");
    // 35,924 and 46,394 minutes ahead; the rate is the two expiries' rates, weighted as they count.
    Measured current =
        Measured.of(
            "--chain",
            strips.resolve("near-term.tsv") + "#2014-09-19T08:30",
            strips.resolve("next-term.tsv") + "#2014-09-26T15:00",
            "--as-of",
            "2014-08-25T09:46",
            "--rate",
            0.00028987,
            "--horizons",
            30);

    assertThat(current.numbers("volatility")[0]).isCloseTo(13.6858205, within(1e-6));
    assertThat(chain("white-paper/2009-edition.csv", "--rate", 0.0038).numbers("volatility")[0])
        .isCloseTo(61.217999, within(1e-6));
  }

  @Test
  void aDirectoryOfDailyChainsTracksTheVix() {
    Measured measured = chain("panel-2019", "--method", "jiang-tian");
    Map<String, Double> vix =
        Measured.of("--implied", "30d=" + data("as-published/VIXCLS.csv"), "--from", "2019-01-01")
            .byDate("iv_30d");

    double[] gaps =
        measured.rows().stream()
            .filter(row -> vix.containsKey(row.get("time").substring(0, 10)))
            .mapToDouble(
                row ->
                    Math.abs(
                        Double.parseDouble(row.get("volatility"))
                            - vix.get(row.get("time").substring(0, 10))))
            .sorted()
            .toArray();

    assertThat(measured.cells("time")).hasSize(58).isSorted();
    assertThat(measured.cells("cumulant_quality")).containsOnly("ok");
    assertThat(gaps[gaps.length / 2]).isLessThan(0.25);
  }

  @Test
  void rawTradesGiveTheKnownRealizedVariances() {
    Path folder = data("intraday");
    Measured spy =
        Measured.of(
            "--ticks",
            folder.resolve("spy-trades-2013-10-10.csv.gz"),
            folder.resolve("spy-trades-2013-10-07.csv.gz"),
            folder.resolve("spy-trades-2013-10-08.csv.gz"));
    Measured clean = Measured.of("--ticks", folder.resolve("taq-trades-clean.csv"));
    Measured raw = Measured.of("--ticks", folder.resolve("taq-trades-raw.csv.gz"));

    assertThat(spy.numbers("rv"))
        .containsExactly(new double[] {2.70238e-5, 5.42641e-5, 2.78184e-5}, within(5e-11));
    assertThat(clean.numbers("rv_tick")[0]).isCloseTo(1.0860204e-4, within(5e-12));
    assertThat(raw.numbers("rv")[0]).isCloseTo(clean.numbers("rv")[0], withinPercentage(20));
  }

  @ParameterizedTest
  @CsvSource({"spx-vix-5min-2019-2020.csv, 300", "spy-5min-2018-2020.csv, 700"})
  void fiveMinuteFilesAgreeWithOxfordMan(String file, int leastDays) {
    Map<String, Double> ours = Measured.of("--ticks", data("intraday/" + file)).byDate("rv");
    Map<String, Double> theirs =
        Measured.of("--realized", data("as-published/oxmanspx.csv"), "--from", "2018-01-01")
            .byDate("rv");
    List<String> dates = ours.keySet().stream().filter(theirs::containsKey).toList();

    assertThat(dates).hasSizeGreaterThan(leastDays);
    assertThat(correlation(standardLogs(dates, ours), standardLogs(dates, theirs)))
        .isGreaterThanOrEqualTo(0.99);
  }

  @Test
  void anIndexAndItsVolatilityAreReadFromOneIntradayFile() {
    Path file = data("intraday/spx-vix-5min-2019-2020.csv");

    Measured crash =
        Measured.of(
            "--ticks",
            file,
            "--implied-ticks",
            "30d=" + file,
            "--from",
            "2020-03-16",
            "--to",
            "2020-03-16");

    assertThat(crash.numbers("return")[0]).isCloseTo(-0.128, within(0.01));
    assertThat(crash.numbers("iv_30d")[0]).isCloseTo(82.69, within(1.0));
  }

  @Test
  void theSeparateDailyFilesGiveWhatTheJoinedOneGives() {
    String at = data("as-published") + "/";
    Measured joined =
        Measured.of("--daily", data("daily/spx-2000-2020.csv"), "--from", "2000-01-04");
    Measured separate =
        Measured.of(
            "--prices",
            at + "GSPC.csv",
            "--realized",
            at + "oxmanspx.csv",
            "--bipower",
            at + "oxmanspx.csv",
            "--implied",
            "9d=" + at + "VIX9D_History.csv",
            "--implied",
            "30d=" + at + "VIX_History.csv",
            "--implied",
            "93d=" + at + "VIX3M_History.csv",
            "--implied",
            "184d=" + at + "VIX6M_History.csv",
            "--implied",
            "366d=" + at + "VIX1Y_Data.csv",
            "--skew",
            at + "SKEW_History.csv",
            "--rates",
            at + "DGS3MO.csv",
            "--from",
            "2000-01-04");

    for (String column :
        List.of("date", "rv", "bv", "iv_9d", "iv_30d", "iv_93d", "iv_184d", "iv_366d", "skew")) {
      assertThat(separate.cells(column)).as(column).isEqualTo(joined.cells(column));
    }
    assertThat(separate.numbers("return")).containsExactly(joined.numbers("return"), within(2e-7));
    assertThat(separate.cells("rate")).doesNotContain("");
  }

  private static Measured chain(String name, Object... options) {
    return Measured.of(
        Stream.concat(
                Stream.of("--horizons", 30, "--chain", data("chains/" + name)), Stream.of(options))
            .toArray());
  }

  private static double[] standardLogs(List<String> dates, Map<String, Double> values) {
    double[] logs = dates.stream().mapToDouble(date -> Math.log(values.get(date))).toArray();
    double mean = DoubleStream.of(logs).average().orElseThrow();
    double norm = Math.sqrt(DoubleStream.of(logs).map(x -> (x - mean) * (x - mean)).sum());
    return DoubleStream.of(logs).map(x -> (x - mean) / norm).toArray();
  }

  private static double correlation(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }
}
