package io.vrpmon.internal.benchmarks;

import io.vrpmon.internal.benchmarks.commands.CalibrationGroup;
import io.vrpmon.internal.benchmarks.commands.ReplayGroup;
import io.vrpmon.internal.benchmarks.commands.StartupGroup;
import io.vrpmon.internal.benchmarks.commands.TickFileGroup;
import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Group;
import io.vrpmon.internal.benchmarks.inference.DeskGroup;
import io.vrpmon.internal.benchmarks.inference.FulopLiGroup;
import io.vrpmon.internal.benchmarks.inference.HestonGroup;
import io.vrpmon.internal.benchmarks.inference.PricingGroup;
import io.vrpmon.internal.benchmarks.page.OverviewGroup;
import io.vrpmon.internal.benchmarks.page.ReportGroup;
import io.vrpmon.internal.benchmarks.service.LatencyGroup;
import io.vrpmon.internal.benchmarks.service.RestatingGroup;
import io.vrpmon.internal.benchmarks.service.SymbolsGroup;
import io.vrpmon.internal.benchmarks.service.ThroughputGroup;
import io.vrpmon.internal.benchmarks.service.TicksGroup;
import io.vrpmon.internal.kernels.Simd;
import java.io.IOException;
import java.util.List;

/** The entry point of {@code benchmarks/run}. A missed target is printed, and is not a failure. */
public final class Benchmarks {
  private static final List<Group> GROUPS =
      List.of(
          // In the order of docs/performance.md.
          new ReplayGroup(),
          new CalibrationGroup(),
          new CalibrationGroup.OnReturns(),
          new DeskGroup(),
          new FulopLiGroup(),
          new HestonGroup(),
          new PricingGroup(),
          new TicksGroup(),
          new TickFileGroup(),
          new StartupGroup(),
          new ThroughputGroup(),
          new LatencyGroup(),
          new SymbolsGroup(),
          new RestatingGroup(),
          new OverviewGroup(),
          new ReportGroup());

  private Benchmarks() {}

  /** Runs the named groups, or all but the slow ones. */
  public static void main(String[] arguments) throws Exception {
    List<String> wanted = List.of(arguments);
    List<String> names = GROUPS.stream().map(Group::name).toList();
    if (!names.containsAll(wanted)) {
      System.err.println(
          "usage: benchmarks/run [GROUP...], where a group is one of " + String.join(", ", names));
      System.exit(wanted.contains("--help") ? 0 : 2);
    }
    Bench bench = Bench.ofCheckout();
    System.out.printf(
        "Java %s on %s, %d processors, %s kernels%n",
        Runtime.version(),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors(),
        Simd.enabled() ? "vector" : "scalar");
    boolean complete = true;
    for (Group group : GROUPS) {
      if (wanted.isEmpty() && group.isSlow()) {
        System.out.printf("%n%s is slow, and runs only when it is named%n", group.name());
      } else if (wanted.isEmpty() || wanted.contains(group.name())) {
        System.out.printf("%n%s%n", group.name());
        try {
          group.run(bench);
        } catch (IOException e) {
          // Most often a baseline's compiler or interpreter is missing; the other groups can still
          // run.
          System.err.println(group.name() + " stopped: " + e.getMessage());
          complete = false;
        }
      }
    }
    System.exit(complete ? 0 : 1);
  }
}
