package io.vrpmon.internal.streams.settings;

import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The symbols that the service runs. The name {@link #ANY} stands for all that are not named. */
public record Symbols(Map<String, SymbolSettings> byName) {
  public static final String ANY = "*";

  private static final AlertRules NO_RULES = new AlertRules(List.of());

  public Symbols {
    byName = Map.copyOf(byName);
  }

  public boolean isNamed(String symbol) {
    return !symbol.equals(ANY) && byName.containsKey(symbol);
  }

  /** Whether a symbol is run here as it is there, but for its alert rules. */
  public boolean runsAsIn(Symbols other, String symbol) {
    return of(symbol)
        .map(own -> own.withAlerts(NO_RULES))
        .equals(other.of(symbol).map(own -> own.withAlerts(NO_RULES)));
  }

  public Optional<SymbolSettings> of(String symbol) {
    return Optional.ofNullable(byName.getOrDefault(symbol, byName.get(ANY)));
  }
}
