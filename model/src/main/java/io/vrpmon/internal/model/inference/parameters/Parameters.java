package io.vrpmon.internal.model.inference.parameters;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A value for every parameter of one model, each within its range. */
public final class Parameters {
  private final List<ParameterSpec> specs;
  private final double[] values;

  private Parameters(List<ParameterSpec> specs, double[] values) {
    this.specs = specs;
    this.values = values;
  }

  public static Parameters defaults(List<ParameterSpec> specs) {
    return new Parameters(
        List.copyOf(specs), specs.stream().mapToDouble(ParameterSpec::defaultValue).toArray());
  }

  public List<ParameterSpec> specs() {
    return specs;
  }

  public double get(String name) {
    return values[indexOf(name)];
  }

  public Parameters with(String name, double value) {
    return with(Map.of(name, value));
  }

  /** Replaces one value by the nearest that its range allows. */
  public Parameters withNearest(String name, double value) {
    ParameterSpec spec = specs.get(indexOf(name));
    return with(name, Math.max(spec.lower(), Math.min(spec.upper(), value)));
  }

  /** Replaces the named values; an unknown name or a value out of range is invalid input. */
  public Parameters with(Map<String, Double> changes) {
    double[] changed = values.clone();
    changes.forEach(
        (name, value) -> {
          int index = indexOf(name);
          ParameterSpec spec = specs.get(index);
          if (spec.lower() == spec.upper() && value != spec.lower()) {
            throw new InvalidInputException(
                "this model fixes " + name + " at " + spec.lower() + ", not " + value);
          }
          changed[index] =
              Checks.between(Checks.finite(value, name), spec.lower(), spec.upper(), name);
        });
    return new Parameters(specs, changed);
  }

  /** The values by name, in the model's order. */
  public Map<String, Double> asMap() {
    Map<String, Double> map = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      map.put(specs.get(i).name(), values[i]);
    }
    return map;
  }

  private int indexOf(String name) {
    for (int i = 0; i < values.length; i++) {
      if (specs.get(i).name().equals(name)) {
        return i;
      }
    }
    throw new InvalidInputException(
        "unknown parameter '" + name + "'; the model has " + String.join(", ", asMap().keySet()));
  }
}
