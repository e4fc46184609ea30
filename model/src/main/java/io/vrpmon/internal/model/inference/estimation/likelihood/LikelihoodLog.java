package io.vrpmon.internal.model.inference.estimation.likelihood;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Every batch of likelihoods so far, which is all a checkpoint needs: the samplers are
 * deterministic, so a resumed run starts again from the top and is handed the logged results.
 */
final class LikelihoodLog implements LikelihoodEngine {
  private record Entry(long key, List<double[]> results) {}

  private final LikelihoodEngine engine;
  private final List<Entry> entries = new ArrayList<>();
  private int next;

  LikelihoodLog(LikelihoodEngine engine, Optional<StateReader> checkpoint) {
    this.engine = engine;
    checkpoint.ifPresent(
        in ->
            entries.addAll(
                in.readList(r -> new Entry(r.readLong(), r.readList(StateReader::readDoubles)))));
  }

  @Override
  public List<double[]> logLikelihoods(LikelihoodBatch batch) {
    long key = key(batch);
    if (next == entries.size() || entries.get(next).key() != key) {
      entries.subList(next, entries.size()).clear();
      entries.add(new Entry(key, engine.logLikelihoods(batch)));
    }
    return entries.get(next++).results();
  }

  void save(StateWriter out) {
    out.writeList(
        entries,
        (entry, w) ->
            w.writeLong(entry.key()).writeList(entry.results(), (row, to) -> to.writeDoubles(row)));
  }

  /**
   * A hash of the batch. A logged result is reused only for the same batch, so a checkpoint stays
   * safe if the sampler's code has changed.
   */
  private static long key(LikelihoodBatch batch) {
    long key = RandomStream.derive(batch.spans(), batch.filter().particles());
    for (int i = 0; i < batch.seeds().length; i++) {
      key = RandomStream.derive(key, batch.seeds()[i]);
      for (double value : batch.parameters().get(i).asMap().values()) {
        key = RandomStream.derive(key, Double.doubleToLongBits(value));
      }
    }
    return key;
  }
}
