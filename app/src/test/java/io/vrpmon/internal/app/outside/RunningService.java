package io.vrpmon.internal.app.outside;

import io.vrpmon.internal.app.config.Configuration;
import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.sandbox.Access;
import io.vrpmon.internal.streams.http.WebServer;
import io.vrpmon.internal.streams.service.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** The service and its web server on the shared sandbox, with topics of their own. */
final class RunningService implements AutoCloseable {
  final Access access = SharedSandbox.access();
  final String prefix = SharedSandbox.uniquePrefix() + ".";
  final WebServer web;

  private final Service service;

  RunningService(Path directory, String model) throws IOException {
    String yaml =
        """
        kafka: {bootstrap.servers: "%s"}
        registry: {schema.registry.url: "%s"}
        topics: {prefix: %s, partitions: 2}
        http: {port: 0}
        defaults: {models: [%s], inputs: [closes, realized, implied], forecast-paths: 256}
        """
            .formatted(access.bootstrapServers(), access.registryUrl(), prefix, model);
    var configuration =
        Configuration.load(Files.writeString(directory.resolve("vrpmon.yaml"), yaml), Map.of());
    service = Service.start(configuration.service());
    web =
        WebServer.start(
            configuration.http(), configuration.service().cluster().source(), service, "");
  }

  @Override
  public void close() {
    web.close();
    service.close();
  }
}
