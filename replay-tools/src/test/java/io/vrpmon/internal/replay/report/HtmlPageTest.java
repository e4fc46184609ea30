package io.vrpmon.internal.replay.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HtmlPageTest {
  private static final String MARKUP = "<b onload=\"x\">&";

  @Test
  void textStaysTextEverywhere() {
    double[] xs = {0, 1};
    String html =
        new HtmlPage(MARKUP)
            .heading(MARKUP)
            .paragraph(MARKUP)
            .verdict(false, MARKUP)
            .table(List.of(MARKUP), List.of(List.of(MARKUP)))
            .chart(Chart.overNumbers(MARKUP, MARKUP, MARKUP).line(MARKUP, xs, xs))
            .render();

    assertThat(html)
        .contains("&lt;b onload=&quot;x&quot;&gt;&amp;")
        .doesNotContain("<b ", "\"x\"", "<svg");
  }

  @Test
  void aColumnIsRoundedByItsTypicalSizeAndKeepsItsGaps() {
    double[] variances = {0.040004, Double.NaN, 0.0413, 0.64, Double.POSITIVE_INFINITY};

    assertThat(PackedTable.packed(variances, 4))
        .hasToString("{decimals=5, steps=[4000, null, 130, 59870, null]}");
    assertThat(PackedTable.packed(new double[] {1_709_564_400, 1_709_564_700}, 4))
        .hasToString("{decimals=0, steps=[1709564400, 300]}");
    assertThat(PackedTable.packed(new double[] {0.99991, 0.99993}, 3))
        .as("a narrow column keeps its spread")
        .hasToString("{decimals=6, steps=[999910, 20]}");
  }

  @ParameterizedTest
  @CsvSource({"16143.72,16144", "0.0339012,0.0339", "-0.0,0", "1e-9,1.00e-09", "NaN,–"})
  void numbersKeepTheirWholeDigits(double value, String shown) {
    assertThat(Markup.number(value, 3)).isEqualTo(shown);
  }
}
