package io.vrpmon.internal.streams.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vrpmon.internal.streams.records.PositionRecords;
import io.vrpmon.internal.streams.view.FeedStatus;
import io.vrpmon.internal.streams.view.Freshness;
import io.vrpmon.internal.streams.view.LiveView;
import io.vrpmon.internal.streams.view.ModelView;
import io.vrpmon.internal.streams.view.RecordJson;
import io.vrpmon.internal.streams.view.SymbolView;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.RiskFigures;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Valuation;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** The bodies of the JSON API. Records have the fields and units of their Avro schemas. */
final class Api {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  /** With more symbols than this the overview has no trends, which would be most of its size. */
  private static final int MAX_TRENDS = 500;

  private static final String[] OVERVIEW_PREMIUM =
      "date is_final horizon_days expected_variance implied_variance vrp percentile unidentified"
          .split(" ");

  private final LiveView view;

  Api(LiveView view) {
    this.view = view;
  }

  ObjectNode status(WebServer.Content content, Instant started) {
    FeedStatus feed = content.feed().get();
    ObjectNode body =
        NODES
            .objectNode()
            .put("ready", content.service().ready())
            .put("waiting_for_registry", content.service().waitingForRegistry())
            .put("loaded", feed.loaded())
            .put("problem", feed.problem())
            .put("omitted", view.omitted())
            .put("notice", content.notice());
    body.set("rejects", records(view.recentRejects()));
    return body.put("started", started.toString())
        .put("now", content.clock().instant().toString())
        .put("history_problem", content.past().problem().orElse(null));
  }

  /** A line for each symbol, by the given model where it has it. */
  ObjectNode symbols(@Nullable String preferred, Instant now) {
    ObjectNode body = NODES.objectNode();
    ArrayNode lines = body.putArray("symbols");
    for (SymbolView symbol : view.symbols()) {
      Optional<ModelView> model =
          Optional.ofNullable(preferred).flatMap(symbol::model).or(() -> symbol.leadingModel(now));
      ObjectNode line = heading(symbol, model, now);
      line.put("variance", model.flatMap(ModelView::state).map(State::getVariance).orElse(null));
      line.put("intensity", model.flatMap(ModelView::state).map(State::getIntensity).orElse(null));
      line.set("premium", model.flatMap(ModelView::headline).map(RecordJson::of).orElse(null));
      line.set("trend", trend(model));
      lines.add(line);
    }
    return body;
  }

  /** A short line for each symbol. One that lacks the given model has no figures in it. */
  ObjectNode overview(@Nullable String chosen, FeedStatus feed, Instant now) {
    List<SymbolView> symbols = view.symbols();
    Set<String> models = new LinkedHashSet<>();
    ObjectNode body = NODES.objectNode();
    ArrayNode lines = body.putArray("symbols");
    for (SymbolView symbol : symbols) {
      symbol.models().forEach(model -> models.add(model.model()));
      Optional<ModelView> model = chosen == null ? symbol.leadingModel(now) : symbol.model(chosen);
      ObjectNode line = common(symbol, model, now);
      symbol.lastAlerts().stream()
          .filter(Alert::getFiring)
          .map(Alert::getRule)
          .distinct()
          .forEach(line.putArray("rules")::add);
      model
          .flatMap(ModelView::state)
          .ifPresent(state -> copy(state, line, "variance", "intensity", "warming_up"));
      model
          .flatMap(ModelView::headline)
          .ifPresent(premium -> copy(premium, line, OVERVIEW_PREMIUM));
      symbol
          .valuation()
          .ifPresent(
              valuation -> {
                line.put("positions", valuation.getPositions().size());
                Optional.ofNullable(valuation.getBook())
                    .ifPresent(book -> copy(book, line, "mark", "var99"));
              });
      if (symbols.size() <= MAX_TRENDS) {
        line.set("trend", trend(model));
      }
      lines.add(line);
    }
    models.forEach(body.putArray("models")::add);
    return body.set("book", book(valuations(symbols), feed));
  }

