package io.vrpmon.internal.app.inputs;

import static io.vrpmon.internal.app.inputs.Measured.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Ticks and bars in other layouts give the figures of the plain one, or stop and name the option.
 */
class IntradayLayoutsTest {
  private static final String TIME = "{time:yyyy-MM-dd HH:mm}";
  private static final String PRICES = "{open},{high},{low},{close}";

  @TempDir Path folder;

  @ParameterizedTest(name = "{0} {2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Time,Open,High,Low,Last             | TIME,OHLC                                       |
      time,dji_open,dji_last              | TIME,{open},{close}                             | #dji_last
      t,o,h,l,c                           | {time},OHLC                                     |
      Zeit,Erster,Hoch,Tief,Schluss       | TIME,OHLC                                       | #Schluss
      ''                                  | {time:yyyy.MM.dd},{time:HH:mm},OHLC,7           | #6
      ''                                  | {end:yyyyMMdd HHmmss},{close},{low},{high},{open} | #2
      time,a,b                            | TIME,{open},{close}                             | ' --column open=a --column close=b'
      Time (UTC),open,high,low,close      | {time@UTC:yyyy-MM-dd HH:mm},OHLC                |
      Date,Time CT,open,high,low,close    | {time:M/d/yy},{time@America/Chicago:h:mm a},OHLC |
      time [Asia/Tokyo],open,high,low,close | {time@Asia/Tokyo:yyyy-MM-dd HH:mm},OHLC       |
      Date/Time GMT+2,open,high,low,close | {time@Africa/Harare:yyyy-MM-dd HH:mm},OHLC      |
      time_utc,open,high,low,close        | TIME,OHLC                                       | ' --zone America/New_York'
      time,open,high,low,close            | {time@America/Denver:yyyy-MM-dd hh:mm a z},OHLC |
      time,open,high,low,close            | {time:ddMMMyyyy:HH:mm:ss},OHLC                  |
      date,time,open,high,low,close       | {time:yyyyMMdd},{time:Hmm},OHLC                 |
      date,time,open,high,low,close       | {time:yyyy-MM-dd},{time:Hmmss},OHLC             |
      date,ms_of_day,open,high,low,close  | {time:yyyyMMdd},{time:A},OHLC                   |
      date,x,open,high,low,close          | {time:yyyyMMdd},{time:HHmmssSSS},OHLC           | ' --column time=x'
      seq,open,high,low,close,bar_begin   | {id},OHLC,{time}                                |
      a,open,high,low,close,b             | {id},OHLC,{time}                                | ' --column time=b'
      date,other,x,y,date,open,high,low,close | {end:yyyy-MM-dd HH:mm},{other},1,2,TIME,OHLC |
      """)
  void barsInAnotherLayoutReadLikeThePlainOnes(String header, String row, String rest) {
    Path file = write(header, row.replace("TIME", TIME).replace("OHLC", PRICES));

    assertThat(
            Measured.of((Object[]) ("--ticks " + file + Objects.toString(rest, "")).split(" ", -1))
                .rows())
        .isEqualTo(plain().rows());
  }

  @Test
  void aQuoteScreensOpenHighAndLowOfTheDayMakeNoBars() {
    Path screen = write("time,open,high,low,last", TIME + ",41000,42000,40000,{close}");

    assertThat(Measured.of("--ticks", screen).rows())
        .isEqualTo(Measured.of("--ticks", write("time,price", TIME + ",{close}")).rows());
  }

  @Test
  void oneSpoiltOpenIsReportedAndDoesNotTurnBarsIntoTicks() {
    String text =
        InventedMarket.text("time,open,last", TIME + ",{open},{close}", InventedMarket.bars());

    assertThat(
            refusal(
                "--ticks",
                new InventedMarket(folder).write(text.replaceFirst("09:30,", "09:30,about "))))
        .contains("line 2", "open");
  }

  @Test
  void barTimeIsHonouredForAFileOfClosesAlone() {
    Path starts = write("time,price", TIME + ",{close}");
    Path ends = write("time,price", "{end:yyyy-MM-dd HH:mm},{close}");

    assertThat(Measured.of("--ticks", starts).notes()).contains("--bar-time start");
    assertThat(Measured.of("--ticks", starts, "--bar-time", "start").rows())
        .isEqualTo(Measured.of("--ticks", ends).rows());
  }

  @ParameterizedTest
  @ValueSource(strings = {"time", "end"})
  void everyReturnOfASessionCountsTheFirstToo(String edge) {
    double squares =
        InventedMarket.bars().stream()
            .skip(39)
            .mapToDouble(bar -> Math.pow((Double) bar.get("change"), 2))
            .sum();

    assertThat(
            Measured.of("--ticks", write("time,return", "{" + edge + "},{change}"))
                .numbers("rv")[1])
        .isCloseTo(squares, withinPercentage(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"Security, DJI, YMZ3", "instrument_id, 4916, 118", "expiry, 2023-12-15, 2024-03-15"})
  void instrumentsThatAnUnknownColumnTellsApartAreNeverMerged(
      String column, String one, String other) {
    String at = "{end:yyyy-MM-dd HH:mm}";
    Path both =
        write(
            column + ",time,price",
            one + "," + at + ":00,{close}\n" + other + "," + at + ":07,{other}");

    assertThat(refusal("--ticks", both)).contains(column, one, other, "--symbol");
    assertThat(Measured.of("--ticks", both, "--symbol", one).rows())
        .isEqualTo(Measured.of("--ticks", write("time,price", at + ",{close}")).rows());
    assertThat(Measured.of("--ticks", both, "--column", "symbol=none").rows()).hasSize(2);
  }

  @Test
  void venuesOfOneInstrumentAreReadTogether() {
    String rows = TIME + ":01,{open},N\n" + TIME + ":02,{low},P\n" + TIME + ":03,{close},N";

    assertThat(Measured.of("--ticks", write("time,price,venue", rows)).rows())
        .isEqualTo(
            Measured.of("--ticks", write("time,price", rows.replaceAll(",[NP]", ""))).rows());
  }

  @Test
  void anIdThatNothingTellsFromTheTimeIsRefused() {
    assertThat(refusal("--ticks", write("", "{id},{close},{time}") + "#2"))
        .contains("--column time=");
    assertThat(refusal("--ticks", write("trade_id,price", "{id},{close}")))
        .contains("--column date=");
  }

  @ParameterizedTest
  @CsvSource({"America/Chicago, 60 minutes before", "UTC, 240 minutes after"})
  void timesThatFillASessionAtOtherHoursNeedTheirZone(String zone, String gap) {
    Path file = write("time,open,high,low,close", "{time@" + zone + ":yyyy-MM-dd HH:mm}," + PRICES);

    assertThat(refusal("--ticks", file)).contains(gap, "--zone, such as " + zone);
    assertThat(Measured.of("--ticks", file, "--zone", zone).rows()).isEqualTo(plain().rows());
    assertThat(
            Measured.of("--ticks", file, "--zone", "America/New_York", "--bar-time", "start")
                .notes())
        .contains(gap);
  }

  @Test
  void aMarketThatNeverClosesHasSessionsAtTheWeekendAndItsBarsStartAtMidnight() {
    StringBuilder text = new StringBuilder("time,open,close\n");
    for (int hour = 0; hour < 72; hour++) {
      text.append(
          "%s,%s,%s\n"
              .formatted(
                  LocalDateTime.of(2023, 10, 20, 0, 0).plusHours(hour),
                  1000 + hour % 2,
                  1001 - hour % 2));
    }

    Measured measured =
        Measured.of(
            "--ticks",
            new InventedMarket(folder).write(text.toString()),
            "--market",
            "UTC,00:00-24:00");

    assertThat(measured.cells("date")).containsExactly("2023-10-20", "2023-10-21", "2023-10-22");
    assertThat(measured.numbers("rv")[1])
        .isCloseTo(24 * Math.pow(Math.log(1.001), 2), withinPercentage(1e-6));
  }

  private Measured plain() {
    return Measured.of("--ticks", write("time,open,high,low,close", TIME + "," + PRICES));
  }

  private Path write(String header, String row) {
    return new InventedMarket(folder).write(header, row, InventedMarket.bars());
  }
}
