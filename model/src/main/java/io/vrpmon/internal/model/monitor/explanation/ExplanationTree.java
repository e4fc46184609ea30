package io.vrpmon.internal.model.monitor.explanation;

import io.vrpmon.internal.model.core.JsonFields;
import io.vrpmon.internal.model.core.Software;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.alerts.Verdict;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An explanation in the shape of its JSON. Variances are annualised decimals. */
final class ExplanationTree {
  private ExplanationTree() {}

  static Map<String, @Nullable Object> of(Explanation why, Function<Channel, List<?>> origins) {
    Stamp stamp = why.stamp();
    JsonFields tree =
        new JsonFields()
            .put("symbol", stamp.symbol())
            .put("model", stamp.model())
            .putAll(moment(stamp).map())
            .put("version", Software.VERSION)
            .put("since", why.since() == null ? null : moment(why.since()))
            .put("inputs", inputs(why.inputs(), origins))
            .put("figures", List.copyOf(why.moves().keySet()));
    why.moves().forEach((name, move) -> tree.put(name, move(move)));
    return tree.put("state_before", state(why.before()))
        .put("state_after", state(why.after()))
        .putEach("rules", why.verdicts(), ExplanationTree::verdict)
        .putEach("alerts", why.alerts(), ExplanationTree::alert)
        .put("models", why.runs().stream().map(ModelRun::tree).toList())
        .put("warnings", why.warnings())
        .map();
  }

  private static JsonFields moment(Stamp stamp) {
    return new JsonFields()
        .put("date", stamp.date())
        .put("time", stamp.time())
        .put("final", stamp.isFinal())
        .put("journal_line", stamp.line())
        .put("revision", stamp.revision())
        .put("parameter_version", stamp.parameterVersion());
  }

  private static JsonFields inputs(Observation seen, Function<Channel, List<?>> origins) {
    JsonFields inputs = new JsonFields();
    for (Channel input : Channel.values()) {
      if (seen.has(input)) {
        inputs.put(
            input.label(),
            values(seen, input)
                .put("age_seconds", seen.timing().ages().get(input))
                .put("origin", origins.apply(input)));
      }
    }
    return inputs;
  }

  private static JsonFields values(Observation seen, Channel input) {
    JsonFields values = new JsonFields();
    return switch (input) {
      case RETURN -> values.put("log_return", seen.logReturn()).put("rate", seen.rate());
      case REALIZED -> values.put("variance", seen.realized().variance());
      case BIPOWER -> values.put("variance", seen.realized().bipower());
      case IMPLIED ->
          values.putEach(
              "tenors",
              seen.implied(),
              quote ->
                  new JsonFields()
                      .put("name", InputTrials.label(quote))
                      .put("days", quote.days())
                      .put("variance", quote.variance()));
      case CUMULANTS ->
          values.putEach(
              "tenors",
              seen.cumulants(),
              one ->
                  new JsonFields()
                      .put("days", one.days())
                      .put("second", one.second())
                      .put("third", one.third()));
      case OPTIONS ->
          values.putEach(
              "calls",
              seen.options(),
              call ->
                  new JsonFields()
                      .put("days", call.days())
                      .put("strike", call.strike())
                      .put("price", call.call())
                      .put("volatility", call.volatility()));
    };
  }

  private static JsonFields move(Move move) {
    return new JsonFields()
        .put("before", move.before())
        .put("after", move.after())
        .put("change", move.change())
        .put("by_input", move.byInput())
        .put("by_tenor", move.byTenor());
  }

  private static @Nullable JsonFields state(Output.@Nullable State state) {
    if (state == null) {
      return null;
    }
    JsonFields fields = new JsonFields();
    BiConsumer<String, Band> band =
        (name, found) ->
            fields
                .put(name, found.mean())
                .put(name + "_q05", found.q05())
                .put(name + "_q95", found.q95());
    band.accept("variance", state.variance());
    band.accept("intensity", state.intensity());
    return fields
        .put("jump_probability", state.jumpProbability())
        .put("log_score", state.logScore())
        .put("surprise", state.surprise())
        .put("stale", state.stale().stream().map(Channel::label).toList())
        .put("details", new JsonFields().putAll(state.details()));
  }

  private static JsonFields verdict(Verdict verdict) {
    return new JsonFields()
        .put("rule", verdict.episode())
        .put("figure", verdict.reading().figure())
        .put("value", verdict.reading().value())
        .put("threshold", verdict.level())
        .put("was_firing", verdict.wasFiring())
        .put("firing", verdict.firing())
        .put("arithmetic", verdict.arithmetic());
  }

  private static JsonFields alert(Output.Alert alert) {
    return new JsonFields()
        .put("rule", alert.rule())
        .put("status", alert.firing() ? "firing" : "resolved")
        .putAll(moment(alert.stamp()).map())
        .put("message", alert.message())
        .put("arithmetic", alert.arithmetic());
  }
}
