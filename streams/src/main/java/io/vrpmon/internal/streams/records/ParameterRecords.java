package io.vrpmon.internal.streams.records;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.schemas.ModelParameters;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Parameter sets to and from their records, which hold the draws by column to stay small. */
public final class ParameterRecords {
  private ParameterRecords() {}

  public static ModelParameters toRecord(String symbol, ParameterSet set) {
    Map<String, List<Double>> columns = new TreeMap<>();
    for (Map<String, Double> draw : set.draws()) {
      if (!draw.keySet().equals(set.draws().get(0).keySet())) {
        throw new InvalidInputException("every draw must name the same parameters");
      }
      draw.forEach(
          (name, value) -> columns.computeIfAbsent(name, key -> new ArrayList<>()).add(value));
    }
    return new ModelParameters(
        symbol,
        set.model(),
        set.version(),
        set.parameters(),
        set.sd(),
        columns,
        set.dataThrough(),
        set.effectiveFrom());
  }

  public static ParameterSet toSet(ModelParameters record) {
    Map<String, List<Double>> columns = record.getDraws();
    int count = columns.values().stream().mapToInt(List::size).max().orElse(0);
    if (columns.values().stream().anyMatch(column -> column.size() != count)) {
      throw new InvalidInputException("every parameter must have the same number of draws");
    }
    return new ParameterSet(
        record.getModel().toLowerCase(Locale.ROOT),
        record.getVersion(),
        record.getParameters(),
        record.getSd(),
        IntStream.range(0, count).mapToObj(row -> draw(columns, row)).toList(),
        record.getDataThrough(),
        record.getEffectiveFrom());
  }

  private static Map<String, Double> draw(Map<String, List<Double>> columns, int row) {
    Map<String, Double> draw = new TreeMap<>();
    columns.forEach((name, column) -> draw.put(name, column.get(row)));
    return draw;
  }
}
