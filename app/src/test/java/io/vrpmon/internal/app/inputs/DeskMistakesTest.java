package io.vrpmon.internal.app.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Files and options that are well formed and still wrong. */
class DeskMistakesTest {
  private static final int CLOSE = 0;
  private static final int RV = 1;
  private static final int IV = 2;
  private static final ObjIntConsumer<double[]> SOUND = (row, day) -> {};
  private static final List<LocalDate> DATES =
      LocalDate.of(2022, 1, 3)
          .datesUntil(LocalDate.of(2023, 3, 1))
          .filter(date -> ExchangeCalendar.named("XNYS").session(date).isPresent())
          .toList();

  @TempDir Path folder;

  @Test
  void aSoundFileAndATrueCrashGetNoNote() throws IOException {
    Path crash =
        daily(
            (row, day) -> {
              row[CLOSE] *= day >= 40 ? 0.77 : 1;
              row[RV] *= day == 40 ? 300 : 1;
            });

    assertThat(Measured.of("--daily", daily(SOUND)).notes()).isEmpty();
    assertThat(Measured.of("--daily", crash).notes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"200, 252, large", "200, 0.004, small", "0, 0.004, small"})
  void varianceThatTheReturnsBelieIsRefusedUntilItsUnitIsStated(
      int from, double factor, String size) throws IOException {
    Path file = daily((row, day) -> row[RV] *= day >= from ? factor : 1);

    assertThat(refusal("measure", "--daily", file))
        .contains("line ", "rv is far too " + size, "--unit rv=");
    assertThat(Measured.of("--daily", file, "--unit", "rv=daily-variance").notes())
        .contains("rv is far too " + size);
  }

