package io.vrpmon.internal.streams.http;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.vrpmon.internal.streams.past.PublishedPast;
import io.vrpmon.internal.streams.view.LiveView;
import io.vrpmon.internal.streams.view.ModelView;
import io.vrpmon.internal.streams.view.SymbolView;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A request's parameters. One that its route does not know is refused, not passed over. */
final class Query {
  /** Clients add this one to get past caches. */
  private static final String CACHE_BUSTER = "_";

  private final Context http;

  Query(Context http, List<String> known) {
    this.http = http;
    http.queryParamMap()
        .forEach(
            (name, values) -> {
              if (!known.contains(name) && !name.equals(CACHE_BUSTER) && !name.isEmpty()) {
                throw new BadRequestResponse(
                    "%s is no parameter of this route, which takes %s"
                        .formatted(name, known.isEmpty() ? "none" : String.join(", ", known)));
              }
            });
  }

  @Nullable String text(String name) {
    return http.queryParam(name);
  }

  Optional<LocalDate> date(String name) {
    return Optional.ofNullable(text(name)).map(text -> parse(name, text));
  }

  LocalDate requiredDate() {
    return date("date").orElseThrow(() -> new BadRequestResponse("give date=YYYY-MM-DD"));
  }

  LocalDate from() {
    return date("from").orElse(PublishedPast.FIRST_DATE);
  }

  LocalDate to() {
    LocalDate to = date("to").orElse(PublishedPast.LAST_DATE);
    if (to.isBefore(from())) {
      throw new BadRequestResponse("from is after to");
    }
    return to;
  }

  SymbolView symbol(LiveView view) {
    String name = text("symbol");
    if (name == null) {
      throw new BadRequestResponse("give ?symbol=NAME");
    }
    return view.symbol(name)
        .orElseThrow(() -> new NotFoundResponse("nothing is published for the symbol " + name));
  }

  /** The model asked for, or else the leading one; empty if the symbol has none yet. */
  Optional<ModelView> model(SymbolView symbol, Instant now) {
    String name = text("model");
    if (name == null) {
      return symbol.leadingModel(now);
    }
    return Optional.of(
        symbol
            .model(name)
            .orElseThrow(() -> new NotFoundResponse(symbol.symbol() + " has no model " + name)));
  }

  private static LocalDate parse(String name, String text) {
    try {
      LocalDate date = LocalDate.parse(text);
      if (!date.isBefore(PublishedPast.FIRST_DATE) && !date.isAfter(PublishedPast.LAST_DATE)) {
        return date;
      }
    } catch (DateTimeParseException e) {
      // It is refused below, with a date that is out of range.
    }
    throw new BadRequestResponse(name + " must be a date such as 2008-10-10, not " + text);
  }
}
