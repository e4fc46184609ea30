package io.vrpmon.internal.streams.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinException;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.streams.metrics.Metrics;
import io.vrpmon.internal.streams.metrics.ServiceStatus;
import io.vrpmon.internal.streams.past.PublishedPast;
import io.vrpmon.internal.streams.service.Service;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.view.FeedStatus;
import io.vrpmon.internal.streams.view.LiveView;
import io.vrpmon.internal.streams.view.TopicSource;
import io.vrpmon.internal.streams.view.ViewFeed;
import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves what the output topics hold, so any instance shows every symbol. It changes nothing. */
public final class WebServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);

  /** A symbol that is not configured any more goes stale by these hours. */
  private static final SequencerSettings USUAL_MARKET =
      SequencerSettings.of(ExchangeCalendar.named("XNYS"));

  /** Says why a model's figures moved on a date. */
  interface Explanations {
    JsonNode of(String symbol, String model, LocalDate date);
  }

  /**
   * What the routes show.
   *
   * @param notice a line for the page's header, such as that the market is simulated; may be empty
   */
  record Content(
      LiveView view,
      PublishedPast past,
      Explanations explanations,
      Metrics metrics,
      Supplier<FeedStatus> feed,
      ServiceStatus service,
      String notice,
      InstantSource clock) {}

  private final HttpSettings settings;
  private final Content content;
  private final Runnable stopFeed;
  private final Javalin server;

  WebServer(HttpSettings settings, Content content, Runnable stopFeed) {
    this.settings = settings;
    this.content = content;
    this.stopFeed = stopFeed;
    server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;
              config.routes.before(new Gate(settings.token())::admit);
              Page.addTo(config.routes);
              apiRoutes(config.routes);
              operationRoutes(config.routes);
              errorReplies(config.routes);
            });
    try {
      server.start(settings.host(), settings.port());
    } catch (JavalinException e) {
      stopFeed.run();
      throw new InvalidInputException(
          "cannot listen on "
              + settings
              + ": the port is taken, or the address is not this machine's",
          e);
    }
  }

  /** Starts reading the topics and listening. */
  public static WebServer start(
      HttpSettings settings, TopicSource source, Service service, String notice) {
    return start(settings, source, service, notice, InstantSource.system());
  }

  /** The same, with the clock by which freshness is judged. */
  public static WebServer start(
      HttpSettings settings,
      TopicSource source,
      Service service,
      String notice,
      InstantSource clock) {
    var view =
        new LiveView(
            symbol ->
                service.symbols().of(symbol).map(SymbolSettings::sequencing).orElse(USUAL_MARKET));
    var past = new PublishedPast(service.historyDirectory());
    var metrics = new Metrics();
    var feed =
        new ViewFeed(
            source,
            past,
            (record, arrival) -> {
              view.accept(record, arrival == null ? null : clock.instant());
              if (arrival != null) {
                metrics.count(record, arrival);
              }
            });
    return new WebServer(
        settings,
        new Content(
            view,
            past,
            new JournalExplanations(service),
            metrics,
            feed::status,
            service,
            notice,
            clock),
        () -> {
          feed.close();
          past.close();
        });
  }

  /** The page's address, ending in a slash. */
  public String url() {
    return "http://" + new HttpSettings(settings.host(), server.port(), settings.token()) + "/";
  }

  @Override
  public void close() {
    server.stop();
    stopFeed.run();
  }

  private void apiRoutes(RoutesConfig routes) {
    var api = new Api(content.view());
    var past = new PastApi(content.view(), content.past(), content.explanations());
    InstantSource clock = content.clock();
    Supplier<FeedStatus> feed = content.feed();
    Instant started = clock.instant();
    route(routes, "status", "", query -> api.status(content, started));
    route(routes, "symbols", "model", query -> api.symbols(query.text("model"), clock.instant()));
    route(
        routes,
        "overview",
        "model",
        query -> api.overview(query.text("model"), feed.get(), clock.instant()));
    route(routes, "symbol", "symbol model", query -> api.symbol(query, clock.instant()));
    route(routes, "positions", "symbol", query -> api.positions(query, feed.get()));
    route(
        routes,
        "history",
        "symbol model span from to",
        query -> past.history(query, clock.instant()));
    route(routes, "day", "symbol model date", query -> past.day(query, clock.instant()));
    route(routes, "timeline", "symbol from to", past::timeline);
    route(
        routes,
        "explanation",
        "symbol model date",
        query -> past.explanation(query, clock.instant()));
  }

  private static void route(
      RoutesConfig routes, String name, String parameters, Function<Query, JsonNode> answer) {
    List<String> known = parameters.isEmpty() ? List.of() : List.of(parameters.split(" "));
    routes.get("/api/v1/" + name, http -> reply(http, answer.apply(new Query(http, known))));
  }

  private void operationRoutes(RoutesConfig routes) {
    // Left to itself, Javalin answers every HEAD with 200, and some load balancers probe by HEAD.
    for (HandlerType method : List.of(HandlerType.GET, HandlerType.HEAD)) {
      routes.addHttpHandler(
          method, "/health", http -> verdict(http, content.service().alive() ? "ok" : "failed"));
      routes.addHttpHandler(method, "/ready", http -> verdict(http, readiness()));
    }
    routes.get(
        "/metrics",
        http -> {
          http.contentType(Metrics.CONTENT_TYPE);
          var out = new BufferedWriter(new OutputStreamWriter(http.outputStream(), UTF_8));
          content
              .metrics()
              .write(
                  out,
                  content.view(),
                  content.feed().get(),
                  content.service(),
                  content.clock().instant());
          out.flush();
        });
  }

  private static void errorReplies(RoutesConfig routes) {
    routes.exception(
        HttpResponseException.class, (e, http) -> refuse(http, e.getStatus(), e.getMessage()));
    routes.exception(
        Exception.class,
        (e, http) -> {
          LOG.error("Cannot answer {}", http.path(), e);
          refuse(http, 500, "the service's log has the cause");
        });
  }

  private String readiness() {
    FeedStatus feed = content.feed().get();
    if (feed.problem() != null) {
      return "disconnected";
    }
    if (!content.service().ready()) {
      return "starting";
    }
    return feed.loaded() ? "ok" : "loading";
  }

  private static void verdict(Context http, String status) {
    reply(
        http.status(status.equals("ok") ? 200 : 503),
        JsonNodeFactory.instance.objectNode().put("status", status));
  }

  private static void refuse(Context http, int status, @Nullable String reason) {
    reply(http.status(status), JsonNodeFactory.instance.objectNode().put("error", reason));
  }

  private static void reply(Context http, JsonNode body) {
    http.contentType("application/json").result(body.toString().getBytes(UTF_8));
  }
}
