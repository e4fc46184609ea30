package io.vrpmon.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;
import org.apache.avro.Schema;

/** A registry on loopback that gives scripted answers, the last one for ever. */
final class StubRegistry implements AutoCloseable {
  /** A status that stands for never answering. */
  static final int SILENCE = 0;

  record Answer(int status, String body) {
    static final Answer NO_SCHEMA = new Answer(404, "{\"error_code\":40403}");

    static Answer schema(Schema schema) {
      return new Answer(
          200,
          JsonNodeFactory.instance
              .objectNode()
              .put("id", 7)
              .put("schema", schema.toString())
              .toString());
    }
  }

  final List<String> requests = new CopyOnWriteArrayList<>();
  final List<String> bodies = new CopyOnWriteArrayList<>();
  private final List<Headers> headers = new CopyOnWriteArrayList<>();
  private final Map<String, Answer> routes = new ConcurrentHashMap<>();
  private final HttpServer server;
  private volatile List<Answer> script = List.of();

  StubRegistry() throws IOException {
    this(HttpServer.create());
  }

  private StubRegistry(HttpServer server) throws IOException {
    this.server = server;
    server.bind(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  static StubRegistry withTls(SSLContext context) throws IOException {
    HttpsServer server = HttpsServer.create();
    server.setHttpsConfigurator(new HttpsConfigurator(context));
    return new StubRegistry(server);
  }

  StubRegistry answering(Answer... answers) {
    script = List.of(answers);
    return this;
  }

  /** Gives this answer to the path and query, whatever the script says. */
  StubRegistry serving(String path, Answer answer) {
    routes.put(path, answer);
    return this;
  }

  /** This header's value in each request so far. */
  List<String> sent(String header) {
    return headers.stream().map(all -> all.getFirst(header)).toList();
  }

  String url() {
    return (server instanceof HttpsServer ? "https" : "http")
        + "://127.0.0.1:"
        + server.getAddress().getPort();
  }

  /** Settings for this registry, followed by the given names and values. */
  Map<String, Object> settings(Object... more) {
    var settings =
        new HashMap<String, Object>(Map.of("schema.registry.url", url(), "retries.wait.ms", 1));
    for (int i = 0; i < more.length; i += 2) {
      settings.put((String) more[i], more[i + 1]);
    }
    return settings;
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    Answer answer =
        routes.getOrDefault(
            exchange.getRequestURI().toString(),
            script.get(Math.min(requests.size(), script.size() - 1)));
    requests.add(exchange.getRequestMethod() + " " + exchange.getRequestURI());
    headers.add(exchange.getRequestHeaders());
    bodies.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
    if (answer.status() != SILENCE) {
      byte[] body = answer.body().getBytes(UTF_8);
      exchange.sendResponseHeaders(answer.status(), body.length);
      exchange.getResponseBody().write(body);
      exchange.close();
    }
  }
}
