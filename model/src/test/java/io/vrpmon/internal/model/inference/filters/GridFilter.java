package io.vrpmon.internal.model.inference.filters;

import io.vrpmon.internal.model.inference.paths.SessionDensity;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The exact filter of a one-factor model, by quadrature over the logarithm of its variance. */
record GridFilter(double logLikelihood, double[] means, double[] sds, double smoothedMean) {
  private static final double LOWEST_LOG = -7;
  private static final double SPACING = 0.02;
  private static final int NODES = 350;

  /** The smoothed mean is that of the given session's variance, after all the sessions. */
  static GridFilter run(List<SessionDensity> sessions, int entries, int regimes, int smoothed) {
    double[] means = new double[sessions.size()];
    double[] sds = new double[sessions.size()];
    double logLikelihood = 0;
    List<Node> nodes = List.of(new Node(new double[entries], 1, 0));
    for (int t = 0; t < sessions.size(); t++) {
      List<Node> next = new ArrayList<>();
      for (int n = 0; n < NODES * regimes; n++) {
        double[] state = new double[entries];
        state[0] = Math.exp(LOWEST_LOG + SPACING * (n % NODES));
        state[1] = n < NODES ? 0 : 1;
        double mass = 0;
        double past = 0;
        for (Node from : nodes) {
          double flow =
              from.mass * SPACING * Math.exp(sessions.get(t).logDensity(from.state, state, null));
          mass += flow;
          past += flow * from.past;
        }
        next.add(new Node(state, mass, t == smoothed ? state[0] : past / mass));
      }
      double total = next.stream().mapToDouble(Node::mass).sum();
      logLikelihood += Math.log(total);
      nodes =
          next.stream()
              .filter(node -> node.mass > 1e-10 * total)
              .map(node -> new Node(node.state, node.mass / total, node.past))
              .toList();
      double mean = mean(nodes, node -> node.state[0]);
      means[t] = mean;
      sds[t] = Math.sqrt(mean(nodes, node -> Math.pow(node.state[0] - mean, 2)));
    }
    return new GridFilter(logLikelihood, means, sds, mean(nodes, Node::past));
  }

  private static double mean(List<Node> nodes, ToDoubleFunction<Node> figure) {
    return nodes.stream().mapToDouble(node -> node.mass * figure.applyAsDouble(node)).sum();
  }

  private record Node(double[] state, double mass, double past) {}
}
