package io.vrpmon.internal.model.market.rules;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.util.regex.Pattern;

/**
 * A figure held against two levels.
 *
 * @param nowcasts whether a nowcast may start an episode, and not only a close
 */
public record AlertRule(
    String name, Subject subject, Levels levels, Severity severity, boolean nowcasts) {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  /**
   * What a rule watches.
   *
   * @param horizon in the days or sessions that the figure is published by; 0 if it has none
   * @param model empty for each of the symbol's models
   * @param position empty for each of the symbol's positions
   */
  public record Subject(String figure, int horizon, String model, String position) {}

  /**
   * An episode starts once the figure reaches {@code fire}, and ends once it is back past {@code
   * resolve}.
   *
   * @param above whether high values fire, and not low ones
   */
  public record Levels(boolean above, double fire, double resolve) {
    public Levels {
      Checks.finite(fire, "an alert's fire level");
      Checks.finite(resolve, "an alert's resolve level");
      if (above ? resolve > fire : resolve < fire) {
        throw new InvalidInputException(
            "an alert's resolve level must be at %s the %s at which it fires, not %s"
                .formatted(above ? "most" : "least", fire, resolve));
      }
    }

    public boolean fires(double value) {
      return above ? value >= fire : value <= fire;
    }

    public boolean resolves(double value) {
      return above ? value < resolve : value > resolve;
    }
  }

  public AlertRule {
    if (!NAME.matcher(name).matches()) {
      throw new InvalidInputException(
          "a rule's name has up to 64 letters, digits, '.', '_' and '-', unlike '" + name + "'");
    }
  }

  /** Whether an episode of the other rule goes on under this one, as it does if levels move. */
  public boolean continues(AlertRule other) {
    return name.equals(other.name)
        && subject.equals(other.subject)
        && levels.above == other.levels.above
        && severity == other.severity;
  }

  public void save(StateWriter out) {
    out.writeText(name).writeText(subject.figure).writeInt(subject.horizon);
    out.writeText(subject.model).writeText(subject.position);
    out.writeBoolean(levels.above).writeDouble(levels.fire).writeDouble(levels.resolve);
    out.writeText(severity.label()).writeBoolean(nowcasts);
  }

  public static AlertRule restore(StateReader in) {
    return new AlertRule(
        in.readText(),
        new Subject(in.readText(), in.readInt(), in.readText(), in.readText()),
        new Levels(in.readBoolean(), in.readDouble(), in.readDouble()),
        Severity.named(in.readText()),
        in.readBoolean());
  }
}
