package io.vrpmon.internal.app.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Files in vendors' layouts, each beside a plain twin, from the folder {@code cases} next to the
 * market data.
 */
@Tag("statistical")
class SharedCasesTest {
  /** The cases that the data cannot settle, and the option that their refusal names. */
  private static final Map<String, String> REFUSED =
      Map.of(
          "long-etf-price-as-iv",
          "#VXEEM",
          "chicago-time",
          "America/Chicago",
          "optionmetrics-x1000",
          "strike=thousandths");

  /** The cases with no twin, and how their last figure begins. */
  private static final Map<String, String> FIGURES =
      Map.of(
          "returns-first-dropped",
          ",4.919787",
          "settlement-prices-only",
          ",15.6010",
          "crypto-24x7",
          ",9.0631");

  @Test
  void eachGivesItsTwinsFiguresOrNamesTheOption() throws IOException {
    Path list = Prerequisites.data("../cases/cases.json");
    JsonNode cases = new ObjectMapper().readTree(list.toFile());

    assertThat(cases).hasSizeGreaterThan(30);
    for (JsonNode one : cases) {
      String name = one.get("name").asText();
      Cli result = run(one.get("args"), list);
      if (REFUSED.containsKey(name)) {
        assertThat(result.exitCode()).as(name).isEqualTo(2);
        assertThat(result.err()).contains(REFUSED.get(name));
      } else if (FIGURES.containsKey(name)) {
        assertThat(result.out()).contains(FIGURES.get(name));
      } else {
        assertThat(rounded(result))
            .as(name + result.err())
            .isNotEmpty()
            .isEqualTo(rounded(run(one.get("twin_args"), list)));
      }
    }
  }

  private static Cli run(JsonNode args, Path list) {
    String folder = Matcher.quoteReplacement(list.getParent() + "/");
    List<String> words = new ArrayList<>();
    args.forEach(
        arg -> words.add(arg.asText().replaceFirst("[\\w-]+\\.(csv|txt|zip)", folder + "$0")));
    return Cli.run(words.toArray());
  }

  private static String rounded(Cli result) {
    return result.out().replaceAll("(\\.\\d{9})\\d+", "$1");
  }
}
