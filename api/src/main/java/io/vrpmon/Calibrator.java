package io.vrpmon;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.replay.calibration.CalibrationRound;
import io.vrpmon.internal.replay.calibration.FitPlan;
import io.vrpmon.internal.replay.calibration.FitRunner;
import io.vrpmon.internal.replay.calibration.FittedSet;
import io.vrpmon.internal.replay.calibration.OutputPaths;
import io.vrpmon.internal.replay.calibration.PooledCalibration;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.history.ModelChoice;
import io.vrpmon.internal.replay.inputs.series.Choices;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Fits models to histories. Each setter is the option of the command {@code calibrate} that has its
 * name, and returns this calibrator. A fit starts from the model's parameters, and warm from their
 * posterior draws if they have any. Once set up, a calibrator may fit on several threads at once.
 */
public final class Calibrator {
  static final int MAX_THREADS = 1024;
  private static final int MAX_ITERATIONS = 10_000_000;

  private final Map<String, Prior> priors = new TreeMap<>();
  private final Set<String> fixed = new TreeSet<>();
  private @Nullable EstimationMethod method;
  private FitPlan.Device device = FitPlan.Device.AUTO;
  private int threads = Runtime.getRuntime().availableProcessors();
  private int effectiveDraws = SamplerSettings.DEFAULT.effectiveDraws();
  private int maxLikelihoods = SamplerSettings.DEFAULT.mostLikelihoods();
  private int iterations;
  private int chains;
  private boolean fromPrior;
  private boolean reweight;
  private boolean poolOnly;
  private @Nullable LocalDate predictFrom;
  private @Nullable LocalDate effectiveFrom;
  private @Nullable OutputPaths checkpoints;
  private Consumer<String> notes = note -> {};
  private ObjDoubleConsumer<String> progress = (title, share) -> {};

  /** A calibrator with each model's own estimator and priors. */
  public Calibrator() {}

  /**
   * Chooses the estimator: pmcmc, smc, laplace (the posterior mode, with draws around it), gibbs or
   * em. The default is the model's own for one model, smc for several, and laplace for a pool.
   */
  public Calibrator method(String name) {
    method = Choices.of(EstimationMethod.values(), name, "the method");
    return this;
  }

  /** Chooses auto, which is the default, cpu or cuda. A GPU needs JCuda on the class path. */
  public Calibrator device(String name) {
    device = Choices.of(FitPlan.Device.values(), name, "the device");
    return this;
  }

  /**
   * Sets the number of threads, which does not change the result. The default is every processor.
   */
  public Calibrator threads(int count) {
    threads = Checks.between(count, 1, MAX_THREADS, "threads");
    return this;
  }

  /** Samples until every parameter has this many effective draws. The default is 200. */
  public Calibrator effectiveDraws(int count) {
    effectiveDraws = count;
    return this;
  }

  /** Stops after about this many likelihoods in any case. The default is 250,000. */
  public Calibrator maxLikelihoods(int count) {
    maxLikelihoods = count;
    return this;
  }

  /** Makes this many sweeps of every chain, whatever the effective draws. */
  public Calibrator iterations(int count) {
    iterations = Checks.between(count, 1, MAX_ITERATIONS, "iterations");
    return this;
  }

  /** Sets the number of chains that run side by side, from 4. */
  public Calibrator chains(int count) {
    chains = Checks.between(count, 4, 65_536, "chains");
    return this;
  }

  /** Tempers smc from the prior, which is far slower but can find other modes. */
  public Calibrator fromPrior() {
    fromPrior = true;
    return this;
  }

  /**
   * Reweights draws to the exact posterior, for a model whose filter's likelihood is approximate.
   */
  public Calibrator reweight() {
    reweight = true;
    return this;
  }

