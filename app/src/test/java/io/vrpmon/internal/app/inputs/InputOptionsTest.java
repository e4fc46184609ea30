package io.vrpmon.internal.app.inputs;

import static io.vrpmon.internal.app.inputs.Measured.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.app.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputOptionsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "vs_1m, 0.2, vs=annual-volatility, vs_1m, 20",
    "iv_9d, 0.04, iv_9d=annual-variance, iv_9d, 20",
    "vs_6m, 400, vs=points-squared, vs_6m, 20",
    "rv, 0.0252, rv=annual-variance, rv, 1e-4",
    "rv, 0.01, rv=daily-volatility, rv, 1e-4",
    "bv, 1, rv=daily-percent-squared, bv, 1e-4",
    "return, -0.8, return=log-percent, return, -0.008",
    "return, 1, return=simple-percent, return, 0.00995033085317",
    "rate, 0.05, rate=decimal, rate, 5",
    "skew, -2, skew=skewness, skew, 120"
  })
  void anUnusualUnitIsRefusedUntilItIsStated(
      String column, String value, String unit, String shown, double expected) throws IOException {
    Path file =
        write(
            "date,iv_30d,"
                + column
                + "\n2024-01-03,20,"
                + value
                + "\n2024-01-04,20,"
                + value
                + "\n");

    assertThat(refusal("--daily", file)).contains("line 2", value, "--unit");
    assertThat(Measured.of("--daily", file, "--unit", unit).numbers(shown)[1])
        .isCloseTo(expected, withinPercentage(1e-8));
  }

  @Test
  void oneRowInAnotherUnitIsRefused() throws IOException {
    assertThat(
            refusal(
                "--daily", write("date,iv_30d\n2024-01-03,20\n2024-01-04,0.21\n2024-01-05,22\n")))
        .contains("line 3", "points");
    assertThat(refusal("--daily", write("date,close\n2024-01-03,4700\n2024-01-04,47.1\n")))
        .contains("line 3", "line 2");
  }

  @Test
  void aPerCentSignAndACrashNeedNoUnit() throws IOException {
    Measured measured =
        Measured.of(
            "--daily",
            write(
                "date,return,iv_30d\n2024-01-03,-0.23,20%\n2024-01-04,1.5%,150\n2024-01-05,0,30\n"));

    assertThat(measured.numbers("return")).containsExactly(-0.23, 0.015, 0);
    assertThat(measured.numbers("iv_30d")).containsExactly(20, 150, 30);
  }

  @Test
  void closesWinOverReturnsAndTheFirstSessionOfAWindowKeepsItsReturn() throws IOException {
    Path file =
        write(
            "date,close,return,volume\n2024-01-05,102.01,0.01,7\n2024-01-04,101,0.01,7\n2024-01-03,100,0.01,7\n");

    Measured measured = Measured.of("--daily", file, "--from", "2024-01-04", "--to", "2024-01-04");

    assertThat(measured.numbers("return"))
        .containsExactly(new double[] {Math.log(1.01)}, within(1e-11));
    assertThat(measured.notes()).contains("ignoring the columns volume");
  }

  @Test
  void aColumnInDoubtIsPickedByNameOrNumber() throws IOException {
    Path twoCloses = write("Date,Close,Adj Close\n2024-01-03,100,50\n2024-01-04,100,55\n");
    Path unnamed = write("2024-01-03,20,30\n2024-01-04,21,31\n");

    assertThat(refusal("--prices", twoCloses)).contains("#Adj Close");
    assertThat(Measured.of("--prices", twoCloses + "#adj_close").numbers("return")[1])
        .isCloseTo(Math.log(1.1), within(1e-11));
    assertThat(refusal("--implied", "30d=" + unnamed)).contains("#2");
    assertThat(Measured.of("--implied", "1y=" + unnamed + "#3").numbers("iv_365d"))
        .containsExactly(30, 31);
  }

  @Test
  void aDailyFilesCloseIsNeverTakenForAnotherSeries() throws IOException {
    Path file = write("date,close,iv_30d\n2024-01-03,40,20\n");

    assertThat(refusal("--implied", "91d=" + file)).contains("#COLUMN");
    assertThat(Measured.of("--implied", "30d=" + file).numbers("iv_30d")).containsExactly(20);
  }

  @Test
  void theZoneOfBareTimesAndAddedClosuresAreHonoured() throws IOException {
    Path ticks =
        write(
            "time,price\n2024-01-03 14:30,100\n2024-01-03 17:00,100.1\n2024-01-03 20:59,100.2\n2024-01-04 17:00,100.2\n2024-01-04 20:59,100.3\n");

    assertThat(refusal("--ticks", ticks)).contains("--zone");
    assertThat(Measured.of("--ticks", ticks, "--zone", "UTC").cells("date"))
        .containsExactly("2024-01-03", "2024-01-04");
    assertThat(
            Measured.of("--ticks", ticks, "--zone", "UTC", "--closed", "2024-01-04").cells("date"))
        .containsExactly("2024-01-03");
  }

  @Test
  void whatMeasureWritesReadsBackAsADailyFile() throws IOException {
    Path file =
        write(
            "date,close,rv,bv,iv_30d,vs_1m,skew,rate\n2024-01-03,100,1e-4,9e-5,20,22,120,5\n2024-01-04,101,2e-4,,21,,125,5\n");
    Path out = folder.resolve("out.csv");
    Cli.ok("measure", "--daily", file, "--out", out);

    assertThat(Measured.of("--daily", out)).isEqualTo(Measured.of("--daily", file));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--symbol SPX | name some input",
        "--daily missing.csv | missing.csv: no such file",
        "--daily . | is a directory",
        "--daily FILE#open | has no column 'open'",
        "--implied FILE | 30d=FILE",
        "--implied 0d=FILE | 30d=FILE",
        "--ticks FILE | no times of day",
        "--chain FILE | not an option chain",
        "--daily FILE --from 2025-01-01 | run from 2024-01-03 to 2024-01-04",
        "--daily FILE --from 2024-01-04 --to 2024-01-03 | is after",
        "--daily FILE --from 01/02/2024 | --from",
        "--daily FILE --as-of 2024-01-03 | --chain",
        "--daily FILE --zone Mars | --zone",
        "--daily FILE --unit iv=bp | annual-variance",
        "--daily FILE --date-order odd | day-first or month-first"
      })
  void badUsageGetsOneMessage(String args, String message) throws IOException {
    Path file = write("date,close,volume\n2024-01-03,100,1\n2024-01-04,101,1\n");

    assertThat(
            refusal(
                Stream.of(args.split(" "))
                    .map(arg -> arg.replace("FILE", file.toString()))
                    .toArray()))
        .contains(message);
  }

  private Path write(String text) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "input", ".csv"), text);
  }
}
