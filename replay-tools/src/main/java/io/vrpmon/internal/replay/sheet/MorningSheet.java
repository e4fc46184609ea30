package io.vrpmon.internal.replay.sheet;

import io.vrpmon.internal.model.monitor.outputs.Risk;
import io.vrpmon.internal.model.monitor.outputs.ValuedSwap;
import io.vrpmon.internal.replay.files.Json;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The sheets of one symbol or many, with their combined book. */
public record MorningSheet(List<SymbolSheet> symbols) {
  public MorningSheet {
    symbols = List.copyOf(symbols);
  }

  /** The latest of the symbols' dates. */
  LocalDate date() {
    return symbols.stream()
        .map(sheet -> sheet.latest.date())
        .max(Comparator.naturalOrder())
        .orElseThrow();
  }

  Risk book() {
    return Risk.comonotonic(symbols.stream().map(SymbolSheet::book).toList());
  }

  /** Why the first position with no figures has none, unless that is its model's failure. */
  public Optional<String> unpricedPosition() {
    for (SymbolSheet sheet : symbols) {
      for (ValuedSwap position : sheet.positions()) {
        if (sheet.hasFigures() && !position.problem().isEmpty()) {
          return Optional.of(position.terms().id() + ": " + position.problem());
        }
      }
    }
    return Optional.empty();
  }

  /** Each symbol's warnings, after its name. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (SymbolSheet sheet : symbols) {
      if (sheet.latest.date().isBefore(date())) {
        warnings.add(
            "%s: its figures are of %s, and others are of %s"
                .formatted(sheet.symbol, sheet.latest.date(), date()));
      }
      sheet.warnings().forEach(warning -> warnings.add(sheet.symbol + ": " + warning));
    }
    return warnings;
  }

  public List<String> lines() {
    return SheetText.lines(this);
  }

  public String json() {
    return Json.of(SheetJson.of(this));
  }
}
