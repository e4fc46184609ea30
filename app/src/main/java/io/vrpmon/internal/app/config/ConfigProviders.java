package io.vrpmon.internal.app.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/**
 * Kafka's config providers, which fill in values such as {@code ${file:/etc/secrets:password}}.
 * They run once, as the configuration is read, so that every client and every check sees the same
 * value.
 */
final class ConfigProviders {
  private static final String KEY = AbstractConfig.CONFIG_PROVIDERS_CONFIG;
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^}:]*):[^}]*}");

  /** Without a provider of one of these names, its variable is surely a slip and not a password. */
  private static final Set<String> USUAL_NAMES = Set.of("file", "env", "directory");

  private final Map<String, String> definitions = new HashMap<>();
  private final List<String> names;

  /** The providers that this section declares. */
  ConfigProviders(Setting kafka) {
    kafka
        .entries()
        .forEach(
            (key, setting) -> {
              if (isDefinition(key)) {
                definitions.put(key, setting.joined());
              }
            });
    names = kafka.get(KEY).list().stream().map(Setting::text).toList();
    for (String name : names) {
      if (!definitions.containsKey(KEY + "." + name + ".class")) {
        throw kafka.get(KEY).fault("needs " + KEY + "." + name + ".class");
      }
    }
  }

  static boolean isDefinition(String key) {
    return key.equals(KEY) || key.startsWith(KEY + ".");
  }

  /** The setting's value, with its variables filled in. */
  String valueOf(Setting setting) {
    return VARIABLE
        .matcher(setting.joined())
        .replaceAll(
            variable ->
                Matcher.quoteReplacement(filled(setting, variable.group(1), variable.group())));
  }

  private String filled(Setting setting, String provider, String variable) {
    if (!names.contains(provider)) {
      if (USUAL_NAMES.contains(provider)) {
        throw setting.fault("uses the provider '" + provider + "', which kafka." + KEY + " lacks");
      }
      return variable;
    }
    Map<String, String> asked = new HashMap<>(definitions);
    asked.put("value", variable);
    Object value;
    try {
      value = new AbstractConfig(new ConfigDef(), asked, false).originals().get("value");
    } catch (KafkaException | ClassCastException e) {
      throw setting.fault("cannot fill in " + variable + ": " + e.getMessage());
    }
    // Kafka leaves a variable as it is when the provider has nothing for it.
    if (variable.equals(value)) {
      throw setting.fault("the provider has no value for " + variable);
    }
    return String.valueOf(value);
  }
}
