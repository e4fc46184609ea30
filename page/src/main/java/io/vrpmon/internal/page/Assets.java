package io.vrpmon.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** The page's files, all from the class path. */
public final class Assets {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

  /** How one script names another that it imports. */
  private static final Pattern IMPORT = Pattern.compile("from \"\\./([\\w-]+\\.js)\"");

  private Assets() {}

  /** The text of a file, such as {@code page.css}. */
  public static String text(String name) {
    return switch (name) {
      case "uplot.js" ->
          "/*\n%s*/\n%s\nexport default uPlot;\n"
              .formatted(read(UPLOT + "LICENSE"), read(UPLOT + "dist/uPlot.iife.min.js"));
      case "uplot.css" -> read(UPLOT + "dist/uPlot.min.css");
      default -> read(name);
    };
  }

  /** A script and all that it imports, directly or not, by name. */
  public static Map<String, String> scripts(String entry) {
    Map<String, String> found = new LinkedHashMap<>();
    gather(entry, found);
    return found;
  }

  private static void gather(String name, Map<String, String> found) {
    if (!found.containsKey(name)) {
      String source = text(name);
      found.put(name, source);
      IMPORT.matcher(source).results().forEach(match -> gather(match.group(1), found));
    }
  }

  private static String read(String resource) {
    try (InputStream in =
        Objects.requireNonNull(Assets.class.getResourceAsStream(resource), resource)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
