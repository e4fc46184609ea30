package io.vrpmon;

import io.vrpmon.internal.replay.calibration.FittedSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One model's fit to one market, or to a pool of them. Immutable. */
public final class Fit {
  private final FittedSet fitted;
  private final Model model;

  Fit(FittedSet fitted, Model start) {
    this.fitted = fitted;
    model = start.with(start.choice.with(fitted.model()));
  }

  /** The market's symbol, or "pool". */
  public String symbol() {
    return fitted.symbol();
  }

  /** The model with the posterior means, or the mode, and with draws that widen its bands. */
  public Model model() {
    return model;
  }

  /**
   * The last session fitted and a digest of the result, so that the same fit has the same version.
   */
  public String version() {
    return fitted.set().version();
  }

  /**
   * Whether it passed its diagnostics. That shows that the chains agree, not that the model is
   * right.
   */
  public boolean passed() {
    return fitted.fit().passed();
  }

  /** The diagnostics that it failed. */
  public List<String> problems() {
    return fitted.fit().problems();
  }

  /**
   * A row for each estimated parameter: the label parameter, and mean, sd, q05, q95, r_hat and ess.
   */
  public Columns estimates() {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (var estimate : fitted.fit().estimates()) {
      Map<String, Object> row = new LinkedHashMap<>();
      row.put("parameter", estimate.name());
      row.put("mean", estimate.mean());
      row.put("sd", estimate.sd());
      row.put("q05", estimate.q05());
      row.put("q95", estimate.q95());
      row.put("r_hat", estimate.rHat());
      row.put("ess", estimate.effectiveSize());
      rows.add(row);
    }
    return new Columns(rows);
  }

  /**
   * Up to 400 posterior draws, with a column for each estimated parameter. The method em has none.
   */
  public Columns draws() {
    return new Columns(
        fitted.set().draws().stream().<Map<String, Object>>map(TreeMap::new).toList());
  }

  /** The estimator's own figures, such as acceptance, likelihood_noise and warm_start. */
  public Map<String, Double> diagnostics() {
    return Collections.unmodifiableMap(new TreeMap<>(fitted.fit().result().diagnostics()));
  }

  /**
   * Writes a parameter file, whole or not at all, for {@link Models#read(Path)}, the commands and
   * the service. It records the symbols and dates that the fit saw.
   */
  public void write(Path file) {
    fitted.write(file);
  }
}
