package io.vrpmon.internal.benchmarks.harness;

/** Benchmarks that are run together, and named on the command line. */
public interface Group {
  String name();

  /** Whether it takes so long that it runs only when it is named. */
  default boolean isSlow() {
    return false;
  }

  /** Measures, and reports each figure to the bench. */
  void run(Bench bench) throws Exception;
}
