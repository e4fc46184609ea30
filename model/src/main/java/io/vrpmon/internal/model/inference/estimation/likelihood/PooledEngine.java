package io.vrpmon.internal.model.inference.estimation.likelihood;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The objective of a pooled fit: the sum over markets of the log-likelihood less the model's {@link
 * Model#forecastLosses}. Each market is filtered from its own start, with its own random numbers.
 *
 * @param markets their sessions, end to end, are the history of every batch
 */
record PooledEngine(LikelihoodEngine engine, List<List<Observation>> markets, int threads)
    implements LikelihoodEngine {

  @Override
  public List<double[]> logLikelihoods(LikelihoodBatch batch) {
    List<double[]> sums =
        Stream.generate(() -> new double[batch.spans()]).limit(batch.parameters().size()).toList();
    long sessions = 0;
    for (int market = 0; market < markets.size(); market++) {
      // A market takes its share of the spans. If they are few, it shares one with its neighbour.
      int first = (int) (sessions * batch.spans() / batch.history().size());
      sessions += markets.get(market).size();
      int end = (int) (sessions * batch.spans() / batch.history().size());
      LikelihoodBatch own = onMarket(batch, market, Math.max(1, end - first));
      List<double[]> scores = engine.logLikelihoods(own);
      List<double[]> losses = new CpuEngine(threads).inParallel(sums.size(), i -> losses(own, i));
      for (int i = 0; i < sums.size(); i++) {
        for (int span = 0; span < own.spans(); span++) {
          sums.get(i)[first + span] += scores.get(i)[span] - losses.get(i)[span];
        }
      }
    }
    return sums;
  }

  private LikelihoodBatch onMarket(LikelihoodBatch batch, int market, int spans) {
    long[] seeds =
        Arrays.stream(batch.seeds()).map(seed -> RandomStream.derive(seed, market)).toArray();
    return new LikelihoodBatch(
        batch.model(), markets.get(market), batch.filter(), batch.parameters(), seeds, spans);
  }

  private static double[] losses(LikelihoodBatch batch, int i) {
    try {
      double[] losses =
          batch.model().build(batch.parameters().get(i)).forecastLosses(batch.history());
      return batch.bySpan(session -> losses[session]);
    } catch (InvalidInputException impossible) {
      return batch.bySpan(session -> Double.POSITIVE_INFINITY);
    }
  }
}
