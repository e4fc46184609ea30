package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.model.core.Checks;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The choice of a filter, with the settings that a filter of its type takes. */
public sealed interface FilterSettings {
  String PARTICLE = "particle";
  String PRACTICAL = "practical";
  int MAX_PARTICLES = 1_000_000;
  int MAX_JUMP_NODES = 64;
  int MAX_LAG = 252;
  int DEFAULT_JUMP_NODES = 5;
  int DEFAULT_LAG = 21;

  /** The name that {@code --filter} takes. */
  String kind();

  /** The number of particles, or of a fixed-lag filter's draws. */
  int particles();

  /** These settings with each override that applies to their type. */
  FilterSettings with(Overrides overrides);

  /** What a user asked for on the command line or in a configuration; null keeps a default. */
  record Overrides(
      @Nullable Integer particles,
      @Nullable Integer jumpNodes,
      @Nullable Integer lag,
      @Nullable Boolean learnParameters) {
    /** One set of flags serves several models, so a value is checked even where it is unused. */
    public Overrides {
      Checks.between(Objects.requireNonNullElse(jumpNodes, 1), 1, MAX_JUMP_NODES, "jump nodes");
      Checks.between(Objects.requireNonNullElse(lag, 1), 1, MAX_LAG, "lag");
    }

    private int particlesOr(int usual) {
      return Objects.requireNonNullElse(particles, usual);
    }
  }

  /** A filter whose only setting is its size. */
  record Particles(String kind, int particles) implements FilterSettings {
    public Particles {
      requireParticles(particles);
    }

    @Override
    public Particles with(Overrides overrides) {
      return new Particles(kind, overrides.particlesOr(particles));
    }
  }

  /**
   * A filter that integrates a variance jump's size numerically.
   *
   * @param jumpNodes points at which the size is evaluated
   */
  record Quadrature(String kind, int particles, int jumpNodes) implements FilterSettings {
    public Quadrature {
      requireParticles(particles);
    }

    @Override
    public Quadrature with(Overrides overrides) {
      return new Quadrature(
          kind,
          overrides.particlesOr(particles),
          Objects.requireNonNullElse(overrides.jumpNodes(), jumpNodes));
    }
  }

  /**
   * A filter that revises its last sessions at every step.
   *
   * @param lag sessions in the window
   * @param learnParameters whether it updates parameters too
   */
  record FixedLag(String kind, int particles, int lag, boolean learnParameters)
      implements FilterSettings {
    public FixedLag {
      requireParticles(particles);
    }

    @Override
    public FixedLag with(Overrides overrides) {
      return new FixedLag(
          kind,
          overrides.particlesOr(particles),
          Objects.requireNonNullElse(overrides.lag(), lag),
          Objects.requireNonNullElse(overrides.learnParameters(), learnParameters));
    }
  }

  static FilterSettings of(String kind, int particles) {
    return new Particles(kind, particles);
  }

  /** The practical filter with the usual window and fixed parameters. */
  static FixedLag practical(int draws) {
    return new FixedLag(PRACTICAL, draws, DEFAULT_LAG, false);
  }

  default FilterSettings withParticles(int count) {
    return with(new Overrides(count, null, null, null));
  }

  default FilterSettings withJumpNodes(int count) {
    return with(new Overrides(null, count, null, null));
  }

  /** Tells settings apart in stored data. Checkpoints of format 1 depend on this very text. */
  default String signature() {
    return "FilterSettings[kind=%s, particles=%s, jumpNodes=%s, lag=%s, learnParameters=%s]"
        .formatted(
            kind(),
            particles(),
            this instanceof Quadrature nodes ? nodes.jumpNodes() : DEFAULT_JUMP_NODES,
            this instanceof FixedLag window ? window.lag() : DEFAULT_LAG,
            this instanceof FixedLag window && window.learnParameters());
  }

  private static void requireParticles(int particles) {
    Checks.between(particles, 2, MAX_PARTICLES, "particles");
  }
}
