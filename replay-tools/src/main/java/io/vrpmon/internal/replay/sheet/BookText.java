package io.vrpmon.internal.replay.sheet;

import static io.vrpmon.internal.model.monitor.outputs.TraderWords.fixed;
import static io.vrpmon.internal.model.monitor.outputs.TraderWords.signed;

import io.vrpmon.internal.model.market.swaps.VarianceSwap;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Risk;
import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import io.vrpmon.internal.model.monitor.outputs.ValuedSwap;
import io.vrpmon.internal.replay.files.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The positions' part of the sheet: their terms, their risks, and past crises. */
final class BookText {
  private record Line(String name, Risk risk) {}

  private BookText() {}

  static List<String> lines(MorningSheet sheet) {
    List<List<String>> terms = new ArrayList<>();
    List<Line> risks = new ArrayList<>();
    for (SymbolSheet symbol : sheet.symbols()) {
      for (ValuedSwap position : symbol.positions()) {
        terms.add(terms(symbol.symbol, position));
        risks.add(new Line(position.terms().id(), position.risk()));
      }
    }
    if (risks.isEmpty()) {
      return List.of();
    }
    boolean anySettled =
        sheet.symbols().stream()
            .flatMap(symbol -> symbol.positions().stream())
            .anyMatch(position -> position.status() == ValuedSwap.Status.SETTLED);
    if (risks.size() > 1) {
      risks.add(new Line("Book", sheet.book()));
    }
    terms.add(
        0,
        List.of(
            "Position",
            "Symbol",
            "Side",
            "Expiry",
            "Vega",
            "Strike",
            "Cap",
            "Sessions",
            "Realized",
            "Implied"));
    List<String> lines = new ArrayList<>();
    section(lines, TextTable.lines(terms, 4));
    section(lines, tails(risks));
    lines.add("Profits and losses are at expiry, from the strike. In brackets: simulation error.");
    if (sheet.symbols().stream().filter(symbol -> !symbol.positions().isEmpty()).count() > 1) {
      lines.add("The book adds the symbols' losses up, with no credit for diversification.");
    }
    if (anySettled) {
      lines.add("A swap that settled before its symbol's last session is no part of the book.");
    }
    section(lines, crises(risks));
    return lines;
  }

  private static void section(List<String> lines, List<String> section) {
    if (!section.isEmpty()) {
      lines.add("");
      lines.addAll(section);
    }
  }

  private static List<String> terms(String symbol, ValuedSwap position) {
    VarianceSwap terms = position.terms();
    return List.of(
        terms.id(),
        symbol,
        terms.vega() < 0 ? "short" : "long",
        terms.expiry().toString(),
        amount(Math.abs(terms.vega())),
        fixed(terms.strike(), 2),
        terms.isCapped() ? fixed(terms.cap() * terms.strike(), 2) : "none",
        position.sessionsDone() + " of " + position.sessions(),
        fixed(TraderWords.points(position.accruedVariance()), 1),
        fixed(TraderWords.points(position.impliedVariance()), 1));
  }

  private static List<String> tails(List<Line> risks) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of("Position", "Mark", "Expected profit", "95% loss", "99% loss", "99% shortfall"));
    for (Line line : risks) {
      Output.TailRisk usual = line.risk.tail(0.95);
      Output.TailRisk far = line.risk.tail(0.99);
      rows.add(
          List.of(
              line.name,
              profit(line.risk.mark()),
              profit(line.risk.expectedPnl()),
              loss(usual.valueAtRisk(), usual.valueAtRiskError()),
              loss(far.valueAtRisk(), far.valueAtRiskError()),
              loss(far.expectedShortfall(), far.expectedShortfallError())));
    }
    return TextTable.lines(rows, 1);
  }

  private static List<String> crises(List<Line> risks) {
    List<String> names =
        risks.stream()
            .flatMap(line -> line.risk.crises().stream())
            .map(Risk.Scenario::name)
            .distinct()
            .toList();
    if (names.isEmpty()) {
      return List.of();
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(Stream.concat(Stream.of("Profit in"), names.stream()).toList());
    for (Line line : risks) {
      rows.add(
          Stream.concat(Stream.of(line.name), names.stream().map(name -> crisis(line.risk, name)))
              .toList());
    }
    List<String> lines = new ArrayList<>(TextTable.lines(rows, 1));
    if (risks.stream()
        .flatMap(line -> line.risk.crises().stream())
        .anyMatch(Risk.Scenario::standIn)) {
      lines.add("* The history does not cover it, so the S&P 500's moves stand in.");
    }
    return lines;
  }

  private static String crisis(Risk risk, String name) {
    return risk.crises().stream()
        .filter(crisis -> crisis.name().equals(name))
        .map(crisis -> (crisis.standIn() ? "*" : "") + profit(crisis.pnl()))
        .findAny()
        .orElse("-");
  }

  /** A negative loss is said in words, so that nobody reads its sign the wrong way. */
  private static String loss(double loss, double error) {
    if (Double.isNaN(loss)) {
      return "-";
    }
    return (loss < 0 ? "gains " : "") + amount(Math.abs(loss)) + " (" + amount(error) + ")";
  }

  private static String profit(double value) {
    return signed(value, decimals(value));
  }

  private static String amount(double value) {
    return fixed(value, decimals(value));
  }

  /** A vega of 1 gives amounts in volatility points, which need their decimals. */
  private static int decimals(double value) {
    return value != 0 && Math.abs(value) < 100 ? 2 : 0;
  }
}
