package io.vrpmon.internal.model.inference.sampling;

import io.vrpmon.internal.kernels.RandomStream;

/** A normalised density on the samplers' unconstrained scale, from which one can draw. */
public interface Density {
  double logDensity(double[] position);

  double[] draw(RandomStream random);
}
