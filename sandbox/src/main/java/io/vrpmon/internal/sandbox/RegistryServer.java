package io.vrpmon.internal.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.javalin.security.BasicAuthCredentials;
import io.vrpmon.internal.sandbox.Subjects.Version;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The part of Confluent's Schema Registry API that Avro producers and consumers use. It has no
 * references, deletes, contexts or other schema types.
 */
final class RegistryServer implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Subjects subjects;
  private final List<Javalin> listeners = new ArrayList<>();

  RegistryServer(Subjects subjects) {
    this.subjects = subjects;
  }

  void listen(int port, @Nullable String password) {
    Javalin listener =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;
              if (password != null) {
                config.routes.before(request -> authenticate(request, password));
              }
              schemaRoutes(config.routes);
              compatibilityRoutes(config.routes);
              errorReplies(config.routes);
            });
    listeners.add(listener.start(Sandbox.LOOPBACK, port));
  }

  @Override
  public void close() {
    listeners.forEach(Javalin::stop);
  }

  private void schemaRoutes(RoutesConfig routes) {
    routes.get("/schemas/types", http -> http.json(List.of("AVRO")));
    routes.get(
        "/schemas/ids/{id}",
        http -> http.json(Map.of("schema", subjects.schema(number(http.pathParam("id"))))));
    routes.get("/subjects", http -> http.json(subjects.names()));
    routes.post(
        "/subjects/{subject}", http -> http.json(subjects.find(subject(http), schema(http))));
    routes.post(
        "/subjects/{subject}/versions",
        http -> http.json(subjects.register(subject(http), schema(http))));
    routes.get(
        "/subjects/{subject}/versions",
        http ->
            http.json(subjects.versions(subject(http)).stream().map(Version::version).toList()));
    routes.get("/subjects/{subject}/versions/{version}", http -> http.json(version(http)));
    routes.get(
        "/subjects/{subject}/versions/{version}/schema",
        http -> http.contentType("application/json").result(version(http).schema()));
  }

  private void compatibilityRoutes(RoutesConfig routes) {
    routes.post(
        "/compatibility/subjects/{subject}/versions/{version}",
        http -> {
          var objections = subjects.objections(subject(http), schema(http), List.of(version(http)));
          http.json(Map.of("is_compatible", objections.isEmpty(), "messages", objections));
        });
    for (String path : List.of("/config", "/config/{subject}")) {
      routes.get(
          path, http -> http.json(Map.of("compatibilityLevel", subjects.level(subject(http)))));
      routes.put(
          path,
          http -> {
            var level = Compatibility.parse(body(http).path("compatibility").asText());
            subjects.setLevel(subject(http), level);
            http.json(Map.of("compatibility", level));
          });
    }
  }

  private static void errorReplies(RoutesConfig routes) {
    routes.exception(RegistryError.class, RegistryServer::refuse);
    routes.exception(
        NotFoundResponse.class,
        (e, http) -> refuse(new RegistryError(404, "Not in the sandbox's registry"), http));
  }

  private static void refuse(RegistryError error, Context http) {
    http.status(error.httpStatus())
        .json(Map.of("error_code", error.code(), "message", String.valueOf(error.getMessage())));
  }

  private static void authenticate(Context http, String password) {
    if (!new BasicAuthCredentials(Access.USER, password).equals(http.basicAuthCredentials())) {
      throw new RegistryError(RegistryError.UNAUTHORIZED, "Unauthorized");
    }
  }

  private Version version(Context http) {
    List<Version> versions = subjects.versions(subject(http));
    String name = http.pathParam("version");
    int number = name.equals("latest") || name.equals("-1") ? versions.size() : number(name);
    if (number < 1) {
      throw new RegistryError(RegistryError.INVALID_VERSION, "Invalid version " + name);
    }
    if (number > versions.size()) {
      throw new RegistryError(RegistryError.NO_VERSION, "Version " + name + " not found");
    }
    return versions.get(number - 1);
  }

  private static String subject(Context http) {
    return http.pathParamMap().getOrDefault("subject", Subjects.GLOBAL);
  }

  /** Reads a positive number. Anything else gives zero, which is no schema's id or version. */
  private static int number(String text) {
    return text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : 0;
  }

  private static Schema schema(Context http) {
    JsonNode body = body(http);
    if (!body.path("schemaType").asText("AVRO").equals("AVRO")) {
      throw new RegistryError(RegistryError.INVALID_SCHEMA, "The sandbox takes only Avro schemas");
    }
    try {
      return new Schema.Parser().parse(body.path("schema").asText());
    } catch (RuntimeException e) {
      throw new RegistryError(RegistryError.INVALID_SCHEMA, "Invalid schema: " + e.getMessage());
    }
  }

  private static JsonNode body(Context http) {
    try {
      return JSON.readTree(http.bodyAsBytes());
    } catch (IOException e) {
      throw new RegistryError(400, "The request is not JSON");
    }
  }
}
