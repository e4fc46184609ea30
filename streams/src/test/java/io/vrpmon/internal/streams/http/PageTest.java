package io.vrpmon.internal.streams.http;

import static io.vrpmon.internal.streams.view.Published.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import io.vrpmon.internal.page.Browser;
import io.vrpmon.internal.streams.view.FeedStatus;
import io.vrpmon.internal.streams.view.Published;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("integration")
class PageTest {
  private static final int WIDE = 1440;
  private static final int NARROW = 360;

  private static Browser browser;

  @TempDir Path folder;
  private ServedView served;

  @BeforeEach
  void serve() {
    served = new ServedView(folder, null);
  }

  @BeforeEach
  void startBrowser() throws IOException {
    if (browser == null) {
      browser =
          new Browser(
              Prerequisites.tool("chromium").toString(),
              Prerequisites.tool("chromedriver").toString());
    }
  }

  @AfterEach
  void stopServer() {
    served.close();
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void anEmptyPageSaysSoAndThenShowsFiguresInATradersUnits() throws InterruptedException {
    browser.open(served.url() + "#symbol=SPX", WIDE);
    browser.awaitText("#empty", "No figures yet");

    served.publish(Published.everything("SPX", "desk", NOW.minusSeconds(300)));
    served.publish(Published.everything("SPX", "desk", NOW));
    browser.awaitText("#rejects tr:nth-child(2)", "too late");

    assertThat(browser.text("#title")).contains("SPX −2.00% Live Stale input: implied Nowcast at");
    assertThat(browser.text("#tiles"))
        .contains(
            "Spot volatility 20.0% the filtered level 90%: 18.0 to 22.0",
            "Implied, 30 days 25.0%",
            "Premium, 30 days +5.0points unranked 90%: +3.9 to +6.2",
            "Value at risk, 99% 2.96% of value");
    assertThat(browser.text("#curve tbody tr")).isEqualTo("30 25.00 20.00 +5.00 +2.00 +3.00");
    assertThat(browser.text("#firing")).contains("Intensity spike", "9 against 6");
    assertThat(browser.text("#aversion tbody")).isEqualTo("Relative now 3.50 2.00 to 5.00");
    assertThat(browser.text("#inputs"))
        .contains("Implied stale not seen", "v1 fitted through 23 Feb 2024");
    assertThat(browser.text("#volatility .readout")).contains("20.0 (18.0 to 22.0)");
    assertThat(browser.errors())
        .allMatch(error -> error.contains("symbol=SPX") && error.contains("404"));
  }

  @Test
  void figuresThatMayBeOutOfDateNeverLookLive() throws InterruptedException {
    served.publish(Published.everything("SPX", "desk", NOW));
    browser.open(served.url() + "#symbol=SPX", WIDE);
    browser.awaitText("#freshness", "Live");

    served.feed = new FeedStatus(true, 0, "the Kafka broker does not answer");
    browser.awaitText("#problem", "the Kafka broker does not answer");
    assertThat(browser.text("#freshness")).isEqualTo("Not updating");

    served.now = NOW.plus(Duration.ofHours(1));
    served.feed = new FeedStatus(true, 0, null);
    browser.awaitText("#freshness", "Stale");
    assertThat(browser.text("#problem")).isEmpty();
    assertThat(browser.evaluate("getComputedStyle(tiles).filter").asText())
        .isEqualTo("grayscale(1)");

    served.close();
    browser.awaitText("#connection", "Disconnected");
    assertThat(browser.text("#problem")).contains("as they were at");
  }

  @Test
  void markupInNamesStaysTextAndANarrowPageDoesNotScrollSideways() throws InterruptedException {
    String markup = "<i id=\"made\">A&B</i>#?/" + "x".repeat(40);
    served.publish(List.of(Published.alert("0", "", NOW, true, "no model yet")));
    served.publish(Published.everything(markup, markup, NOW));
    served.publish(
        List.of(
            Published.alert(markup, markup, NOW, true, markup), Published.reject(markup, markup)));
    browser.open(served.url() + "#symbol=0", NARROW);
    browser.awaitText("#freshness", "No figures");

    browser.click("#watchlist a:nth-child(2)");
    browser.awaitText("#symbol", markup);

    assertThat(List.of("#firing", "#alerts", "#rejects"))
        .allMatch(part -> browser.text(part).contains(markup));
    assertThat(browser.evaluate("document.getElementById('made')").isNull()).isTrue();
    assertThat(browser.evaluate("document.documentElement.scrollWidth").asInt())
        .isLessThanOrEqualTo(NARROW);
    assertThat(browser.errors()).isEmpty();
  }

  /** The page and the commands each have the rule, in their own language. */
  @Test
  void thePageCallsAPremiumRichOrCheapAsTheCommandsDo() {
    browser.open(served.url(), WIDE);
    for (double vrp : List.of(-0.01, 0.01)) {
      for (double percentile : List.of(Double.NaN, 30.0, 30.1, 69.9, 70.0)) {
        String premium =
            "{implied_variance: 0.04, vrp: %s, percentile: %s}"
                .formatted(vrp, Double.isNaN(percentile) ? "null" : percentile);
        assertThat(
                browser
                    .evaluate("import('/assets/format.js').then(f => f.verdict(" + premium + "))")
                    .asText())
            .isEqualTo(TraderWords.verdict(TraderWords.premiumPoints(0.04, vrp), percentile));
      }
    }
  }

  @Test
  void theTokenServesAsAPasswordAndAnotherModelCanBeChosen() throws InterruptedException {
    served.close();
    served = new ServedView(folder, "0123456789abcdef");
    served.publish(Published.everything("SPX", "desk", NOW));
    served.publish(List.of(Published.premium("SPX", "pool", NOW, 91)));
    browser.open(served.url().replace("//", "//trader:0123456789abcdef@") + "#symbol=SPX", WIDE);
    browser.awaitText("#tiles", "Premium, 30 days");

    browser.click("#model option[value=pool]");

    browser.awaitText("#tiles", "Premium, 91 days");
    assertThat(browser.text("#tiles")).contains("Spot volatility – not published");
  }
}
