package io.vrpmon.internal.app.corrections;

import io.vrpmon.internal.app.config.ClusterOptions;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.Correction;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import io.vrpmon.internal.model.market.journal.SessionCorrection.Input;
import io.vrpmon.internal.model.market.sequencing.CorrectionRules;
import io.vrpmon.internal.replay.inputs.series.DeclaredUnits;
import io.vrpmon.internal.replay.inputs.series.InputSeries;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import io.vrpmon.internal.replay.inputs.series.TypedValue;
import io.vrpmon.internal.replay.table.Timestamp;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code correct} command, which corrects one session's inputs in the service. */
@Command(
    name = "correct",
    description =
        "Corrects one past session of the service, which then derives its figures again. Values are in the units of a daily file.",
    footer = {
      "",
      "Examples:",
      "  vrpmon correct --symbol SPX --date 2024-03-05 --close 5078.65 --reason 'bad print' --config vrpmon.yaml",
      "  vrpmon correct --symbol SPX --date 2024-03-05 --implied 30d=14.46 --void rv --reason 'vendor outage'"
    })
public final class CorrectCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Option(names = "--symbol", paramLabel = "NAME", required = true, description = "The underlying.")
  private String symbol = "";

  @Option(names = "--date", paramLabel = "DATE", required = true, description = "The session.")
  private String date = "";

  @Option(
      names = "--close",
      paramLabel = "X",
      description = "The official close. The next session's return follows it.")
  private @Nullable Double close;

  @Option(
      names = "--return",
      paramLabel = "X",
      description = "The log return, for a symbol that is fed on returns.")
  private @Nullable Double logReturn;

  @Option(names = "--rv", paramLabel = "X", description = "Realized variance, a daily variance.")
  private @Nullable Double realized;

  @Option(names = "--bv", paramLabel = "X", description = "Bipower variation, in the unit of --rv.")
  private @Nullable Double bipower;

  @Option(
      names = "--implied",
      paramLabel = "TENOR=X",
      description =
          "A volatility index in points, as 30d=14.5, or a swap rate, as vs_6m=17. Repeatable.")
  private List<String> implied = new ArrayList<>();

  @Option(
      names = "--void",
      paramLabel = "INPUT",
      split = ",",
      description =
          "An input to leave out: close, return, rv, bv, implied, one tenor as 30d, skew, options or rate; or session, for all of it. Repeatable.")
  private List<String> voided = new ArrayList<>();

  @Option(
      names = "--unit",
      paramLabel = "SERIES=UNIT",
      description = "The unit of a value, as rv=annual-variance. Repeatable.")
  private Map<String, String> units = new LinkedHashMap<>();

  @Mixin private AuthorOptions author;
  @Mixin private ClusterOptions cluster;

  @Override
  public void run() {
    Checks.symbol(symbol);
    SessionCorrection session = session(Timestamp.ofOption(date, "--date").date());
    Correction correction = author.sign(List.of(session));
    PrintWriter err = spec.commandLine().getErr();
    cluster
        .symbolSettings(symbol, note -> err.println("note: " + note))
        .ifPresent(
            known ->
                CorrectionRules.check(correction, known.sequencing().calendar(), Instant.now()));
    ServicePast past = new ServicePast(symbol, cluster.readJournalAsWritten(symbol));
    PrintWriter out = spec.commandLine().getOut();
    if (session.date().isAfter(past.lastClosed())) {
      past.send(cluster, correction);
      out.printf(
          "The service has not closed the session of %s for %s. It will apply the correction as it does.%n",
          session.date(), symbol);
      return;
    }
    requireSession(past, session);
    past.restate(cluster, correction)
        .ifPresentOrElse(
            after -> report(past, after, out),
            () ->
                out.println("Sent the correction of " + symbol + ". " + ServicePast.NOT_TAKEN_UP));
  }

  /** A mistyped year must not pass for a back-fill of one session. */
  private void requireSession(ServicePast past, SessionCorrection session) {
    LocalDate first = past.sessions().get(0).date();
    if (session.date().isBefore(first)) {
      throw new InvalidInputException(
          "the journal of %s starts on %s; `publish --restate` adds older sessions"
              .formatted(symbol, first));
    }
    if (past.on(session.date()).isEmpty() && !session.givesValues()) {
      throw new InvalidInputException(symbol + " has no session on " + session.date());
    }
  }

  private void report(ServicePast before, ServicePast after, PrintWriter out) {
    if (after.revision() == before.revision()) {
      out.println(
          "The correction is in the journal, and changes no figure: the values were already so"
              + (close == null ? "." : ", or the symbol is fed on returns and needs --return."));
      return;
    }
    out.println("Corrected " + symbol + ", which goes on at revision " + after.revision() + ".");
    SessionDifferences.between(before, after).forEach(line -> out.println("  " + line));
  }

  private SessionCorrection session(LocalDate day) {
    // No zone is further ahead of UTC than this.
    if (day.isAfter(LocalDate.now(ZoneOffset.ofHours(14)))) {
      throw new InvalidInputException("--date " + day + " is in the future");
    }
    var declared = new DeclaredUnits(units);
    Observation values =
        Observation.empty(day, Instant.EPOCH)
            .withReturn(value("--return", logReturn, Quantity.RETURN, declared))
            .withRealized(
                RealizedMeasures.of(
                    value("--rv", realized, Quantity.REALIZED, declared),
                    value("--bv", bipower, Quantity.BIPOWER, declared)))
            .withImplied(implied.stream().map(text -> implied(text, declared)).toList());
    if (close != null) {
      double price = value("--close", close, Quantity.CLOSE, declared);
      values = values.withPrices(ClosingPrices.ofClose(price));
    }
    Set<Input> inputs = EnumSet.noneOf(Input.class);
    List<Double> tenors = new ArrayList<>();
    for (String name : voided) {
      InputSeries.withTenor(name)
          .ifPresentOrElse(tenor -> tenors.add(tenor.days()), () -> inputs.add(Input.named(name)));
    }
    var session = new SessionCorrection(values, inputs, tenors);
    if (!session.givesValues() && !session.voidsAnything()) {
      throw new InvalidInputException("say what to correct: --close, --rv, --implied or --void");
    }
    return session;
  }

  private static double value(
      String option, @Nullable Double written, Quantity quantity, DeclaredUnits units) {
    return written == null
        ? Double.NaN
        : TypedValue.read(option, written, InputSeries.of(quantity), units);
  }

  private static ImpliedVariance implied(String text, DeclaredUnits units) {
    String[] parts = text.split("=", 2);
    Optional<InputSeries> tenor = InputSeries.withTenor(parts[0]);
    String usage =
        "--implied takes a tenor from 1d to 10y and a value, as 30d=14.5, not '" + text + "'";
    if (parts.length < 2 || tenor.isEmpty()) {
      throw new InvalidInputException(usage);
    }
    try {
      double written = Double.parseDouble(parts[1]);
      return tenor.get().implied(TypedValue.read("--implied", written, tenor.get(), units));
    } catch (NumberFormatException e) {
      throw new InvalidInputException(usage, e);
    }
  }
}
