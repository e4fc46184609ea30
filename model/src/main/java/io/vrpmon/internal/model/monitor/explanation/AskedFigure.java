package io.vrpmon.internal.model.monitor.explanation;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.monitor.alerts.Figure;
import io.vrpmon.internal.model.monitor.alerts.FigureReading;
import io.vrpmon.internal.model.monitor.alerts.Figures;
import io.vrpmon.internal.model.monitor.alerts.Judge;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.ValuedSwap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A figure to explain.
 *
 * @param name its key in an explanation
 */
public record AskedFigure(String name, Figure figure, int horizon) {
  /** Unlike a rule, this takes the premium as published even where no input measures it. */
  private static final Figure VRP =
      new Figure(
          "vrp",
          Figure.Source.PREMIUM,
          "vrp",
          Figure.Scale.PLAIN,
          (found, days) ->
              found instanceof Output.Premium premium && premium.horizonDays() == days
                  ? premium.premium().mean()
                  : Double.NaN);

  /** Those in a trader's units, which every explanation has. */
  public static final List<AskedFigure> HEADLINES =
      parseAll("implied_volatility", "expected_volatility", "premium", "volatility", "intensity");

  /** Those in the units of the stored fields, which every explanation has too. */
  public static final List<AskedFigure> STORED = parseAll("vrp", "variance");

  private static final int MAX_HORIZON = 3650;

  /** Reads a name that a rule could watch, with perhaps a horizon, as {@code return.var99:22}. */
  public static AskedFigure parse(String text) {
    String[] parts = text.split(":", 2);
    Figure figure = parts[0].equals(VRP.name()) ? VRP : Figures.named(parts[0]);
    if (parts.length == 1) {
      return of(figure, figure.source().usualHorizon());
    } else if (!figure.source().isByDays() && !figure.source().isBySessions()) {
      throw new InvalidInputException(figure.name() + " has no horizon");
    } else if (!parts[1].matches("\\d{1,4}") || Integer.parseInt(parts[1]) > MAX_HORIZON) {
      throw new InvalidInputException(
          "a horizon is a whole number up to %s, not '%s'".formatted(MAX_HORIZON, parts[1]));
    }
    return of(figure, Integer.parseInt(parts[1]));
  }

  public static List<AskedFigure> parseAll(String... texts) {
    return Stream.of(texts).map(AskedFigure::parse).toList();
  }

  static AskedFigure watchedBy(AlertRule rule) {
    return of(parse(rule.subject().figure()).figure, rule.subject().horizon());
  }

  private static AskedFigure of(Figure figure, int horizon) {
    boolean usual = horizon == figure.source().usualHorizon();
    return new AskedFigure(figure.name() + (usual ? "" : ":" + horizon), figure, horizon);
  }

  /** Whether a step gives it with no bands, densities or valuations. */
  boolean isMean() {
    return figure.isMean();
  }

  boolean isOfPositions() {
    return figure.source().isOfPositions();
  }

  /**
   * Its values in one model's findings, by their keys. A figure of positions has one for each, with
   * the id after a slash.
   */
  Map<String, Double> in(Findings findings) {
    Map<String, Double> values = new LinkedHashMap<>();
    if (figure.source() == Figure.Source.POSITION) {
      for (ValuedSwap swap : findings.all(ValuedSwap.class)) {
        values.put(name + Judge.OF_POSITION + swap.terms().id(), read(List.of(swap)));
      }
    } else {
      values.put(name, read(findings.items()));
    }
    return values;
  }

  private double read(List<?> items) {
    return figure.read(items, horizon).map(FigureReading::value).orElse(Double.NaN);
  }
}
