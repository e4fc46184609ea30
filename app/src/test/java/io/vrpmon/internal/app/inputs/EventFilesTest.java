package io.vrpmon.internal.app.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.History;
import io.vrpmon.Models;
import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.testing.Prerequisites;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventFilesTest {
  private static final String PRICES =
      "date,close,iv_30d\n2024-01-22,100,30\n2024-01-23,101,31\n2024-01-24,100,30\n";

  @TempDir Path folder;

  /** The line that the sheet gives for an event, whose session is the only thing in doubt. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "date,kind~2024-01-30,earnings | 2024-01-30",
        "date,kind,time,symbol~2024-01-30,Earnings,amc,spx~2024-01-25,earnings,,MSFT | 2024-01-31",
        "Ticker;Event;Date;Time~;EARNINGS;30.01.2024;4:05 PM | 2024-01-31",
        "date,kind,time~2024-01-30,earnings,TBA | 2024-01-30",
        "date,kind,Time (UTC)~2024-01-30,earnings,20:30 | 2024-01-30",
        "date,kind,time~2024-01-31,earnings,05:00 JST | 2024-01-30",
        "date,kind~2024-01-30T21:30:00Z,earnings | 2024-01-31",
        "date,kind~2024-01-27 00:00:00,earnings | 2024-01-29",
        "date,kind,time~2024-01-30,earnings,1630 | 2024-01-31"
      })
  void anEventIsPutInItsSession(String events, String session) {
    assertThat(
            Cli.ok("today", "--paths", 0, "--daily", write(PRICES), "--events", write(events))
                .out())
        .containsOnlyOnce("Event: ")
        .contains("SPX earnings, in the session of " + session);
  }

  @Test
  void aFileOfDatesAloneTakesItsKindFromItsName() {
    assertThat(
            Cli.ok(
                    "today",
                    "--paths",
                    0,
                    "--daily",
                    write(PRICES),
                    "--events",
                    write("date~2024-01-31") + "#FOMC")
                .out())
        .contains("SPX fomc, in the session of 2024-01-31");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "date,what~2024-01-30,earnings | --column kind=NAME",
        "date,kind~2024-01-30,a~2024-01-31, | line 3: an event's kind",
        "date,kind,time~2024-01-30,earnings,lunch | is not a time like 14:00",
        "date,kind~2024-01-30,a~soon,a~2024-01-31,a | line 3"
      })
  void aRowThatCannotBeReadIsRefused(String events, String cause) {
    assertThat(Measured.refusal("--daily", write(PRICES), "--events", write(events)))
        .contains(cause);
  }

  @Test
  void aListThatHasRunOutOrIsOfAnotherSymbolGetsANote() {
    assertThat(
            Measured.of(
                    "--daily",
                    write(PRICES),
                    "--events",
                    write("date,kind~2024-01-23,cpi"),
                    "--events",
                    write("date,kind,symbol~2024-02-01,earnings,MSFT"))
                .notes())
        .contains("no date of cpi after the last session", "has no events of SPX");
  }

  @Test
  void theFederalReservesDatesAreRead() {
    assertThat(Cli.ok("inspect", Prerequisites.root().resolve("examples/fomc.csv")).out())
        .contains("--events", "223 of fomc, 2000-02-02 to 2027-12-08");
  }

  @Test
  void aSimulatedStockComesWithTheDatesOfItsReports() {
    Path daily = folder.resolve("stock.csv");
    Path events = folder.resolve("reports.csv");
    Cli.ok("simulate", "--days", 100, "--earnings", 0.05, "--events", events, "--out", daily);

    History stock = History.reader("S").daily(daily).events(events).read();

    assertThat(Models.named("desk").filter(stock).columns().names())
        .contains("event_earnings_implied_move");
    assertThat(Cli.run("simulate", "--days", 9, "--earnings", 5).err())
        .contains("a decimal such as 0.05");
  }

  private Path write(String text) {
    return new InventedMarket(folder).write(text.replace('~', '\n'));
  }
}
