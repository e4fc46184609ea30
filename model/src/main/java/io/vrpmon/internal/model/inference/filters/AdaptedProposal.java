package io.vrpmon.internal.model.inference.filters;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.SystematicResampler;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.paths.Expansion;
import io.vrpmon.internal.model.inference.paths.NextStateProposal;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.inference.paths.SessionDensity;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The nearly fully adapted auxiliary proposal of Pitt and Shephard (1999). Ancestors are chosen by
 * how well they predict the session, and each offspring is drawn given the session's data. So the
 * cloud keeps its width even on a day that only one ancestor explains.
 */
public final class AdaptedProposal implements Proposal {
  /** The filters that every {@link PathModel} offers. */
  public static final List<FilterSettings> FILTERS =
      List.of(
          FilterSettings.of(FilterSettings.PARTICLE, 1000),
          FilterSettings.practical(500),
          BootstrapModel.FILTER);

  private final PathModel model;
  private final double[] typical;
  private final Expansion scratch = new Expansion();
  private final List<NextStateProposal> fits = new ArrayList<>();

  public AdaptedProposal(PathModel model) {
    this.model = model;
    typical = model.typicalState();
  }

  /** The particle or practical filter of a model, as the settings choose. */
  public static Filter filter(PathModel model, FilterSettings settings) {
    return settings instanceof FilterSettings.FixedLag window
        ? new PracticalFilter(model, window)
        : new ParticleFilter(new AdaptedProposal(model), settings.particles());
  }

  @Override
  public int dimension() {
    return typical.length;
  }

  @Override
  public boolean needsEqualWeights() {
    return true;
  }

  @Override
  public void initialise(double[][] states, Observation first, RandomStream random) {
    for (double[] entry : states) {
      Arrays.fill(entry, 0);
    }
  }

  @Override
  public void propagate(
      double[][] states,
      Observation observation,
      RandomStream random,
      double[] logWeights,
      double[] jumpProbabilities) {
    SessionDensity session = model.densities(List.of(observation)).get(0);
    int count = logWeights.length;
    double[][] before = new double[count][typical.length];
    double[] chances = new double[count];
    double[] after = typical.clone();
    for (int i = 0; i < count; i++) {
      for (int entry = 0; entry < states.length; entry++) {
        before[i][entry] = states[entry][i];
      }
      if (i == fits.size()) {
        fits.add(new NextStateProposal(model));
      }
      // Each search starts where the last one ended, which is nearly always close.
      chances[i] = fits.get(i).fit(session, before[i], after, scratch);
    }
    Weights.normaliseLogs(chances, count);
    int[] ancestors = new int[count];
    SystematicResampler.resample(chances, count, random.uniform(), ancestors);
    for (int i = 0; i < count; i++) {
      int ancestor = ancestors[i];
      logWeights[i] =
          fits.get(ancestor).draw(session, before[ancestor], after, random)
              - PortableMath.log(count * chances[ancestor]);
      jumpProbabilities[i] = session.jumpProbability(before[ancestor], after);
      for (int entry = 0; entry < states.length; entry++) {
        states[entry][i] = after[entry];
      }
    }
  }
}