  /**
   * Replaces a parameter's prior.
   *
   * @param parameter its name
   * @param prior normal(mean,sd), log-normal(mean,sd), uniform(low,high), gamma(shape,scale),
   *     inverse-gamma(shape,scale), beta(a,b) or logit-normal(mean,sd,low,high)
   */
  public Calibrator prior(String parameter, String prior) {
    priors.put(parameter, Prior.parse(prior));
    return this;
  }

  /** Holds parameters at the model's values. */
  public Calibrator fix(String... parameters) {
    fixed.addAll(List.of(parameters));
    return this;
  }

  /** Makes {@link #pool} stop before the fits of single markets. */
  public Calibrator poolOnly() {
    poolOnly = true;
    return this;
  }

  /** Sets where predictive Bayes factors start. The default is the last fifth of the history. */
  public Calibrator predictFrom(LocalDate date) {
    predictFrom = date;
    return this;
  }

  /** Sets the first session for which a service may use the parameters. The default is the next. */
  public Calibrator effectiveFrom(LocalDate date) {
    effectiveFrom = date;
    return this;
  }

  /**
   * Keeps checkpoints, from which the same call goes on after a kill. They are removed at its end.
   *
   * @param file the parameter file to come, beside which they are kept and after which they are
   *     named
   */
  public Calibrator checkpointBeside(Path file) {
    checkpoints = new OutputPaths(file);
    return this;
  }

  /** Tells a listener what was assumed, such as that the CPU stands in for a GPU. */
  public Calibrator onNote(Consumer<String> listener) {
    notes = listener;
    return this;
  }

  /** Tells a listener each run's title and the share of it that is done, which ends at 1. */
  public Calibrator onProgress(ObjDoubleConsumer<String> listener) {
    progress = listener;
    return this;
  }

  /**
   * Fits one model. Check {@link Fit#passed} before using the result.
   *
   * @throws IllegalArgumentException before any work, for too little data or an impossible prior
   */
  public Fit fit(Model model, History history) {
    return fitEach(List.of(model), history).first();
  }

  /**
   * Fits one or more models. Where their likelihoods are of the same data, it ranks them by their
   * marginal likelihoods, and the summary has Bayes factors.
   */
  public Fits fitEach(List<Model> models, History history) {
    List<ModelChoice> choices = models.stream().map(model -> model.choice).toList();
    return new Fits(new CalibrationRound(plan(), runner()).run(choices, history.market), models);
  }

  /**
   * Fits one model to several markets together, and then to each alone with priors centred on that
   * pool. The pool's fit comes first. Any later fit that starts from one of these is drawn toward
   * the same pool.
   */
  public Fits pool(Model model, List<History> markets) {
    List<MarketHistory> histories = markets.stream().map(history -> history.market).toList();
    return new Fits(
        new PooledCalibration(plan(), runner()).run(model.choice, histories, poolOnly),
        List.of(model));
  }

  /** One of a backtest's fits, whose progress is told under its market's name. */
  FittedSet refit(ModelChoice model, MarketHistory past) {
    List<Observation> sessions = past.sessions();
    notes.accept(
        "fitting %s to %s on the %s sessions through %s"
            .formatted(
                model.run().definition().name(),
                past.symbol(),
                sessions.size(),
                sessions.get(sessions.size() - 1).date()));
    FitRunner runner =
        new FitRunner(
                device,
                null,
                notes,
                (title, share) -> progress.accept(past.symbol() + " " + title, share))
            .reweighting(reweight);
    return new CalibrationRound(plan(), runner).run(List.of(model), past).sets().get(0);
  }

  private FitPlan plan() {
    SamplerSettings effort =
        new SamplerSettings(chains, effectiveDraws, maxLikelihoods, true, fromPrior, List.of());
    return new FitPlan(
        method, device, threads, effort, iterations, priors, fixed, predictFrom, effectiveFrom);
  }

  private FitRunner runner() {
    return new FitRunner(device, checkpoints, notes, progress).reweighting(reweight);
  }
}
