package io.vrpmon.internal.streams.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.NotFoundResponse;
import io.vrpmon.internal.streams.past.ChartPoint;
import io.vrpmon.internal.streams.past.PublishedPast;
import io.vrpmon.internal.streams.past.PublishedPast.Span;
import io.vrpmon.internal.streams.view.LiveView;
import io.vrpmon.internal.streams.view.ModelView;
import io.vrpmon.internal.streams.view.SymbolView;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** The bodies of the routes that look back. */
final class PastApi {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  /** With no dates a history has this many points: two years of closes. */
  private static final int RECENT_POINTS = 504;

  /**
   * This is a century of closes, or a year of five-minute nowcasts, and bounds a request's heap.
   */
  private static final int MAX_POINTS = 30_000;

  private final LiveView view;
  private final PublishedPast past;
  private final WebServer.Explanations explanations;

  PastApi(LiveView view, PublishedPast past, WebServer.Explanations explanations) {
    this.explanations = explanations;
    this.view = view;
    this.past = past;
  }

  ObjectNode history(Query query, Instant now) {
    Span span =
        switch (Objects.requireNonNullElse(query.text("span"), "daily")) {
          case "daily" -> Span.DAILY;
          case "intraday" -> Span.INTRADAY;
          default -> throw new BadRequestResponse("span must be daily or intraday");
        };
    SymbolView symbol = query.symbol(view);
    Optional<ModelView> model = query.model(symbol, now);
    String name = model.map(ModelView::model).orElse("");
    int count = query.text("from") == null ? RECENT_POINTS : MAX_POINTS + 1;
    List<ChartPoint> states =
        model
            .flatMap(ModelView::state)
            .map(
                last ->
                    shown(
                        past.states(
                            symbol.symbol(),
                            name,
                            span,
                            query.from(),
                            earlier(query.to(), last.getDate()),
                            count),
                        query))
            .orElse(List.of());
    List<ChartPoint> premia =
        model
            .flatMap(ModelView::headline)
            .map(
                last ->
                    shown(
                        past.premia(
                            symbol.symbol(),
                            name,
                            last.getHorizonDays(),
                            span,
                            query.from(),
                            earlier(query.to(), last.getDate()),
                            count),
                        query))
            .orElse(List.of());
    ObjectNode body = NODES.objectNode();
    body.set("states", columns(ChartPoint.STATE_COLUMNS, states));
    return body.set("premia", columns(ChartPoint.PREMIUM_COLUMNS, premia));
  }

  ObjectNode day(Query query, Instant now) {
    SymbolView symbol = query.symbol(view);
    LocalDate date = query.requiredDate();
    String model = query.model(symbol, now).map(ModelView::model).orElse("");
    ObjectNode day =
        past.close(symbol.symbol(), model, date)
            .orElseThrow(
                () ->
                    new NotFoundResponse(
                        "no close of %s is kept from %s or before"
                            .formatted(symbol.symbol(), date)))
            .put("symbol", symbol.symbol())
            .put("model", model);
    Comparator<JsonNode> fromAMonth =
        Comparator.comparingInt(
            premium -> Math.abs(premium.get("horizon_days").asInt() - ModelView.HEADLINE_DAYS));
    return day.set("premium", day.get("premia").valueStream().min(fromAMonth).orElse(null));
  }

  JsonNode explanation(Query query, Instant now) {
    SymbolView symbol = query.symbol(view);
    String model = query.model(symbol, now).map(ModelView::model).orElse("");
    return explanations.of(symbol.symbol(), model, query.requiredDate());
  }

  ObjectNode timeline(Query query) {
    String symbol = query.symbol(view).symbol();
    ObjectNode body = NODES.objectNode();
    body.set("alerts", past.alerts(symbol, query.from(), query.to()));
    return body.set("marks", past.marks(symbol, query.from(), query.to()));
  }

  /** What is kept beyond the latest figures is from before the service was reset and fed again. */
  private static LocalDate earlier(LocalDate asked, LocalDate latest) {
    return asked.isBefore(latest) ? asked : latest;
  }

  private static List<ChartPoint> shown(List<ChartPoint> points, Query query) {
    if (points.size() > MAX_POINTS) {
      throw new BadRequestResponse(
          "those dates have over " + MAX_POINTS + " points; ask for fewer at a time");
    }
    // Months of closes before the first nowcast would be drawn as if they were minutes apart.
    int closes = (int) points.stream().takeWhile(ChartPoint::isFinal).count();
    boolean recentNowcasts =
        "intraday".equals(query.text("span"))
            && query.text("from") == null
            && closes < points.size();
    return recentNowcasts ? points.subList(Math.max(0, closes - 1), points.size()) : points;
  }

  private static ObjectNode columns(List<String> names, List<ChartPoint> points) {
    ObjectNode table = NODES.objectNode();
    ArrayNode times = table.putArray("time");
    ArrayNode dates = table.putArray("date");
    ArrayNode finals = table.putArray("is_final");
    List<ArrayNode> figures = names.stream().map(table::putArray).toList();
    ArrayNode warming = table.putArray("warming_up");
    for (ChartPoint point : points) {
      times.add(point.time().toString());
      dates.add(point.date().toString());
      finals.add(point.isFinal());
      warming.add(point.warmingUp());
      for (int column = 0; column < names.size(); column++) {
        figures.get(column).add(Api.number(point.values()[column]));
      }
    }
    return table;
  }
}
