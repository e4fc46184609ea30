package io.vrpmon.internal.app.today;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.app.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TodayCommandTest {
  private static final String SHORT = "--swap=vega=-100000,strike=19,days=30";

  @TempDir static Path folder;
  private static Path market;
  private static List<String> rows;

  @BeforeAll
  static void simulate() throws IOException {
    market = folder.resolve("sim.csv");
    Cli.ok("simulate", "--days=150", "--out", market);
    rows = Files.readAllLines(market);
  }

  private static Cli run(Object... more) {
    List<Object> arguments = new ArrayList<>(List.of("today", "--paths=256", "--daily", market));
    arguments.addAll(List.of(more));
    return Cli.run(arguments.toArray());
  }

  private static JsonNode json(Cli run) throws IOException {
    assertThat(run.exitCode()).as(run.err()).isZero();
    return new ObjectMapper().readTree(run.out());
  }

  private static String cell(List<String> table, int row, String column) {
    return table.get(row).split(",", -1)[List.of(table.get(0).split(",")).indexOf(column)];
  }

  @Test
  void theSheetHasTheFiguresOfAReplay() throws IOException {
    Path out = folder.resolve("replay");
    Cli.ok("replay", "--daily", market, "--paths=0", "--horizons=30", "--out", out);
    List<String> premia = Files.readAllLines(out.resolve("premia.csv"));
    List<Double> points = new ArrayList<>();
    for (int row = 1; row < premia.size(); row++) {
      points.add(
          100 * Math.sqrt(Double.parseDouble(cell(premia, row, "implied_variance")))
              - 100 * Math.sqrt(Double.parseDouble(cell(premia, row, "expected_variance"))));
    }
    double last = points.remove(points.size() - 1);

    JsonNode sheet = json(run(SHORT, "--json"));

    assertThat(sheet.get("date").asText()).isEqualTo(cell(rows, rows.size() - 1, "date"));
    assertThat(sheet.get("premium").asDouble()).isCloseTo(last, within(1e-9));
    assertThat(sheet.get("premium_change").asDouble())
        .isCloseTo(last - points.get(points.size() - 1), within(1e-9));
    assertThat(sheet.get("premium").asDouble())
        .isBetween(sheet.get("premium_q05").asDouble(), sheet.get("premium_q95").asDouble());
    assertThat(sheet.get("percentile").asDouble())
        .isEqualTo(Double.parseDouble(cell(premia, premia.size() - 1, "percentile")))
        .isCloseTo(
            100.0 * points.stream().filter(one -> one < last).count() / points.size(), within(2.5));
    JsonNode book = sheet.get("book");
    assertThat(book.get("expected_pnl").asDouble())
        .isCloseTo(
            -1e5 / 38 * (Math.pow(sheet.get("expected_volatility").asDouble(), 2) - 361),
            within(1e-3));
    assertThat(book.get("mark").asDouble())
        .isCloseTo(
            -1e5 / 38 * (Math.pow(sheet.get("implied_volatility").asDouble(), 2) - 361),
            within(1e-3));
    assertThat(book.get("es99").asDouble()).isGreaterThan(book.get("var99").asDouble());
    assertThat(run(SHORT).out()).contains("Volatility is ", "99% loss", "worst-past");
    assertThat(run("--from", cell(rows, 100, "date")).out()).contains("the history is short");
  }

  @Test
  void aFileAsADeskSavesItGivesTheSameBookAsTheOptions() throws IOException {
    String start = cell(rows, rows.size() - 6, "date");
    Path file = folder.resolve("book.csv");
    Files.writeString(
        file,
        "\uFEFFTrade ID;Side;Vega Notional;Strike;Start;Days;Cap;Desk\r\n"
            + "=old;Sell;50000;18,5;%s;60;2,5;x\r\nnew;Buy;20000;19,25;;30;;y\r\n"
                .formatted(start));

    JsonNode fromFile = json(run("--positions", file, "--json"));

    assertThat(fromFile)
        .isEqualTo(
            json(
                run(
                    "--swap=id==old,vega=-50000,strike=18.5,days=60,cap=2.5,start=" + start,
                    "--swap=id=new,vega=20000,strike=19.25,days=30",
                    "--json")));
    assertThat(fromFile.at("/positions/0/sessions_done").asInt()).isEqualTo(5);
  }

  @Test
  void idsStayAsTheyAreWrittenWhileLookAlikeNumbersAreRead() throws IOException {
    List<String> ids = List.of("Q\u00b2 \u00bd\u2122", "Q2 1\u20442TM", "\uff21\u2212\u200dB");
    Path file = folder.resolve("ids.csv");
    Files.writeString(file, "id,vega,strike,days\n");
    for (String id : ids) {
      Files.writeString(file, id + "\u00a0,\u2212\uff11\uff10,19,30\n", StandardOpenOption.APPEND);
    }

    JsonNode positions = json(run("--positions", file, "--json")).get("positions");

    assertThat(positions.findValuesAsText("id")).isEqualTo(ids);
    assertThat(positions.findValuesAsText("vega")).containsOnly("-10.0");
  }

  @Test
  void severalSymbolsLossesAreAddedUp() throws IOException {
    Path other = folder.resolve("other.csv");
    Files.write(other, rows.subList(0, rows.size() - 1));
    Object[] arguments = {
      other, SHORT + ",symbol=sim", "--swap=vega=100000,strike=19,days=30,symbol=OTHER", "--json"
    };

    JsonNode sheet = json(run(arguments));

    assertThat(sheet.at("/book/var99").asDouble())
        .isEqualTo(
            sheet.at("/symbols/0/book/var99").asDouble()
                + sheet.at("/symbols/1/book/var99").asDouble());
    assertThat(sheet.get("warnings").toString()).contains("other: its figures are of");
    assertThat(run(arguments[0], arguments[1], arguments[2]).out())
        .contains("Percentile", "no credit for diversification");
    assertThat(run(other, SHORT).err()).contains("name its symbol, one of sim, other");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "vega=-1,strike=0.19,days=30|in volatility points",
        "vega=-100,000,strike=19,days=30|'000' is not KEY=VALUE",
        "vega=NaN,strike=19,days=30|is not a number",
        "vega=-1,strike=19|either days or an expiry",
        "vega=-1,strike=19,days=30,expiry=2030-01-01|either days or an expiry",
        "vega=-1,strike=19,days=30,cap=47.5|a multiple of the strike",
        "vega=-1,vega=1,strike=19,days=30|vega is given twice",
        "vega=0,strike=19,days=30|vega must be an amount other than 0",
        "vega=-1,strike=19,days=30,symbol=DAX|is not among those given",
        "vega=-1,strike=19,start=1950-01-03,expiry=1949-01-03|after the start",
        "vega=-1,strike=19,start=1950-01-03,days=30|before the history of closes"
      })
  void aSwapThatCannotBeMeantIsRefused(String spec, String cause) {
    Cli refused = run("--swap=" + spec);

    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains(cause);
    assertThat(refused.out()).isEmpty();
  }

  @Test
  void helpListsTheCommonOptionsFirst() {
    assertThat(Cli.ok("today", "--help").out())
        .containsSubsequence(
            "Common options:", "--daily=", "--swap=", "More options:", "--jump-nodes");
  }
}
