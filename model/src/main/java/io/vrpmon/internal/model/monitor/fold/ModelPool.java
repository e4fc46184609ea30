package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.forecasts.Draws;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.model.monitor.forecasts.ForecastBook;
import io.vrpmon.internal.model.monitor.outputs.Caveats;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.Vintage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The mixture of a symbol's models, weighted by their recent predictive scores. It publishes premia
 * and densities.
 */
final class ModelPool {
  private final ForecastBook book = new ForecastBook();

  /** A model that produced figures in this step. */
  record Member(FilteredModel.Readout readout, TrackRecord trackRecord) {
    Stamp stamp() {
      return readout.state().stamp();
    }
  }

  void accept(
      String symbol,
      Observation seen,
      Vintage vintage,
      List<Member> members,
      Consumer<Output> out) {
    String versions =
        members.stream()
            .map(member -> member.stamp().parameterVersion())
            .distinct()
            .collect(Collectors.joining("+"));
    Stamp stamp =
        new Stamp(
            symbol, Monitor.POOL, seen.date(), seen.time(), seen.isFinal(), versions, vintage);
    if (seen.isFinal()) {
      book.settle(stamp, seen).forEach(out);
    }
    if (members.isEmpty()) {
      return;
    }
    List<TrackRecord> records = members.stream().map(Member::trackRecord).toList();
    double[] longest = TrackRecord.weights(records, Forecast.HORIZONS.size() - 1);
    FilteredModel.Readout first = members.get(0).readout;
    Stamp marked =
        stamp.with(
            members.stream()
                .map(member -> member.stamp().caveats())
                .reduce(Caveats.NONE, Caveats::and));
    IntStream.range(0, first.premia().size())
        .forEach(horizon -> out.accept(premium(marked, members, horizon, longest)));
    IntStream.range(0, first.forecasts().size())
        .forEach(
            horizon ->
                book.publish(
                    marked,
                    Forecast.mixture(
                        members.stream()
                            .map(member -> member.readout.forecasts().get(horizon))
                            .toList(),
                        horizon < Forecast.HORIZONS.size()
                            ? TrackRecord.weights(records, horizon)
                            : longest),
                    out));
  }

  private static Output.Premium premium(
      Stamp stamp, List<Member> members, int horizon, double[] weights) {
    List<PremiumCurve.Point> points =
        members.stream().map(member -> member.readout.premia().get(horizon)).toList();
    ToDoubleFunction<ToDoubleFunction<Output.Premium>> mean =
        figure -> {
          double sum = 0;
          for (int i = 0; i < weights.length; i++) {
            sum += weights[i] * figure.applyAsDouble(points.get(i).premium());
          }
          return sum;
        };
    Map<String, Double> details = new LinkedHashMap<>();
    for (int i = 0; i < weights.length; i++) {
      details.put("weight_" + members.get(i).stamp().model(), weights[i]);
    }
    // Every model has the same events.
    for (String leg :
        List.of(Output.Premium.EVENT_VARIANCE, Output.Premium.EVENT_IMPLIED_VARIANCE)) {
      details.compute(leg, (name, none) -> points.get(0).premium().details().get(name));
    }
    double expected = mean.applyAsDouble(Output.Premium::expectedVariance);
    double implied = mean.applyAsDouble(Output.Premium::impliedVariance);
    Draws draws = Draws.mixture(points.stream().map(PremiumCurve.Point::draws).toList(), weights);
    return new Output.Premium(
        stamp,
        points.get(0).premium().horizonDays(),
        expected,
        implied,
        mean.applyAsDouble(Output.Premium::logContract),
        draws.band(expected - implied),
        mean.applyAsDouble(Output.Premium::diffusion),
        mean.applyAsDouble(Output.Premium::jump),
        details,
        Output.Rank.NONE);
  }

  void save(StateWriter out) {
    book.save(out);
  }

  void restore(StateReader in) {
    book.restore(in);
  }
}
