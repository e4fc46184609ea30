package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The models that one parameter set gives. They hold no state and take up to a megabyte, so all the
 * symbols with that set share them.
 *
 * @param point under the point estimates
 * @param drawn under each posterior draw
 */
public record SharedModels(
    PricedModel point, List<PricedModel> drawn, RiskAversions riskAversions) {
  /** A set that drops out stays with the symbols that have it, and is built again for others. */
  private static final int MAX_REMEMBERED = 32;

  private static final Map<Key, SharedModels> RECENT = new LinkedHashMap<>(16, 0.75f, true);

  private record Key(ModelDefinition definition, ParameterSet set) {}

  public static SharedModels of(ModelDefinition definition, ParameterSet set) {
    Key key = new Key(definition, set);
    synchronized (RECENT) {
      SharedModels known = RECENT.get(key);
      if (known != null) {
        return known;
      }
    }
    SharedModels built = build(definition, set);
    synchronized (RECENT) {
      RECENT.put(key, built);
      if (RECENT.size() > MAX_REMEMBERED) {
        RECENT.remove(RECENT.keySet().iterator().next());
      }
    }
    return built;
  }

  private static SharedModels build(ModelDefinition definition, ParameterSet set) {
    Parameters values = definition.defaults().with(set.parameters());
    Model model = definition.build(values);
    List<Model> drawn =
        set.draws().stream().map(draw -> definition.build(values.with(draw))).toList();
    return new SharedModels(
        new PricedModel(model),
        drawn.stream().map(PricedModel::new).toList(),
        drawn.isEmpty()
            ? RiskAversions.fromStandardErrors(definition, values, set.sd())
            : RiskAversions.fromDraws(model, drawn));
  }
}
