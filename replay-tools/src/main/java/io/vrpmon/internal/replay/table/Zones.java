package io.vrpmon.internal.replay.table;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the names of time zones, after a time and in a column's name. */
final class Zones {
  /** Each line has a region, its names for the whole year, and then those of one offset each. */
  private static final String NAMES =
      """
      America/New_York ET NY NYC EASTERN EST=-05:00 EDT=-04:00
      America/Chicago CT CHICAGO CENTRAL CDT=-05:00
      America/Denver MT MST=-07:00 MDT=-06:00
      America/Los_Angeles PT PACIFIC PST=-08:00 PDT=-07:00
      UTC UTC GMT ZULU
      Europe/London LONDON BST=+01:00
      Europe/Berlin FRANKFURT PARIS ZURICH CET=+01:00 CEST=+02:00 MEZ=+01:00 MESZ=+02:00
      Europe/Helsinki EET=+02:00 EEST=+03:00
      Asia/Hong_Kong HKT SGT
      Asia/Tokyo TOKYO JST KST
      Australia/Sydney SYDNEY AEST=+10:00 AEDT=+11:00
      """;

  private static final Map<String, ZoneId> REGIONS = new LinkedHashMap<>();
  private static final Map<String, ZoneId> OFFSETS = new HashMap<>();
  private static final Pattern SPELT_OUT =
      Pattern.compile("(?i:UTC|GMT) ?[+-]\\d\\d?(?::?\\d\\d)?|[A-Z][a-z]+/[A-Z][A-Za-z_]+");

  static {
    NAMES.lines().map(line -> List.of(line.split(" ", -1))).forEach(Zones::learn);
  }

  private Zones() {}

  private static void learn(List<String> line) {
    for (String entry : line.subList(1, line.size())) {
      String[] parts = entry.split("=", -1);
      REGIONS.put(parts[0], ZoneId.of(line.get(0)));
      OFFSETS.put(parts[0], ZoneId.of(parts.length > 1 ? parts[1] : line.get(0)));
    }
  }

  /**
   * The zone that follows a time.
   *
   * @param twelveHours whether the time had AM or PM, which tells Chicago's CST from China's
   * @throws DateTimeException if it is none
   */
  static ZoneId after(String text, boolean twelveHours) {
    // An offset settles the zone, so a region in brackets or an abbreviation after it is ignored.
    String name = text.split("[\\[ ]", 2)[0].replaceAll("[()]", "");
    String capitals = name.toUpperCase(Locale.ROOT);
    if (capitals.equals("CST") && twelveHours) {
      return ZoneOffset.ofHours(-6);
    }
    ZoneId known = OFFSETS.get(capitals);
    return known != null ? known : ZoneId.of(name.contains("/") ? name : capitals);
  }

  /**
   * The zone that a column's name gives. People write EST over a whole year's times in New York.
   */
  static Optional<ZoneId> inName(String name) {
    Stream<ZoneId> spelt =
        SPELT_OUT.matcher(name).results().flatMap(match -> spelt(match.group()).stream());
    Stream<ZoneId> abbreviated =
        Table.words(name.replaceAll("(?i)new[ _]?york", " ny ")).stream()
            .flatMap(word -> Stream.ofNullable(REGIONS.get(word.toUpperCase(Locale.ROOT))));
    return Stream.concat(spelt, abbreviated).findFirst();
  }

  /** Empty for "Date/Time", which is only written like a region. */
  private static Optional<ZoneId> spelt(String text) {
    String id = text.contains("/") ? text : text.toUpperCase(Locale.ROOT);
    try {
      return Optional.of(ZoneId.of(id.replace(" ", "").replaceFirst("([+-])(\\d:)", "$10$2")));
    } catch (DateTimeException noZone) {
      return Optional.empty();
    }
  }

  /** The regions that have names here, from New York on. */
  static List<ZoneId> common() {
    return REGIONS.values().stream().distinct().toList();
  }
}
