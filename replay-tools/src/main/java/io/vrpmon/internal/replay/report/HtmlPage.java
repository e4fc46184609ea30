package io.vrpmon.internal.replay.report;

import static io.vrpmon.internal.replay.report.Markup.escape;

import io.vrpmon.internal.page.SingleFile;
import io.vrpmon.internal.replay.files.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * One self-contained HTML page. Its words and tables are markup, with all text escaped; its charts
 * are data for the scripts that the live page uses too.
 */
public final class HtmlPage {
  private static final Pattern NUMERIC =
      Pattern.compile("[-+]?[0-9∞][0-9.,e+-]*%?( \\(.*\\))?|[-–]|");

  private final String title;
  private final StringBuilder body = new StringBuilder();
  private final List<Map<String, Object>> figures = new ArrayList<>();
  private final Map<String, Object> data = new LinkedHashMap<>(Map.of("figures", figures));

  public HtmlPage(String title) {
    this.title = title;
    element("h1", "", title);
  }

  public HtmlPage heading(String text) {
    return element("h2", "", text);
  }

  public HtmlPage paragraph(String text) {
    return element("p", "", text);
  }

  /** A finding set apart in green or orange. The words must say which it is, too. */
  public HtmlPage verdict(boolean good, String text) {
    return element("p", good ? " class=\"verdict\"" : " class=\"verdict bad\"", text);
  }

  /** Findings in one list, each led by the word for its tone. */
  public HtmlPage conclusions(List<Conclusion> all) {
    body.append("<ul id=\"findings\">\n");
    for (Conclusion one : all) {
      body.append("<li class=\"").append(one.tone().name().toLowerCase(Locale.ROOT)).append("\">");
      element("b", "", one.tone().word()).element("span", "", one.text());
      body.append("</li>\n");
    }
    body.append("</ul>\n");
    return this;
  }

  /** A table; columns that hold only numbers are set to the right. */
  public HtmlPage table(List<String> header, List<List<String>> rows) {
    if (rows.stream().anyMatch(row -> row.size() != header.size())) {
      throw new IllegalArgumentException("every row needs a cell for each of " + header);
    }
    List<Boolean> numeric =
        IntStream.range(0, header.size())
            .mapToObj(c -> rows.stream().allMatch(row -> NUMERIC.matcher(row.get(c)).matches()))
            .toList();
    body.append("<div class=\"card sheet\"><div class=\"scroll\"><table>\n");
    row("th", header, numeric);
    rows.forEach(cells -> row("td", cells, numeric));
    body.append("</table></div></div>\n");
    return this;
  }

  /** A chart across the page. */
  public HtmlPage chart(Chart chart) {
    figures.add(chart.tree());
    body.append("<figure class=\"card\"><figcaption>");
    element("span", "", chart.title()).element("small", "", chart.unit());
    body.append("</figcaption></figure>\n");
    return this;
  }

  /** Small charts, two to a row. */
  public HtmlPage charts(List<Chart> charts) {
    body.append("<div class=\"cards\">\n");
    charts.forEach(this::chart);
    body.append("</div>\n");
    return this;
  }

  /** The live page's view of one symbol, on these days. */
  HtmlPage explorer(Map<String, Object> days) {
    data.put("days", days);
    body.append("<div id=\"days\"></div>\n");
    return this;
  }

  public String render() {
    return SingleFile.of(escape(title), body, Json.compact(data));
  }

  private void row(String tag, List<String> cells, List<Boolean> numeric) {
    body.append("<tr>");
    for (int c = 0; c < cells.size(); c++) {
      element(tag, numeric.get(c) ? " class=\"n\"" : "", cells.get(c));
    }
    body.append("</tr>\n");
  }

  private HtmlPage element(String tag, String attributes, String text) {
    body.append("<%s%s>%s</%s>\n".formatted(tag, attributes, escape(text), tag));
    return this;
  }
}
