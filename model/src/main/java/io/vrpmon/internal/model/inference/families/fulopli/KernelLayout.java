package io.vrpmon.internal.model.inference.families.fulopli;

import io.vrpmon.internal.kernels.cuda.CudaBatch;
import io.vrpmon.internal.kernels.fulopli.FulopLiLaunch;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** A history as the CUDA kernel takes it, with its contracts numbered in the order they appear. */
final class KernelLayout {
  private record Contract(ImpliedVariance.Kind kind, double years) {}

  private final Map<Contract, Integer> contracts = new LinkedHashMap<>();
  private final List<FulopLiLaunch.Session> sessions = new ArrayList<>();
  private final List<Observation> history;

  KernelLayout(List<Observation> history) {
    this.history = history;
    for (Observation observation : history) {
      List<FulopLiLaunch.Quote> quotes = new ArrayList<>();
      for (ImpliedVariance quote : observation.implied()) {
        if (QuotePricer.isUsable(quote)) {
          int contract =
              contracts.computeIfAbsent(
                  new Contract(quote.kind(), quote.years()), key -> contracts.size());
          quotes.add(new FulopLiLaunch.Quote(contract, quote.variance()));
        }
      }
      sessions.add(new FulopLiLaunch.Session(observation.years(), observation.logReturn(), quotes));
    }
  }

  double[] input(FulopLiModel model) {
    double[] loadings =
        contracts.keySet().stream()
            .map(contract -> model.price(contract.kind(), contract.years()))
            .flatMapToDouble(
                price -> DoubleStream.of(price.constant(), price.onVariance(), price.onIntensity()))
            .toArray();
    return FulopLiLaunch.input(
        model.coefficients(), new QuotePricer(model).start(history.get(0)), loadings);
  }

  CudaBatch batch(FilterSettings.Quadrature settings, List<double[]> inputs, long[] seeds) {
    return FulopLiLaunch.batch(sessions, settings.particles(), settings.jumpNodes(), inputs, seeds);
  }
}