  @Test
  void aPriceThatHardlyMovesIsNoReasonToRefuseTheVariance() throws IOException {
    Path file = daily((row, day) -> row[CLOSE] = 3000 + day);

    assertThat(Measured.of("--daily", file).notes()).contains("the price hardly moves");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        fault(
            "has no price for 2022-01-18, 2022-01-19,",
            (row, day) -> row[CLOSE] *= day / 2 == 5 ? Double.NaN : 1),
        fault("the price leaps on 2022-01-18", (row, day) -> row[CLOSE] /= day >= 10 ? 2 : 1),
        fault("rv leaps with no such move", (row, day) -> row[RV] *= day == 30 ? 252 : 1),
        fault("close stands still", (row, day) -> row[CLOSE] = 100),
        fault("rv stands still", (row, day) -> row[RV] *= day >= 280 ? 0 : 1),
        fault(
            "iv_30d stands still for 5 sessions or more from 2022-01-18",
            (row, day) -> row[IV] = day >= 10 ? 25 : row[IV]),
        fault("iv_30d is far too large", (row, day) -> row[IV] *= day >= 200 ? 20 : 1),
        fault("iv_30d begins on 2022-02-15", (row, day) -> row[IV] *= day < 30 ? Double.NaN : 1),
        fault(
            "iv_30d ends on 2022-02-15, and other series on 2023-02-28",
            (row, day) -> row[IV] *= day > 30 ? Double.NaN : 1));
  }

  private static Arguments fault(String note, ObjIntConsumer<double[]> change) {
    return Arguments.of(note, change);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void aFaultThatNoSingleValueShowsGetsOneNote(String note, ObjIntConsumer<double[]> change)
      throws IOException {
    // A value that is also left out is counted in a note of its own.
    assertThat(Measured.of("--daily", daily(change)).notes().lines())
        .filteredOn(line -> !line.contains("as unconfirmed"))
        .singleElement()
        .asString()
        .contains(note);
  }

  @Test
  void anotherSymbolsFileAndAMisnamedIndexAreNoted() throws IOException {
    Path file = write("spy.csv", "date,symbol,close,VIX\n2024-01-03,SPY,470,14\n");

    assertThat(Measured.of("--daily", file).notes())
        .contains("of SPY, and are taken for SPX", "like iv_30d");
    assertThat(Measured.of("--daily", file, "--symbol", "spy").notes()).doesNotContain("taken for");
  }

  @Test
  void measureSaysWhatItsTableLeavesOut() throws IOException {
    Path ticks =
        write(
            "ticks.csv",
            "time,price\n2024-01-03 13:00,100\n2024-01-03 14:00,100.1\n2024-01-03 16:00,100.2\n");
    Path chain =
        write("chain.csv", "date,expiry,type,strike,bid,ask\n2024-01-03,2024-02-02,C,100,1,2\n");

    assertThat(Measured.of("--ticks", ticks).notes()).contains("only part of the hours");
    assertThat(Measured.of("--chain", chain, "--daily", daily(SOUND)).notes())
        .contains("only the chains are shown");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      measure --daily FILE --out FILE                              | is also an input
      measure --implied 30d=FILE#iv_30d --out FILE                 | is also an input
      calibrate --daily FILE --out FILE                            | is also an input
      smooth --daily FILE --model chen-poon --out FILE             | is also an input
      simulate --model dufays-sv --days 1 --chain FILE --out FILE  | different files
      """)
  void aRunThatWouldDestroyItsInputIsRefused(String line, String cause) throws IOException {
    Path file = daily(SOUND);
    String before = Files.readString(file);

    assertThat(
            refusal(
                Stream.of(line.split(" ", -1))
                    .map(arg -> arg.replace("FILE", file.toString()))
                    .toArray()))
        .contains(cause);
    assertThat(file).hasContent(before);
  }

  @Test
  void publishingAWeekendIsRefused() throws IOException {
    assertThat(
            publishRefusal("--daily", daily(SOUND), "--from", "2022-01-08", "--to", "2022-01-09"))
        .contains("hold nothing from --from");
  }

  @Test
  void aSymbolThatTheServiceWouldRejectIsRefusedOnFilesToo() throws IOException {
    assertThat(refusal("replay", "--daily", daily(SOUND), "--symbol", "SPX ", "--out", folder))
        .contains("--symbol", "no spaces around it");
  }

  @Test
  void aFailedFitIsUsedWithAWarningButNeverReachesTheService() throws IOException {
    Path fit =
        write(
            "fit.json",
            "{\"diagnostics\": {\"ess\": {\"a\": 1}, \"passed\": false}, \"model\": \"desk\", \"parameters\": {}}");
    Path config = write("vrpmon.yaml", "defaults: {models: [{params: fit.json}]}");

    assertThat(Cli.ok("price", "--params", fit).err())
        .contains("warning", "failed its diagnostics");
    assertThat(publishRefusal("--params", fit)).contains("failed its diagnostics");
    assertThat(refusal("run", "--config", config, "--check")).contains("failed its diagnostics");
  }

  @ParameterizedTest
  @CsvSource({"0.25, about 7 points", "3, about 87 points"})
  void defaultsOnAMarketUnlikeTheirOwnGetAWarning(double scale, String level) throws IOException {
    Path file = daily((row, day) -> row[IV] *= scale);
    Path own = write("own.json", "{\"model\": \"desk\", \"parameters\": {\"mu\": 0}}");

    assertThat(replay("--daily", file)).contains(level, "parameters of desk");
    assertThat(folder.resolve("report.html")).content().contains(level);
    assertThat(replay("--daily", file, "--params", own)).doesNotContain("default parameters");
    assertThat(replay("--daily", daily(SOUND))).doesNotContain("warning");
  }

  @Test
  void aConfigurationIsNeverPassedOverInSilenceAndNorIsTheFilterOption() throws IOException {
    Path config = write("vrpmon.yaml", "symbols: {NDX: {models: [fulop-li]}}");
    Path file = daily(SOUND);

    assertThat(replay("--daily", file, "--config", config))
        .contains("does not name the symbol SPX");
    replay(
        "--daily",
        file,
        "--config",
        config,
        "--symbol",
        "NDX",
        "--filter",
        "exact",
        "--particles",
        64);
    assertThat(folder.resolve("states.csv")).content().contains("fulop-li:exact");
  }

  @Test
  void aPremiumThatStaysPositiveGetsAWarningWhateverTheParameters() throws IOException {
    Path own = write("own.json", "{\"model\": \"desk\", \"parameters\": {\"mu\": 0}}");

    assertThat(replay("--daily", daily((row, day) -> row[IV] *= 0.35), "--params", own))
        .contains("premium of desk is inverted");
  }

  @Test
  void aPremiumFromReturnsAloneGetsAWarning() throws IOException {
    assertThat(replay("--prices", daily(SOUND), "--model", "fulop-li"))
        .contains("rests on the parameters");
  }

  @Test
  void anEarlierRunsGridsDoNotStayBesideNewFigures() throws IOException {
    Path file = daily(SOUND);
    replay("--daily", file, "--density-grids");
    assertThat(folder.resolve("density-grids.csv")).exists();

    replay("--daily", file);

    assertThat(folder.resolve("density-grids.csv")).doesNotExist();
  }

  @Test
  void aStateInPointsIsNotedAndOneLikelihoodHasNoSpread() throws IOException {
    assertThat(Cli.ok("price", "--model", "dufays-sv", "--state", "V=20").err())
        .contains("annual decimal");
    assertThat(Cli.ok("likelihood", "--daily", daily(SOUND), "--repeats", 1).out())
        .contains("\"sd\" : null");
  }

  /** Prices that move 1% a day, with variances that carry a premium, after a change to each row. */
  private Path daily(ObjIntConsumer<double[]> change) throws IOException {
    StringBuilder text = new StringBuilder("date,close,rv,iv_30d\n");
    for (int day = 0; day < DATES.size(); day++) {
      double[] row = {100 + day % 2, 7e-5 + 1e-5 * (day % 3), 28 + day % 3};
      change.accept(row, day);
      text.append("%s,%s,%s,%s\n".formatted(DATES.get(day), row[CLOSE], row[RV], row[IV]));
    }
    return Files.writeString(Files.createTempFile(folder, "daily", ".csv"), text);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private String replay(Object... args) {
    return Cli.ok(
            Stream.concat(Stream.of("replay", "--paths", 0, "--out", folder), Stream.of(args))
                .toArray())
        .err();
  }

  /** Names a port of its own, so that a failing test cannot reach a developer's sandbox. */
  private static String publishRefusal(Object... args) throws IOException {
    try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      String address = "127.0.0.1:" + mute.getLocalPort();
      return refusal(
          Stream.concat(
                  Stream.of("publish", "--bootstrap", address, "--registry", "http://" + address),
                  Stream.of(args))
              .toArray());
    }
  }

  private static String refusal(Object... args) {
    Cli result = Cli.run(args);
    assertThat(result.exitCode()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).hasLineCount(1);
    return result.err();
  }
}
