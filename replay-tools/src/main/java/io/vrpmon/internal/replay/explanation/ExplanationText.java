package io.vrpmon.internal.replay.explanation;

import static io.vrpmon.internal.model.monitor.outputs.TraderWords.fixed;
import static io.vrpmon.internal.model.monitor.outputs.TraderWords.signed;

import io.vrpmon.internal.model.core.Software;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.alerts.Figure;
import io.vrpmon.internal.model.monitor.alerts.Verdict;
import io.vrpmon.internal.model.monitor.explanation.AskedFigure;
import io.vrpmon.internal.model.monitor.explanation.Explanation;
import io.vrpmon.internal.model.monitor.explanation.Move;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import io.vrpmon.internal.replay.files.TextTable;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** An explanation for a terminal, in a trader's units. */
public final class ExplanationText {
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT);
  private static final Map<String, String> TITLES =
      Map.of(
          "implied_volatility", "Implied volatility",
          "expected_volatility", "Expected volatility",
          "premium", "Premium",
          "volatility", "Spot volatility",
          "intensity", "Jumps a year");

  private final Explanation why;
  private final ZoneId zone;
  private final List<String> lines = new ArrayList<>();

  private ExplanationText(Explanation why, ZoneId zone) {
    this.why = why;
    this.zone = zone;
  }

  /**
   * The whole text but its warnings.
   *
   * @param asked the figures that the user named; those in stored units are shown only if named
   */
  public static List<String> lines(
      Explanation why, InputOrigins origins, List<AskedFigure> asked, ZoneId zone) {
    ExplanationText text = new ExplanationText(why, zone);
    text.addHeading();
    text.addInputs(origins);
    Map<String, Move> shown = new LinkedHashMap<>(why.moves());
    AskedFigure.STORED.stream()
        .map(AskedFigure::name)
        .filter(name -> asked.stream().noneMatch(one -> one.name().equals(name)))
        .forEach(shown::remove);
    text.addMoves(shown);
    text.addRules();
    // A correction's reason is anyone's text, and must not steer the terminal.
    return text.lines.stream().map(line -> line.replaceAll("\\p{Cc}", " ")).toList();
  }

  private void addHeading() {
    Stamp stamp = why.stamp();
    lines.add("%s at %s, by the model %s".formatted(stamp.symbol(), moment(stamp), stamp.model()));
    lines.add(
        "Journal line %s, revision %s, parameters %s, vrpmon %s"
            .formatted(stamp.line(), stamp.revision(), stamp.parameterVersion(), Software.VERSION));
    Move premium = why.moves().get("premium");
    Stamp since = why.since();
    if (since != null && premium != null && !premium.byInput().isEmpty()) {
      Map.Entry<String, Double> largest =
          Collections.max(
              premium.byInput().entrySet(),
              Comparator.comparingDouble(
                  share -> share.getValue() * Math.signum(premium.change())));
      lines.add("");
      lines.add(
          "The premium is %s points %s than at %s. The largest share is %s, at %s."
              .formatted(
                  fixed(Math.abs(premium.change()), 2),
                  premium.change() < 0 ? "cheaper" : "richer",
                  moment(since),
                  largest.getKey(),
                  signed(largest.getValue(), 2)));
    }
  }

  private void addInputs(InputOrigins origins) {
    Observation seen = why.inputs();
    Set<Channel> stale = why.after() == null ? seen.stale() : why.after().stale();
    List<List<String>> rows = new ArrayList<>(List.of(List.of("Input", "Value", "From")));
    for (Channel input : Channel.values()) {
      List<String> values = seen.has(input) ? values(seen, input) : List.of();
      List<String> places = seen.has(input) ? origins.words(input) : List.of();
      for (int i = 0; i < Math.max(values.size(), places.size()); i++) {
        rows.add(List.of(i == 0 ? input.label() : "", item(values, i), item(places, i)));
      }
      if (stale.contains(input)) {
        rows.add(List.of(input.label(), "stale", ""));
      }
    }
    addTable(rows, 3);
  }

  private static String item(List<String> items, int index) {
    return index < items.size() ? items.get(index) : "";
  }

  private static List<String> values(Observation seen, Channel input) {
    return switch (input) {
      case RETURN -> List.of(signed(100 * Math.expm1(seen.logReturn()), 2) + "%");
      case REALIZED -> List.of(inPoints(seen.realized().variance()));
      case BIPOWER -> List.of(inPoints(seen.realized().bipower()));
      case IMPLIED ->
          seen.implied().stream()
              .map(quote -> inPoints(quote.variance()) + at(quote.days()))
              .toList();
      case CUMULANTS ->
          seen.cumulants().stream()
              .map(
                  one ->
                      "skewness "
                          + fixed(one.third() / Math.pow(one.second(), 1.5), 2)
                          + at(one.days()))
              .toList();
      case OPTIONS -> List.of(seen.options().size() + " prices");
    };
  }

  private static String inPoints(double variance) {
    return fixed(TraderWords.points(variance), 2) + " points";
  }

  private static String at(double days) {
    return " at " + fixed(days, 0) + " days";
  }

  private void addMoves(Map<String, Move> moves) {
    List<String> causes = keys(moves, Move::byInput);
    List<String> tenors = keys(moves, Move::byTenor);
    List<List<String>> rows = new ArrayList<>();
    List<List<String>> tenorRows = new ArrayList<>();
    rows.add(joined(List.of("Figure", "Before", "After", "Change"), causes));
    tenorRows.add(joined(List.of("The share of implied"), tenors));
    moves.forEach(
        (name, move) -> {
          Shown shown = Shown.of(move);
          String title = TITLES.getOrDefault(name, name) + shown.unit;
          rows.add(
              joined(
                  List.of(
                      title,
                      fixed(shown.before, shown.decimals),
                      fixed(shown.after, shown.decimals),
                      shown.share(move.change())),
                  shown.shares(causes, move.byInput())));
          if (!move.byTenor().isEmpty()) {
            tenorRows.add(joined(List.of(title), shown.shares(tenors, move.byTenor())));
          }
        });
    addTable(rows, 1);
    if (!tenors.isEmpty()) {
      addTable(tenorRows, 1);
    }
    lines.add("");
    lines.add(
        "Volatilities are in points, over 30 days. The shares to the right of a change add up to it.");
  }

  /** A move in the unit that people read, and the factor that takes its shares there. */
  private record Shown(double before, double after, double factor, int decimals, String unit) {
    static Shown of(Move move) {
      if (move.figure().scale() == Figure.Scale.LOG_LOSS) {
        double before = 100 * TraderWords.shareLost(move.before());
        double after = 100 * TraderWords.shareLost(move.after());
        double factor = move.change() == 0 ? 100 - before : (after - before) / move.change();
        return new Shown(before, after, factor, 2, ", % of value");
      }
      double size =
          DoubleStream.of(move.before(), move.after())
              .filter(Double::isFinite)
              .map(Math::abs)
              .max()
              .orElse(0);
      int decimals =
          size >= 1000 ? 0 : size >= 1 || move.figure().scale() == Figure.Scale.POINTS ? 2 : 4;
      return new Shown(move.before(), move.after(), 1, decimals, "");
    }

    String share(double stored) {
      return signed(factor * stored, decimals);
    }

    List<String> shares(List<String> names, Map<String, Double> stored) {
      return names.stream().map(name -> share(stored.getOrDefault(name, Double.NaN))).toList();
    }
  }

  private static List<String> keys(
      Map<String, Move> moves, Function<Move, Map<String, Double>> shares) {
    return moves.values().stream()
        .flatMap(move -> shares.apply(move).keySet().stream())
        .distinct()
        .toList();
  }

  private static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private void addRules() {
    List<List<String>> rows = new ArrayList<>(List.of(List.of("Rule", "Status", "Arithmetic")));
    for (Verdict verdict : why.verdicts()) {
      String status =
          verdict.firing()
              ? verdict.wasFiring() ? "firing" : "starts"
              : verdict.wasFiring() ? "ends" : "quiet";
      rows.add(List.of(verdict.episode(), status, verdict.arithmetic()));
    }
    addTable(rows, 3);
    if (!why.alerts().isEmpty()) {
      lines.add("");
    }
    for (Output.Alert alert : why.alerts()) {
      lines.add(
          "%s %s at %s, in line %s: %s"
              .formatted(
                  alert.rule(),
                  alert.firing() ? "fired" : "resolved",
                  moment(alert.stamp()),
                  alert.stamp().line(),
                  alert.message()));
    }
  }

  /** The first row is the heading, and a table with no other row is left out. */
  private void addTable(List<List<String>> rows, int textColumns) {
    if (rows.size() > 1) {
      lines.add("");
      TextTable.lines(rows, textColumns).forEach(line -> lines.add("  " + line));
    }
  }

  private String moment(Stamp stamp) {
    return stamp.isFinal()
        ? "the close of " + stamp.date()
        : stamp.date() + " " + CLOCK.format(stamp.time().atZone(zone));
  }
}
