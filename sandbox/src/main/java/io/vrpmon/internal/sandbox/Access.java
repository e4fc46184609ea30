package io.vrpmon.internal.sandbox;

import java.util.HashMap;
import java.util.Map;

/**
 * How a client reaches the sandbox.
 *
 * @param kafka settings for any Kafka client
 * @param registry settings for the serdes
 */
public record Access(Map<String, String> kafka, Map<String, String> registry) {
  /** The one user of the secured ports. */
  public static final String USER = "vrpmon";

  static final String PLAIN_LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required";

  public Access {
    kafka = Map.copyOf(kafka);
    registry = Map.copyOf(registry);
  }

  static Access open(int brokerPort, int registryPort) {
    return new Access(
        Map.of("bootstrap.servers", Sandbox.address(brokerPort)),
        Map.of("schema.registry.url", "http://" + Sandbox.address(registryPort)));
  }

  Access withPassword(String password) {
    var sasl = new HashMap<>(kafka);
    sasl.put("security.protocol", "SASL_PLAINTEXT");
    sasl.put("sasl.mechanism", "PLAIN");
    sasl.put(
        "sasl.jaas.config",
        PLAIN_LOGIN + " username=\"" + USER + "\" password=\"" + password + "\";");
    var basic = new HashMap<>(registry);
    basic.put("basic.auth.credentials.source", "USER_INFO");
    basic.put("basic.auth.user.info", USER + ":" + password);
    return new Access(sasl, basic);
  }

  public String bootstrapServers() {
    return kafka.getOrDefault("bootstrap.servers", "");
  }

  public String registryUrl() {
    return registry.getOrDefault("schema.registry.url", "");
  }
}
