package io.vrpmon.internal.benchmarks.harness;

/** Benchmarks that are run together, and named on the command line. */
public interface Group {
  String name();

  /** Measures, and reports each figure to the bench. */
  void run(Bench bench) throws Exception;
}
