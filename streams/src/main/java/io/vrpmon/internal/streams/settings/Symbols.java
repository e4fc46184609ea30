package io.vrpmon.internal.streams.settings;

import java.util.Map;
import java.util.Optional;

/** The symbols that the service runs. The name {@link #ANY} stands for all that are not named. */
public record Symbols(Map<String, SymbolSettings> byName) {
  public static final String ANY = "*";

  public Symbols {
    byName = Map.copyOf(byName);
  }

  public boolean isNamed(String symbol) {
    return !symbol.equals(ANY) && byName.containsKey(symbol);
  }

  public Optional<SymbolSettings> of(String symbol) {
    return Optional.ofNullable(byName.getOrDefault(symbol, byName.get(ANY)));
  }
}
