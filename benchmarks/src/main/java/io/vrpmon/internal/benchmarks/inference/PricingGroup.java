package io.vrpmon.internal.benchmarks.inference;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Group;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.runner.RunnerException;

/** Fourier pricing against QuantLib's fastest engine that is accurate to 1e-8 of spot. */
public final class PricingGroup implements Group {
  @Override
  public String name() {
    return "pricing";
  }

  @Override
  public void run(Bench bench) throws IOException, InterruptedException, RunnerException {
    PricingBenchmark panel = new PricingBenchmark();
    List<String> calls = rows(panel);
    String theirs =
        bench.execute(
            String.join("\n", calls),
            System.getenv().getOrDefault("PYTHON", "/usr/bin/python3"),
            bench.source("benchmarks/baselines/quantlib_heston.py").toString(),
            Double.toString(panel.law.speed()),
            Double.toString(panel.law.inflow() / panel.law.speed()),
            Double.toString(panel.law.volOfVol()),
            Double.toString(panel.law.correlation()));
    double quantLib = Bench.field(theirs, "seconds_per_price");
    double ours = bench.jmh(PricingBenchmark.class).of("panel") / calls.size();
    String engine = theirs.replaceAll("(?s)version (\\S+) engine (\\S+).*", "$1 ($2)");
    bench.note("QuantLib " + engine + ", us a price", 1e6 * quantLib);
    bench.note("vrpmon, us a price (30 options at 12 variances)", 1e6 * ours);
    bench.atLeast("times as fast as QuantLib", quantLib / ours, 30);
    bench.atMost("largest error, in 1e-8 of spot", 1e8 * Bench.field(theirs, "our_error"), 1);
  }

  private static List<String> rows(PricingBenchmark panel) {
    double[][][] calls = panel.panel();
    List<String> rows = new ArrayList<>();
    for (int d = 0; d < calls.length; d++) {
      for (int v = 0; v < calls[d].length; v++) {
        for (int k = 0; k < calls[d][v].length; k++) {
          rows.add(
              "%s %s %s %s"
                  .formatted(
                      panel.days[d], panel.moneyness[k], panel.variances[v], calls[d][v][k]));
        }
      }
    }
    return rows;
  }
}
