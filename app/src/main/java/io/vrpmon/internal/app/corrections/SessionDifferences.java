package io.vrpmon.internal.app.corrections;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Says in a daily file's terms what a correction changed, so that its author can check it. */
final class SessionDifferences {
  private static final MathContext DIGITS = new MathContext(6);
  private static final String NONE = "none";

  private SessionDifferences() {}

  /** A line for each changed value, such as "2024-03-05 iv_30d: 999 -> 14.46". */
  static List<String> between(ServicePast before, ServicePast after) {
    List<String> lines = new ArrayList<>();
    List<LocalDate> dates =
        Stream.concat(before.sessions().stream(), after.sessions().stream())
            .map(Observation::date)
            .distinct()
            .sorted()
            .filter(date -> !before.on(date).equals(after.on(date)))
            .toList();
    for (LocalDate date : dates) {
      Map<String, String> old = before.on(date).map(SessionDifferences::values).orElse(Map.of());
      Map<String, String> now = after.on(date).map(SessionDifferences::values).orElse(Map.of());
      Set<String> names = new LinkedHashSet<>(old.keySet());
      names.addAll(now.keySet());
      for (String name : names) {
        String was = old.getOrDefault(name, NONE);
        String is = now.getOrDefault(name, NONE);
        if (!was.equals(is)) {
          lines.add(date + " " + name + ": " + was + " -> " + is);
        }
      }
    }
    return lines;
  }

  private static Map<String, String> values(Observation session) {
    Map<String, String> values = new LinkedHashMap<>();
    values.put("return", text(session.logReturn()));
    values.put("rv", text(session.realized().variance() / Units.SESSIONS_PER_YEAR));
    values.put("bv", text(session.realized().bipower() / Units.SESSIONS_PER_YEAR));
    for (ImpliedVariance implied : session.implied()) {
      String kind = implied.kind() == ImpliedVariance.Kind.SWAP ? "vs_" : "iv_";
      values.put(kind + text(implied.days()) + "d", text(100 * Math.sqrt(implied.variance())));
    }
    values.put("rate", text(100 * session.rate()));
    values.put("cumulants", count(session.cumulants()));
    values.put("options", count(session.options()));
    return values;
  }

  private static String count(List<?> figures) {
    return figures.isEmpty() ? NONE : String.valueOf(figures.size());
  }

  private static String text(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString()
        : NONE;
  }
}
