package io.vrpmon.internal.app.terminal;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** Lengths of time as users write them, on the command line and in configuration. */
public final class Durations implements CommandLine.ITypeConverter<Duration> {
  public static final String EXAMPLES = "a duration like 500ms, 30s, 5m, 2h or 1d";

  private static final Pattern FORM = Pattern.compile("(\\d{1,9})\\s*(ms|s|m|min|h|d)");

  public static Optional<Duration> parse(String text) {
    Matcher match =
        FORM.matcher(text.strip().equals("0") ? "0s" : text.strip().toLowerCase(Locale.ROOT));
    if (!match.matches()) {
      return Optional.empty();
    }
    ChronoUnit unit =
        switch (match.group(2)) {
          case "ms" -> ChronoUnit.MILLIS;
          case "s" -> ChronoUnit.SECONDS;
          case "h" -> ChronoUnit.HOURS;
          case "d" -> ChronoUnit.DAYS;
          default -> ChronoUnit.MINUTES;
        };
    return Optional.of(Duration.of(Long.parseLong(match.group(1)), unit));
  }

  @Override
  public Duration convert(String text) {
    return parse(text)
        .orElseThrow(
            () -> new CommandLine.TypeConversionException("'" + text + "' is not " + EXAMPLES));
  }
}
