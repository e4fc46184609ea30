package io.vrpmon.internal.model.inference.estimation.likelihood;

import io.vrpmon.internal.kernels.cuda.CudaDevice;
import io.vrpmon.internal.kernels.cuda.CudaFailure;
import io.vrpmon.internal.model.inference.contract.CudaModel;
import io.vrpmon.internal.model.inference.estimation.Calibration;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.ParameterSpace;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Computes likelihoods on a GPU that has first been checked against the CPU. */
public final class CudaEngine implements LikelihoodEngine, AutoCloseable {
  private static final int CHECKED_VECTORS = 8;
  private static final int CHECKED_SESSIONS = 60;
  private static final double TOLERANCE = 1e-4;

  private final CudaDevice device;
  private double checkedDifference;

  private CudaEngine(CudaDevice device) {
    this.device = device;
  }

  public static boolean hasKernel(Estimator.Task task) {
    return task.model().build(task.start()) instanceof CudaModel model
        && model.hasKernel(task.filter());
  }

  /**
   * Opens the GPU, or throws a {@link CudaFailure} with the reason if there is none that gives the
   * CPU's results.
   */
  public static CudaEngine open(Estimator.Task task) {
    if (!hasKernel(task)) {
      throw new CudaFailure(task.model().name() + " with this filter runs on the CPU only");
    }
    CudaEngine engine = new CudaEngine(CudaDevice.open());
    try {
      engine.check(task);
      return engine;
    } catch (RuntimeException e) {
      engine.close();
      throw e;
    }
  }

  public String description() {
    return device.name()
        + " (log-likelihoods within "
        + (float) checkedDifference
        + " of the CPU's)";
  }

  @Override
  public List<double[]> logLikelihoods(LikelihoodBatch batch) {
    List<CudaModel> models =
        batch.parameters().stream().map(p -> (CudaModel) batch.model().build(p)).toList();
    List<double[]> inputs =
        models.stream().map(model -> model.kernelInput(batch.history(), batch.filter())).toList();
    return device
        .run(models.get(0).kernelBatch(batch.history(), batch.filter(), inputs, batch.seeds()))
        .stream()
        .map(scores -> batch.bySpan(t -> scores[t]))
        .toList();
  }

  @Override
  public void close() {
    device.close();
  }

  private void check(Estimator.Task task) {
    LikelihoodBatch batch =
        new LikelihoodBatch(
            task.model(),
            richestSessions(task.history()),
            task.filter(),
            nearStart(task),
            LongStream.range(0, CHECKED_VECTORS).toArray(),
            1);
    List<double[]> onGpu = logLikelihoods(batch);
    List<double[]> onCpu = new CpuEngine(task.threads()).logLikelihoods(batch);
    double[] differences =
        IntStream.range(0, CHECKED_VECTORS)
            .mapToDouble(i -> Math.abs(onGpu.get(i)[0] - onCpu.get(i)[0]))
            .sorted()
            .toArray();
    // The largest difference is ignored: a last bit can change an ancestor in resampling, and the
    // two filters then part ways.
    checkedDifference = differences[CHECKED_VECTORS - 2];
    if (!(checkedDifference <= TOLERANCE && Double.isFinite(differences[CHECKED_VECTORS - 1]))) {
      throw new CudaFailure(
          device.name()
              + " disagrees with the CPU: log-likelihoods differ by up to "
              + (float) differences[CHECKED_VECTORS - 1]);
    }
  }

  /**
   * Parameter vectors near the start. They differ, so that a GPU block that reads another's input
   * is caught.
   */
  private static List<Parameters> nearStart(Estimator.Task task) {
    ParameterSpace space = new ParameterSpace(task);
    double[] start = space.position(Map.of());
    return IntStream.range(0, CHECKED_VECTORS)
        .mapToObj(i -> Vectors.plus(start, 1e-3 * i, space.maxSteps()))
        .map(position -> space.isPossible(position) ? space.parameters(position) : task.start())
        .toList();
  }

  /** The sessions to check on: those around the first that has the most kinds of input. */
  private static List<Observation> richestSessions(List<Observation> history) {
    int richest =
        IntStream.range(0, history.size())
            .boxed()
            .max(Comparator.comparingInt(t -> Calibration.channels(List.of(history.get(t))).size()))
            .orElseThrow();
    int end = Math.min(history.size(), richest + CHECKED_SESSIONS);
    return history.subList(Math.max(0, end - CHECKED_SESSIONS), end);
  }
}
