package io.vrpmon.internal.app.config;

import io.vrpmon.internal.streams.service.ServiceSettings;
import io.vrpmon.schemas.AvroSerdes;
import io.vrpmon.schemas.Tick;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.streams.StreamsConfig;

/** The sections that pass through to Kafka's clients and to the serdes. */
final class ClientSettings {
  private static final Pattern CLIENT =
      Pattern.compile("(admin|producer|(main\\.|restore\\.)?consumer)\\.");
  private static final List<ConfigDef> DEFINITIONS =
      List.of(
          StreamsConfig.configDef(),
          ConsumerConfig.configDef(),
          ProducerConfig.configDef(),
          AdminClientConfig.configDef());

  /** Kafka Streams hands keys with this prefix on to its internal topics, without defining them. */
  private static final String TOPIC_PREFIX = "topic.";

  /** Kafka fetches OAuth tokens only from the addresses that this system property lists. */
  private static final String ALLOWED_URLS = "org.apache.kafka.sasl.oauthbearer.allowed.urls";

  private ClientSettings() {}

  static Map<String, String> kafka(Setting section, ConfigProviders providers) {
    Map<String, String> settings = new TreeMap<>(Map.of("bootstrap.servers", "127.0.0.1:9092"));
    section
        .entries()
        .forEach(
            (key, setting) -> {
              if (!ConfigProviders.isDefinition(key)) {
                settings.put(key, kafkaValue(key, setting, providers));
              }
            });
    return settings;
  }

  static Map<String, String> registry(Setting section, ConfigProviders providers) {
    Map<String, String> settings =
        new TreeMap<>(Map.of("schema.registry.url", "http://127.0.0.1:8081"));
    // Another serde has keys of its own, and may declare providers of its own.
    boolean anyKey = section.get("serde.class").isGiven();
    boolean ownProviders =
        section.entries().keySet().stream().anyMatch(ConfigProviders::isDefinition);
    section
        .entries()
        .forEach(
            (key, setting) -> {
              if (!anyKey && !AvroSerdes.settingNames().contains(key)) {
                throw setting.fault(
                    "unknown key; write the registry client's own, such as schema.registry.url");
              }
              String value = ownProviders ? setting.joined() : providers.valueOf(setting);
              if (key.equals("value.schema.id.serializer") && value.contains("Header")) {
                throw setting.fault("vrpmon writes the schema id before the data, not in a header");
              }
              settings.put(key, value);
            });
    section.checking(() -> AvroSerdes.of(Tick.class, settings)).close();
    return settings;
  }

  private static String kafkaValue(String key, Setting setting, ConfigProviders providers) {
    Matcher client = CLIENT.matcher(key);
    String name = client.lookingAt() ? key.substring(client.end()) : key;
    if (ServiceSettings.RESERVED.contains(name)) {
      throw setting.fault("is set by the service, and cannot be given here");
    } else if (key.startsWith(TOPIC_PREFIX)) {
      return providers.valueOf(setting);
    }
    ConfigDef.ConfigKey definition =
        DEFINITIONS.stream()
            .flatMap(definitions -> Stream.ofNullable(definitions.configKeys().get(name)))
            .findFirst()
            .orElseThrow(
                () -> setting.fault("unknown key; write Kafka's own, such as bootstrap.servers"));
    String value = providers.valueOf(setting);
    requireUsable(name, value.strip(), setting);
    return setting.checking(
        () -> {
          Object parsed = ConfigDef.parseType(name, value, definition.type);
          if (definition.validator != null) {
            definition.validator.ensureValid(name, parsed);
          }
          return value;
        });
  }

  /** Refuses values that Kafka's definitions accept, but with which the service would not start. */
  private static void requireUsable(String name, String value, Setting setting) {
    if (name.equals(StreamsConfig.GROUP_PROTOCOL_CONFIG) && !value.equalsIgnoreCase("classic")) {
      throw setting.fault("must be classic, the only protocol that the service supports");
    }
    if (name.equals(SaslConfigs.SASL_OAUTHBEARER_TOKEN_ENDPOINT_URL)
        && Stream.of(System.getProperty(ALLOWED_URLS, "").split(",", -1))
            .noneMatch(allowed -> allowed.strip().equals(value))) {
      throw setting.fault(
          "Kafka needs this address in JAVA_OPTS too, as -D" + ALLOWED_URLS + "=URL");
    }
  }
}
