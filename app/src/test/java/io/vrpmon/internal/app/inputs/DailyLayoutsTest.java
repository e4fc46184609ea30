package io.vrpmon.internal.app.inputs;

import static io.vrpmon.internal.app.inputs.Measured.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Daily series in other layouts give the figures of the plain one, or stop and name the option. */
class DailyLayoutsTest {
  private static final String DATE = "{time:yyyy-MM-dd}";

  @TempDir Path folder;

  @ParameterizedTest(name = "{0} {2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Date,VIX9D,VIX,VIX3M,close            | DATE,{short},{vix},{long},{close}          | --prices FILE --implied 30d=FILE
      Date,close,VXEEM                      | DATE,{close},{vix}                         | --prices FILE --implied 30d=FILE
      day,px,vol                            | DATE,{close},{vix}                         | --daily FILE --column close=px --column iv_30d=3
      day,px,vol                            | DATE,{close},{vix}                         | --prices FILE --implied 30d=FILE --column price=px --column iv=FILE#vol
      id,caldt,close,iv_30d                 | 10107,{time:yyyyMMdd},{close},{vix}        | --daily FILE
      date,close,settle_date,iv_30d         | DATE,{close},{time:2022-MM-dd},{vix}          | --daily FILE
      \uc77c\uc790,close,iv_30d           | {time:yyyy. M. d.},{close},{vix}           | --daily FILE
      x,close,iv_30d                        | {time:yyyy\u5e74M\u6708d\u65e5},{close},{vix} | --daily FILE
      series,date,value                     | XLE,DATE,{close}~VXXLE,DATE,{vix}          | --prices FILE --symbol XLE --implied 30d=FILE#VXXLE
      ',Close,Close,Low,Low~,SPX,VIX,SPX,VIX~Date,,,,' | DATE,{close},{vix},1,2          | --prices FILE --implied 30d=FILE
      Ticker,A,,B,~Price,Low,Close,Low,Close~Date,,,, | DATE,1,{close},2,{vix}           | --prices FILE#A --implied 30d=FILE#B
      ',SPX Index,VIX Index~Dates,PX_LAST,PX_LAST' | DATE,{close},{vix}                  | --prices FILE --implied 30d=FILE
      """)
  void anotherLayoutReadsLikeThePlainOne(String header, String row, String args) {
    Path file = write(header.replace('~', '\n'), row.replace("DATE", DATE).replace('~', '\n'));

    assertThat(Measured.of((Object[]) args.replace("FILE", file.toString()).split(" ", -1)).rows())
        .isEqualTo(plain().rows());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Date,close,Date,iv_30d",
        "Date,close,Date.1,iv_30d",
        "close_date,close,iv_date,iv_30d",
        ",close,,iv_30d"
      })
  void seriesSideBySideKeepTheirOwnDatesAndLengths(String header) {
    List<String> prices =
        InventedMarket.text("", DATE + ",{close}", InventedMarket.days()).lines().toList();
    List<String> index =
        InventedMarket.text("", DATE + ",{vix}", InventedMarket.days()).lines().skip(3).toList();
    String rows =
        IntStream.range(0, prices.size())
            .mapToObj(i -> prices.get(i) + "," + (i < index.size() ? index.get(i) : ",") + "\n")
            .collect(Collectors.joining());
    Path file = new InventedMarket(folder).write(header + "\n" + rows);

    Measured measured = Measured.of("--daily", file);

    assertThat(measured.byDate("return")).isEqualTo(plain().byDate("return"));
    assertThat(plain().byDate("iv_30d")).containsAllEntriesOf(measured.byDate("iv_30d"));
    assertThat(measured.byDate("iv_30d"))
        .hasSize(index.size())
        .isEqualTo(Measured.of("--implied", "30d=" + file + "#4").byDate("iv_30d"));
  }

  @Test
  void aSecondColumnOfDatesThatMayOrMayNotBeTheSeriesOwnIsRefused() {
    Path file = write("date,close,stamp,iv_30d", DATE + ",{close},{time:2022-MM-dd},{vix}");

    assertThat(refusal("--daily", file)).contains("--column date=");
    assertThat(Measured.of("--daily", file, "--column", "date=date").rows())
        .isEqualTo(plain().rows());
  }

  @Test
  void eachTenorTakesItsOwnIndexOrNone() {
    Path file = write("Date,close,VXST,^VIX,VIX3M Index", DATE + ",{close},{short},{vix},{long}");

    assertThat(Measured.of("--implied", "9d=" + file, "--implied", "93d=" + file).rows())
        .isEqualTo(
            Measured.of("--daily", write("date,iv_9d,iv_93d", DATE + ",{short},{long}")).rows());
    assertThat(refusal("--implied", "6m=" + file)).contains("iv_6m", "#COLUMN");
  }

  @Test
  void aSharePriceIsNeverTakenForAVolatility() {
    Path file = write("ticker,date,close", "USO," + DATE + ",{close}\nOVX," + DATE + ",{vix}");

    assertThat(refusal("--symbol", "USO", "--implied", "30d=" + file)).contains("#OVX");
    assertThat(
            refusal("--implied", "30d=" + write("date,close,implied_vol", DATE + ",{close},{vix}")))
        .contains("#COLUMN");
    Path unnamed = write("date,price,x", DATE + ",{close},{vix}");
    assertThat(refusal("--prices", unnamed, "--implied", "30d=" + unnamed))
        .contains("holds the prices");
  }

  @Test
  void groupsOfColumnsNeedTheirSymbol() {
    assertThat(
            refusal(
                "--prices",
                write("Price,Close,Close\nTicker,AAA,BBB\nDate,,", DATE + ",{close},{vix}")))
        .contains("AAA, BBB", "#AAA");
  }

  @Test
  void returnsUnderAnotherNameAreReadOnceTheirUnitIsStated() {
    Path file = write("date,vwretd,ewretd", DATE + ",{change},0.1");
    String unit = "return=simple-percent";

    assertThat(refusal("--prices", file + "#vwretd")).contains("--unit return=");
    assertThat(Measured.of("--prices", file + "#vwretd", "--unit", unit).numbers("return")[5])
        .isCloseTo(plain().numbers("return")[5], within(1e-11));
  }

  @ParameterizedTest
  @CsvSource({
    "close=nothing, no input that needs",
    "strike=close, no input that needs",
    "colour=close, a role is",
    "close, ROLE=NAME"
  })
  void aColumnOptionThatDoesNothingIsRefused(String option, String cause) {
    assertThat(refusal("--daily", write("date,close", DATE + ",{close}"), "--column", option))
        .contains(cause);
  }

  private Measured plain() {
    return Measured.of("--daily", write("date,close,iv_30d", DATE + ",{close},{vix}"));
  }

  private Path write(String header, String row) {
    return new InventedMarket(folder).write(header, row, InventedMarket.days());
  }
}
