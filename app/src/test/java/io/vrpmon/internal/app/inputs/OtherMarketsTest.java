package io.vrpmon.internal.app.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files of markets whose sessions are not a day in New York. */
class OtherMarketsTest {
  @TempDir private Path folder;

  @Test
  void barsOfAMarketThatNeverClosesFillEachDayWhole() throws IOException {
    var bars = new StringBuilder("time,open,close\n");
    LocalDateTime start = LocalDateTime.of(2024, 3, 9, 0, 0);
    for (int bar = 0; bar < 3 * 288; bar++) {
      bars.append(start.plusMinutes(5L * bar) + (bar % 2 == 0 ? ",100,100.1\n" : ",100.1,100\n"));
    }
    Path file = Files.writeString(folder.resolve("bars.csv"), bars);

    Measured result =
        Measured.of(
            "--ticks",
            file,
            "--market",
            "24x7",
            "--bar-time",
            "start",
            "--from",
            "2024-03-10",
            "--to",
            "2024-03-10");

    assertThat(result.rows()).hasSize(1);
    assertThat(result.numbers("rv")[0] / Math.pow(Math.log(1.001), 2))
        .isBetween(288 - 1e-6, 288 + 1e-6);
    assertThat(result.notes()).isEmpty();
  }

  @Test
  void aDailyIndexStaysOnItsOwnDateWhereSessionsTouch() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("euro.csv"),
            "date,close,iv_30d\n2024-03-05,1.085,6\n2024-03-06,1.09,7\n2024-03-07,1.095,8\n");

    Measured fx = Measured.of("--daily", file, "--market", "FX");

    assertThat(fx.rows()).isEqualTo(Measured.of("--daily", file, "--market", "XLON").rows());
    assertThat(fx.rows()).hasSize(3);
  }

  @Test
  void aDatePastTheKnownHolidaysIsNotedUntilAFileAddsThem() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("hsi.csv"), "date,close\n2028-01-25,100\n2028-01-31,101\n");
    Path own =
        Files.writeString(
            folder.resolve("own.calendar"),
            "extends XHKG\nknown 2000-2028\nclosed 2028-01-26 2028-01-27 2028-01-28\n");

    assertThat(Measured.of("--daily", file, "--market", "XHKG").notes())
        .contains("XHKG knows the holidays of 2000 to 2027");
    assertThat(Measured.of("--daily", file, "--market", own).notes())
        .doesNotContain("holidays", "has no price");
  }
}
