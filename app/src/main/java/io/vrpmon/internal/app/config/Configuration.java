package io.vrpmon.internal.app.config;

import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.Replication;
import io.vrpmon.internal.streams.cluster.TopicSetup;
import io.vrpmon.internal.streams.http.HttpSettings;
import io.vrpmon.internal.streams.service.ClientCheck;
import io.vrpmon.internal.streams.service.ServiceSettings;
import io.vrpmon.internal.streams.settings.Limits;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.schemas.Topic;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Everything that {@code run} needs, checked whole before anything is contacted. */
public record Configuration(ServiceSettings service, HttpSettings http) {
  static final List<String> SECTIONS =
      List.of(
          "kafka",
          "registry",
          "topics",
          "instance",
          "http",
          "limits",
          "delivery",
          "markets",
          "defaults",
          "symbols");

  private static final String VARIABLE_PREFIX = "VRPMON_";
  private static final List<String> PASSED_THROUGH = List.of("kafka", "registry");
  private static final List<String> OVERRIDABLE =
      List.of("kafka", "registry", "topics", "instance", "http", "limits", "defaults");
  private static final int MAX_THREADS = 1_024;
  private static final int MAX_PARTITIONS = 256;
  private static final int DEFAULT_PARTITIONS = 6;

  /** With no file, the defaults and the environment alone. */
  public static Configuration load(@Nullable Path file, Map<String, String> environment) {
    return of(read(file, environment), file, environment);
  }

  static Configuration of(Setting root, @Nullable Path file, Map<String, String> environment) {
    Path folder = folderOf(file);
    Symbols symbols = symbols(root, file);
    Cluster cluster = cluster(root);
    Setting instance =
        root.get("instance")
            .only("id", "state-directory", "stream-threads", "filter-threads", "practical-threads");
    String id = instance.get("id").text(ServiceSettings.defaultId(cluster));
    if (!id.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,206}")) {
      throw instance.get("id").fault("may hold only letters, digits, '.', '_' and '-'");
    }
    var service =
        new ServiceSettings(
            cluster,
            topics(root),
            id,
            folder.resolve(instance.get("state-directory").text("vrpmon-state")),
            instance.get("stream-threads").count(MAX_THREADS, 1),
            instance
                .get("filter-threads")
                .count(MAX_THREADS, Runtime.getRuntime().availableProcessors()),
            instance.get("practical-threads").count(MAX_THREADS, 1),
            limits(root.get("limits")),
            symbols,
            DeliverySection.read(
                root.get("delivery"), new ConfigProviders(root.get("kafka")), environment));
    return new Configuration(
        root.get("kafka").checking(() -> ClientCheck.passed(service)), http(root.get("http")));
  }

  static Symbols symbols(Setting root, @Nullable Path file) {
    Path folder = folderOf(file);
    return new SymbolSection(root.get("defaults"), new Markets(root.get("markets"), folder), folder)
        .read(root.get("symbols"));
  }

  private static Path folderOf(@Nullable Path file) {
    return file == null ? Path.of("") : file.resolveSibling("");
  }

  /** The file and the environment as one tree, whose sections have not been checked yet. */
  static Setting read(@Nullable Path file, Map<String, String> environment) {
    Setting root =
        file == null ? Setting.section("configuration", "", Map.of()) : YamlFile.read(file);
    root.only(SECTIONS.toArray(String[]::new));
    for (String name : OVERRIDABLE) {
      root = root.with(Map.of(name, root.get(name).with(overrides(name, environment))));
    }
    return root;
  }

  static Cluster cluster(Setting root) {
    var providers = new ConfigProviders(root.get("kafka"));
    Map<String, String> kafka = ClientSettings.kafka(root.get("kafka"), providers);
    Map<String, String> registry = ClientSettings.registry(root.get("registry"), providers);
    Setting prefix = root.get("topics").get("prefix");
    return prefix.checking(() -> new Cluster(kafka, registry, prefix.text(Topic.DEFAULT_PREFIX)));
  }

  static TopicSetup topics(Setting root) {
    Setting topics = root.get("topics").only("prefix", "partitions", "replication-factor");
    return new TopicSetup(
        topics.get("partitions").count(MAX_PARTITIONS, DEFAULT_PARTITIONS),
        topics.get("replication-factor").count(Short.MAX_VALUE, Replication.UNSET));
  }

  private static Map<String, Setting> overrides(String section, Map<String, String> environment) {
    String prefix = VARIABLE_PREFIX + section.toUpperCase(Locale.ROOT) + "_";
    Map<String, Setting> overrides = new TreeMap<>();
    environment.forEach(
        (variable, value) -> {
          if (variable.startsWith(prefix)) {
            String key =
                variable
                    .substring(prefix.length())
                    .toLowerCase(Locale.ROOT)
                    .replace('_', PASSED_THROUGH.contains(section) ? '.' : '-');
            overrides.put(key, Setting.text(variable, Setting.join(section, key), value));
          }
        });
    return overrides;
  }

  private static Limits limits(Setting limits) {
    limits.only("symbols-per-partition", "record-bytes", "quotes", "waiting-records");
    Limits usual = Limits.DEFAULT;
    return new Limits(
        limits.get("symbols-per-partition").count(Integer.MAX_VALUE, usual.symbolsPerPartition()),
        limits.get("record-bytes").count(usual.recordBytes(), usual.recordBytes()),
        limits.get("quotes").count(usual.quotes(), usual.quotes()),
        limits.get("waiting-records").count(Integer.MAX_VALUE, usual.waitingRecords()));
  }

  private static HttpSettings http(Setting http) {
    http.only("host", "port", "token");
    return http.checking(
        () ->
            new HttpSettings(
                http.get("host").text(HttpSettings.LOOPBACK),
                (int) http.get("port").whole(0, 65_535, HttpSettings.DEFAULT_PORT),
                http.get("token").isGiven() ? http.get("token").text() : null));
  }
}