  ObjectNode symbol(Query query, Instant now) {
    SymbolView symbol = query.symbol(view);
    Optional<ModelView> model = query.model(symbol, now);
    ObjectNode body = heading(symbol, model, now);
    body.set("state", model.flatMap(ModelView::state).map(RecordJson::of).orElse(null));
    body.set("premium", model.flatMap(ModelView::headline).map(RecordJson::of).orElse(null));
    body.set("premia", records(model.map(ModelView::premia).orElse(List.of())));
    body.set("densities", records(model.map(ModelView::densities).orElse(List.of())));
    body.set("risk_aversion", records(model.map(ModelView::riskAversion).orElse(List.of())));
    body.set("alerts", records(symbol.recentAlerts()));
    body.set("session", symbol.session().map(RecordJson::of).orElse(null));
    ArrayNode inputs = body.putArray("inputs");
    for (SymbolView.Input input : symbol.inputs()) {
      inputs
          .addObject()
          .put("name", input.name())
          .put("last_seen", Objects.toString(input.lastSeen(), null))
          .put("stale", input.stale());
    }
    body.set("readings", records(symbol.readings()));
    return body.set("valuation", symbol.valuation().map(RecordJson::of).orElse(null));
  }

  /** One symbol's positions or all, and their book. While some may be missing, there is no book. */
  ObjectNode positions(Query query, FeedStatus feed) {
    List<Valuation> valuations =
        valuations(query.text("symbol") == null ? view.symbols() : List.of(query.symbol(view)));
    ObjectNode body = NODES.objectNode();
    body.set("book", book(valuations, feed));
    return body.set("valuations", records(valuations));
  }

  private static List<Valuation> valuations(List<SymbolView> symbols) {
    return symbols.stream().flatMap(symbol -> symbol.valuation().stream()).toList();
  }

  private static JsonNode book(List<Valuation> valuations, FeedStatus feed) {
    RiskFigures book = feed.loaded() ? PositionRecords.combined(valuations) : null;
    return book == null ? NODES.nullNode() : RecordJson.of(book);
  }

  private static ObjectNode common(SymbolView symbol, Optional<ModelView> model, Instant now) {
    Optional<Freshness> freshness = model.map(shown -> symbol.freshness(shown, now));
    return NODES
        .objectNode()
        .put("symbol", symbol.symbol())
        .put("model", model.map(ModelView::model).orElse(null))
        .put("freshness", freshness.map(Freshness::label).orElse(null))
        .put("log_return", sessionReturn(symbol, model).orElse(null))
        .put("delayed", freshness.equals(Optional.of(Freshness.DELAYED)))
        .put("input_time", symbol.inputTime().map(Instant::toString).orElse(null));
  }

  private static ObjectNode heading(SymbolView symbol, Optional<ModelView> model, Instant now) {
    ObjectNode heading = common(symbol, model, now);
    ArrayNode models = heading.putArray("models");
    symbol.models().forEach(each -> models.add(each.model()));
    return heading.set(
        "firing", records(symbol.lastAlerts().stream().filter(Alert::getFiring).toList()));
  }

  /** Under a backlog the journal is ahead, and its return is then not that of the figures shown. */
  private static Optional<Double> sessionReturn(SymbolView symbol, Optional<ModelView> model) {
    Optional<State> state = model.flatMap(ModelView::state);
    return symbol
        .session()
        .filter(line -> state.isEmpty() || state.get().getDate().equals(line.getDate()))
        .map(line -> line.getMeasures().getLogReturn());
  }

  private static ArrayNode records(List<? extends IndexedRecord> records) {
    return NODES.arrayNode().addAll(records.stream().map(RecordJson::of).toList());
  }

  private static void copy(IndexedRecord record, ObjectNode line, String... fields) {
    for (String field : fields) {
      line.set(field, RecordJson.field(record, field));
    }
  }

  private static ArrayNode trend(Optional<ModelView> model) {
    ArrayNode trend = NODES.arrayNode();
    for (float variance : model.map(ModelView::trend).orElse(new float[0])) {
      trend.add(number(variance));
    }
    return trend;
  }

  static JsonNode number(float value) {
    return Float.isFinite(value) ? NODES.numberNode(value) : NODES.nullNode();
  }
}
