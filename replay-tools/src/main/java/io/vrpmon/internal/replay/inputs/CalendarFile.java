package io.vrpmon.internal.replay.inputs;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.replay.text.TextFile;
import java.io.IOException;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;

/** Finds the calendar that a user names, which may be in a file of their own. */
public final class CalendarFile {
  private static final int MAX_CHARACTERS = 1 << 20;

  private CalendarFile() {}

  private static boolean isFileName(String market) {
    return market.strip().toLowerCase(Locale.ROOT).endsWith(".calendar");
  }

  /** Takes an exchange's code, a zone and hours, or a file's path from the working directory. */
  public static ExchangeCalendar orNamed(String market) {
    return orNamed(market, Path.of(""));
  }

  /** The same, with a file's path starting from the given folder. */
  public static ExchangeCalendar orNamed(String market, Path folder) {
    if (!isFileName(market)) {
      return ExchangeCalendar.named(market);
    }
    try {
      return read(TextFile.of(folder.resolve(market.strip())));
    } catch (InvalidPathException e) {
      throw new InvalidInputException("market '" + market + "': " + e.getReason(), e);
    }
  }

  private static ExchangeCalendar read(TextFile file) {
    CharBuffer text = CharBuffer.allocate(MAX_CHARACTERS);
    try (Reader reader = file.open()) {
      while (reader.read(text) >= 0) {
        if (!text.hasRemaining()) {
          throw new InvalidInputException(file.name() + ": is too long for a calendar");
        }
      }
    } catch (IOException e) {
      throw file.failure(e);
    }
    return ExchangeCalendar.parse(file.name(), text.flip().toString());
  }
}
