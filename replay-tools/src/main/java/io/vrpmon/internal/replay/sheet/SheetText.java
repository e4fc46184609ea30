package io.vrpmon.internal.replay.sheet;

import static io.vrpmon.internal.model.monitor.outputs.TraderWords.fixed;
import static io.vrpmon.internal.model.monitor.outputs.TraderWords.percent;
import static io.vrpmon.internal.model.monitor.outputs.TraderWords.signed;

import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.replay.files.TextTable;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The sheet for a terminal: a few lines for one symbol, or a row for each of many. */
final class SheetText {
  private static final DateTimeFormatter MINUTE = DateTimeFormatter.ofPattern("HH:mm", Locale.ROOT);

  private SheetText() {}

  static List<String> lines(MorningSheet sheet) {
    List<String> lines = new ArrayList<>();
    lines.addAll(sheet.symbols().size() == 1 ? one(sheet.symbols().get(0)) : many(sheet.symbols()));
    lines.add("");
    sheet.symbols().forEach(one -> lines.addAll(events(one)));
    lines.addAll(troubles(sheet));
    lines.addAll(BookText.lines(sheet));
    return lines;
  }

  private static List<String> one(SymbolSheet sheet) {
    String heading =
        "%s at %s, by the model %s".formatted(sheet.symbol, moment(sheet), sheet.model);
    if (!sheet.hasFigures()) {
      return List.of(heading + ", which has no figures for it");
    }
    List<String> lines = new ArrayList<>(List.of(heading, "", answer(sheet), ""));
    String quote = fixed(sheet.quotedVolatility(), 1);
    List<List<String>> rows =
        List.of(
            List.of(
                "Implied volatility",
                fixed(sheet.impliedVolatility(), 1),
                "over 30 days" + (quote.equals("-") ? "" : "; the market's quote is " + quote)),
            List.of("Expected volatility", fixed(sheet.expectedVolatility(), 1), ""),
            List.of(
                "Premium",
                fixed(sheet.premium(), 1),
                "90%% band %s; %s on the day"
                    .formatted(band(sheet), signed(sheet.premiumChange(), 1))),
            List.of(
                "Jumps a year",
                fixed(sheet.intensity(), 1),
                "%s times the usual %s"
                    .formatted(jumpRisk(sheet), fixed(sheet.usualIntensity(), 1))),
            List.of(
                "99% value at risk",
                percent(sheet.valueAtRisk(1), 1),
                "of %s in a session, and %s in a month"
                    .formatted(sheet.symbol, percent(sheet.valueAtRisk(Forecast.MONTH), 1))));
    TextTable.lines(rows, 3).forEach(line -> lines.add("  " + line));
    return lines;
  }

  private static String answer(SymbolSheet sheet) {
    if (Double.isNaN(sheet.premium())) {
      return "The premium is not known.";
    }
    String size = fixed(Math.abs(sheet.premium()), 1);
    String gap =
        "implied is %s points %s expected".formatted(size, sheet.premium() < 0 ? "below" : "above");
    return Double.isNaN(sheet.percentile())
        ? "The history is too short to rank the premium: " + gap + "."
        : "Volatility is %s: %s, a richer premium than on %s%% of %s sessions since %s."
            .formatted(
                sheet.verdict().toUpperCase(Locale.ROOT),
                gap,
                fixed(sheet.percentile(), 0),
                fixed(sheet.historySessions(), 0),
                sheet.historyFrom().getYear());
  }

  private static List<String> many(List<SymbolSheet> sheets) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "Symbol",
            "As of",
            "Verdict",
            "Implied",
            "Expected",
            "Premium",
            "90% band",
            "Change",
            "Percentile",
            "Jump risk",
            "99% VaR"));
    for (SymbolSheet sheet : sheets) {
      rows.add(
          List.of(
              sheet.symbol,
              sheet.latest.isFinal() ? sheet.latest.date().toString() : moment(sheet),
              sheet.verdict(),
              fixed(sheet.impliedVolatility(), 1),
              fixed(sheet.expectedVolatility(), 1),
              fixed(sheet.premium(), 1),
              band(sheet),
              signed(sheet.premiumChange(), 1),
              fixed(sheet.percentile(), 0),
              jumpRisk(sheet),
              percent(sheet.valueAtRisk(1), 1)));
    }
    List<String> lines = new ArrayList<>(TextTable.lines(rows, 3));
    lines.add("");
    lines.add(
        "Volatilities are in points, over 30 days. Jump risk is a multiple of its usual level, and");
    lines.add("value at risk is a share of the underlying's value, over one session.");
    return lines;
  }

  /** The announcements within the month that the sheet's volatilities cover. */
  private static List<String> events(SymbolSheet sheet) {
    return sheet.events().stream()
        .filter(
            event -> !event.session().isAfter(sheet.latest.date().plusDays(Forecast.PREMIUM_DAYS)))
        .map(
            event ->
                "Event: %s %s, in the session of %s; a move of %s is expected%s"
                    .formatted(
                        sheet.symbol,
                        event.kind(),
                        event.session(),
                        percent(event.expectedMove(), 1),
                        Double.isNaN(event.impliedMove())
                            ? ""
                            : ", and options imply " + percent(event.impliedMove(), 1)))
        .toList();
  }

  private static List<String> troubles(MorningSheet sheet) {
    List<String> lines = new ArrayList<>();
    for (SymbolSheet one : sheet.symbols()) {
      one.firing()
          .forEach(
              alert ->
                  lines.add(
                      "Firing: %s %s, since %s, when %s"
                          .formatted(
                              one.symbol, alert.rule(), alert.stamp().date(), alert.message())));
      if (!one.stale().isEmpty()) {
        lines.add("Stale: " + one.symbol + " " + String.join(", ", one.stale()));
      }
    }
    if (lines.isEmpty()) {
      lines.add("No alert is firing, and no input is stale.");
    }
    sheet.warnings().forEach(warning -> lines.add("Warning: " + warning));
    return lines;
  }

  private static String moment(SymbolSheet sheet) {
    return sheet.latest.isFinal()
        ? "the close of " + sheet.latest.date()
        : sheet.latest.date()
            + " "
            + MINUTE.format(sheet.latest.time().atZone(sheet.calendar.zone()));
  }

  private static String band(SymbolSheet sheet) {
    return fixed(sheet.premiumLow(), 1) + " to " + fixed(sheet.premiumHigh(), 1);
  }

  private static String jumpRisk(SymbolSheet sheet) {
    return fixed(sheet.intensity() / sheet.usualIntensity(), 1);
  }
}
