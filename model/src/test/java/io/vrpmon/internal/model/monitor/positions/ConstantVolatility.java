package io.vrpmon.internal.model.monitor.positions;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;

/** Normal returns, whose sum of squares is chi-squared. It can be simulated but not filtered. */
final class ConstantVolatility implements Model {
  static final double VARIANCE = 0.04;
  static final double SWAP_RATE = 0.0625;

  @Override
  public List<String> stateNames() {
    return List.of("V");
  }

  @Override
  public double[] typicalState() {
    return new double[] {VARIANCE};
  }

  @Override
  public double variance(double[] state) {
    return VARIANCE;
  }

  @Override
  public double intensity(double[] state) {
    return 0;
  }

  @Override
  public VarianceTerm term(double years) {
    return state -> new VarianceTerm.Rates(VARIANCE, 0, SWAP_RATE, 0, SWAP_RATE);
  }

  @Override
  public void advance(double[] state, RandomStream random, SessionPath path) {
    path.logReturn = Math.sqrt(VARIANCE * Units.SESSION) * random.normal();
    path.diffusiveVariance = VARIANCE;
  }

  @Override
  public Observation observe(
      double[] state, SessionPath path, Observation blank, RandomStream random) {
    return blank.withReturn(path.logReturn);
  }

  @Override
  public Filter filter(FilterSettings settings) {
    throw new UnsupportedOperationException();
  }
}
