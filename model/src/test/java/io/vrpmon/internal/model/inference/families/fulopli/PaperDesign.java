package io.vrpmon.internal.model.inference.families.fulopli;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.testing.ReferenceValues;
import java.util.List;

/** The simulation design of Fulop and Li (2015), Table 4. */
final class PaperDesign {
  static final Parameters PARAMETERS =
      ModelCatalog.named("fulop-li")
          .defaults()
          .with(ReferenceValues.cases("fl-table4-calm").get(0).numbers("parameters"));
  static final FulopLiModel MODEL = new FulopLiModel(PARAMETERS);
  static final FilterSettings FILTER = ModelCatalog.named("fulop-li").defaultFilter();

  private PaperDesign() {}

  /**
   * A draw from the priors. Draws beyond a bound land on it, so zeros and perfect correlation are
   * common.
   */
  static Parameters wild(RandomStream random) {
    Parameters values = PARAMETERS;
    for (ParameterSpec spec : values.specs()) {
      double value = spec.prior().first() + spec.prior().second() * random.normal();
      values =
          values.withNearest(spec.name(), spec.name().equals("sigma_e") ? Math.exp(value) : value);
    }
    return values;
  }

  /** Keeps each tenor, and each return, with the given probability. */
  static List<Observation> thinned(List<Observation> history, double tenors, double returns) {
    RandomStream random = new RandomStream(7);
    return history.stream()
        .map(
            day ->
                day.withImplied(
                    day.implied().stream().filter(quote -> random.uniform() < tenors).toList()))
        .map(day -> random.uniform() < returns ? day : day.withReturn(Double.NaN))
        .toList();
  }
}
