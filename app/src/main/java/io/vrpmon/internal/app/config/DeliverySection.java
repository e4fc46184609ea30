package io.vrpmon.internal.app.config;

import io.vrpmon.internal.model.market.rules.Severity;
import io.vrpmon.internal.streams.delivery.Receiver;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Reads the {@code delivery} section, which names each receiver of alerts. */
final class DeliverySection {
  private static final String VARIABLE_PREFIX = "VRPMON_DELIVERY_";
  private static final List<String> SECRETS = List.of("url", "token");

  private DeliverySection() {}

  /** A receiver's secrets may come from variables, or from Kafka's config providers. */
  static List<Receiver> read(
      Setting section, ConfigProviders providers, Map<String, String> environment) {
    Set<String> unused = new TreeSet<>(environment.keySet());
    unused.removeIf(variable -> !variable.startsWith(VARIABLE_PREFIX));
    List<Receiver> receivers = new ArrayList<>();
    for (var entry : section.entries().entrySet()) {
      Setting keys =
          entry.getValue().only("type", "url", "token", "min-severity", "max-age", "min-duration");
      for (String key : SECRETS) {
        String variable =
            VARIABLE_PREFIX
                + (entry.getKey() + "_" + key).toUpperCase(Locale.ROOT).replace('-', '_');
        if (unused.remove(variable)) {
          String value = environment.getOrDefault(variable, "");
          keys = keys.with(Map.of(key, Setting.text(variable, keys.get(key).path(), value)));
        }
      }
      receivers.add(receiver(entry.getKey(), keys, providers));
    }
    for (String variable : unused) {
      throw Setting.text(variable, "", "")
          .fault("is not the URL or TOKEN of a receiver that the section delivery names");
    }
    return receivers;
  }

  private static Receiver receiver(String name, Setting keys, ConfigProviders providers) {
    Receiver.Kind kind =
        keys.get("type").oneOf(List.of(Receiver.Kind.values()), Receiver.Kind::label);
    if (kind != Receiver.Kind.ALERTMANAGER && keys.get("min-duration").isGiven()) {
      throw keys.get("min-duration").fault("applies only to the type alertmanager");
    }
    URI url = keys.get("url").checking(() -> Receiver.address(providers.valueOf(keys.get("url"))));
    Setting token = keys.get("token");
    Setting maxAge = keys.get("max-age");
    return keys.checking(
        () ->
            new Receiver(
                name,
                kind,
                url,
                token.isGiven() ? providers.valueOf(token).strip() : null,
                keys.get("min-severity").constant(Severity.INFO),
                maxAge.isGiven() ? maxAge.duration(Duration.ZERO) : null,
                keys.get("min-duration").duration(Receiver.DEFAULT_MIN_DURATION)));
  }
}
