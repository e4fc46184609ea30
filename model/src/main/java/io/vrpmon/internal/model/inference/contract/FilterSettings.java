package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.model.core.Checks;

/**
 * The choice of filter and its effort. A filter ignores the settings that do not concern it.
 *
 * @param particles particles, or the practical filter's draws
 * @param jumpNodes points at which a variance jump's size is evaluated
 * @param lag sessions in the practical filter's window
 * @param learnParameters whether the practical filter updates parameters too
 */
public record FilterSettings(
    String kind, int particles, int jumpNodes, int lag, boolean learnParameters) {
  public static final String PARTICLE = "particle";
  public static final String PRACTICAL = "practical";
  public static final int MAX_PARTICLES = 1_000_000;

  public FilterSettings {
    Checks.between(particles, 2, MAX_PARTICLES, "particles");
    Checks.between(jumpNodes, 1, 64, "jump nodes");
    Checks.between(lag, 1, 252, "lag");
  }

  public static FilterSettings of(String kind, int particles) {
    return new FilterSettings(kind, particles, 5, 21, false);
  }

  public FilterSettings withParticles(int count) {
    return new FilterSettings(kind, count, jumpNodes, lag, learnParameters);
  }

  public FilterSettings withJumpNodes(int count) {
    return new FilterSettings(kind, particles, count, lag, learnParameters);
  }
}
