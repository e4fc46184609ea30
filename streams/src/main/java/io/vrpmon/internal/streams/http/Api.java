package io.vrpmon.internal.streams.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.NotFoundResponse;
import io.vrpmon.internal.streams.metrics.ServiceStatus;
import io.vrpmon.internal.streams.records.PositionRecords;
import io.vrpmon.internal.streams.view.FeedStatus;
import io.vrpmon.internal.streams.view.LiveView;
import io.vrpmon.internal.streams.view.ModelView;
import io.vrpmon.internal.streams.view.OutputHistory;
import io.vrpmon.internal.streams.view.RecordJson;
import io.vrpmon.internal.streams.view.SymbolView;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.RiskFigures;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Valuation;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** The bodies of the JSON API. Records have the fields and units of their Avro schemas. */
final class Api {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final int TREND_POINTS = 40;

  private final LiveView view;

  Api(LiveView view) {
    this.view = view;
  }

  ObjectNode status(ServiceStatus service, FeedStatus feed, String notice) {
    return NODES
        .objectNode()
        .put("ready", service.ready())
        .put("waiting_for_registry", service.waitingForRegistry())
        .put("loaded", feed.loaded())
        .put("problem", feed.problem())
        .put("omitted", view.omitted())
        .put("notice", notice)
        .set("rejects", records(view.recentRejects()));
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
      ArrayNode trend = line.putArray("trend");
      List<OutputHistory.Point> points =
          model.map(shown -> shown.stateHistory(OutputHistory.Span.INTRADAY)).orElse(List.of());
      points.stream()
          .skip(Math.max(0, points.size() - TREND_POINTS))
          .forEach(point -> add(trend, point.values()[0]));
      lines.add(line);
    }
    return body;
  }

  ObjectNode symbol(@Nullable String name, @Nullable String modelName, Instant now) {
    SymbolView symbol = find(name);
    Optional<ModelView> model = find(symbol, modelName, now);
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
    return body;
  }

  /** One symbol's positions or all, and their book. While some may be missing, there is no book. */
  ObjectNode positions(@Nullable String name, FeedStatus feed) {
    List<Valuation> valuations =
        (name == null ? view.symbols() : List.of(find(name)))
            .stream().flatMap(symbol -> symbol.valuation().stream()).toList();
    RiskFigures book = feed.loaded() ? PositionRecords.combined(valuations) : null;
    ObjectNode body = NODES.objectNode();
    body.set("book", book == null ? null : RecordJson.of(book));
    return body.set("valuations", records(valuations));
  }

  ObjectNode history(
      @Nullable String name, @Nullable String modelName, @Nullable String spanName, Instant now) {
    OutputHistory.Span span =
        switch (Objects.requireNonNullElse(spanName, "daily")) {
          case "daily" -> OutputHistory.Span.DAILY;
          case "intraday" -> OutputHistory.Span.INTRADAY;
          default -> throw new BadRequestResponse("span must be daily or intraday");
        };
    Optional<ModelView> model = find(find(name), modelName, now);
    ObjectNode body = NODES.objectNode();
    body.set(
        "states",
        columns(
            ModelView.STATE_COLUMNS,
            model.map(shown -> shown.stateHistory(span)).orElse(List.of())));
    body.set(
        "premia",
        columns(
            ModelView.PREMIUM_COLUMNS,
            model.map(shown -> shown.premiumHistory(span)).orElse(List.of())));
    return body;
  }

  private SymbolView find(@Nullable String name) {
    if (name == null) {
      throw new BadRequestResponse("give ?symbol=NAME");
    }
    return view.symbol(name)
        .orElseThrow(() -> new NotFoundResponse("nothing is published for the symbol " + name));
  }

  private static Optional<ModelView> find(SymbolView symbol, @Nullable String model, Instant now) {
    if (model == null) {
      return symbol.leadingModel(now);
    }
    return Optional.of(
        symbol
            .model(model)
            .orElseThrow(() -> new NotFoundResponse(symbol.symbol() + " has no model " + model)));
  }

  private static ObjectNode heading(SymbolView symbol, Optional<ModelView> model, Instant now) {
    ObjectNode heading =
        NODES
            .objectNode()
            .put("symbol", symbol.symbol())
            .put("model", model.map(ModelView::model).orElse(null))
            .put("freshness", model.map(shown -> symbol.freshness(shown, now).label()).orElse(null))
            .put("log_return", sessionReturn(symbol, model).orElse(null));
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

  private static ObjectNode columns(List<String> names, List<OutputHistory.Point> points) {
    ObjectNode table = NODES.objectNode();
    for (OutputHistory.Point point : points) {
      table.withArrayProperty("time").add(point.time().toString());
      table.withArrayProperty("date").add(point.date().toString());
      table.withArrayProperty("is_final").add(point.isFinal());
      for (int column = 0; column < names.size(); column++) {
        add(table.withArrayProperty(names.get(column)), point.values()[column]);
      }
    }
    Stream.concat(Stream.of("time", "date", "is_final"), names.stream())
        .forEach(table::withArrayProperty);
    return table;
  }

  private static void add(ArrayNode column, float value) {
    column.add(Float.isFinite(value) ? NODES.numberNode(value) : NODES.nullNode());
  }
}
