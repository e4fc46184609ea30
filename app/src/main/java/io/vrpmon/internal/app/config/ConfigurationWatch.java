package io.vrpmon.internal.app.config;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Follows the configuration file of a running service. It compares contents, and so sees a change
 * however it is made: in place, by a rename, or by a new link as Kubernetes does.
 */
public final class ConfigurationWatch {
  private static final List<String> LIVE_SECTIONS = List.of("markets", "defaults", "symbols");

  private final @Nullable Path file;
  private final Map<String, String> environment;
  private final Configuration first;
  private Setting root;
  private Symbols symbols;
  private byte[] judged;
  private byte[] seen;

  /** Loads the configuration, as {@link Configuration#load} does. */
  public ConfigurationWatch(@Nullable Path file, Map<String, String> environment) {
    this.file = file;
    this.environment = environment;
    judged = contents();
    seen = judged;
    root = Configuration.read(file, environment);
    first = Configuration.of(root, file, environment);
    symbols = first.service().symbols();
  }

  public Configuration atStart() {
    return first;
  }

  /**
   * Gives the symbols once after each change of the file. A file may be caught half written, so a
   * change counts only when two looks in a row have seen it.
   *
   * @throws InvalidInputException once for a change that cannot be taken, of which nothing then is
   */
  public Optional<Symbols> look() {
    byte[] before = seen;
    seen = contents();
    if (Arrays.equals(seen, judged) || !Arrays.equals(seen, before)) {
      return Optional.empty();
    }
    judged = seen;
    Setting next = Configuration.read(file, environment);
    if (seen.length == 0) {
      throw next.fault("the file is empty");
    }
    for (String section : Configuration.SECTIONS) {
      if (!LIVE_SECTIONS.contains(section)
          && !next.get(section).plain().equals(root.get(section).plain())) {
        throw next.get(section).fault("a change here needs a restart");
      }
    }
    Map<String, SymbolSettings> byName = new HashMap<>();
    Configuration.symbols(next, file)
        .byName()
        .forEach((name, settings) -> byName.put(name, carriedOver(name, settings, next)));
    root = next;
    symbols = new Symbols(byName);
    return Optional.of(symbols);
  }

  /**
   * A symbol of which only the rules changed keeps the parameter and calendar files as first read.
   */
  private SymbolSettings carriedOver(String name, SymbolSettings settings, Setting next) {
    String formerName = symbols.isNamed(name) ? name : Symbols.ANY;
    return symbols
        .of(name)
        .filter(old -> recipe(root, formerName).equals(recipe(next, name)))
        .map(old -> old.withAlerts(settings.monitor().alerts()))
        .orElse(settings);
  }

  /** All that a symbol's settings are made from, but for its rules. */
  private static List<Object> recipe(Setting root, String name) {
    Setting named = root.get("symbols").fields().get(name);
    Map<String, Object> keys = new HashMap<>();
    root.get("defaults")
        .with(named == null ? Map.of() : named.entries())
        .entries()
        .forEach((key, setting) -> keys.put(key, setting.plain()));
    keys.remove("alerts");
    return List.of(keys, root.get("markets").plain());
  }

  /** A file that cannot be read counts as empty, and {@link #look} then says what is wrong. */
  private byte[] contents() {
    try {
      return file == null || !Files.isRegularFile(file) ? new byte[0] : Files.readAllBytes(file);
    } catch (IOException e) {
      return new byte[0];
    }
  }
}
