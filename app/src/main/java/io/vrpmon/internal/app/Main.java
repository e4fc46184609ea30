package io.vrpmon.internal.app;

import io.vrpmon.internal.app.analysis.LikelihoodCommand;
import io.vrpmon.internal.app.analysis.PriceCommand;
import io.vrpmon.internal.app.analysis.ReplayCommand;
import io.vrpmon.internal.app.analysis.SimulateCommand;
import io.vrpmon.internal.app.analysis.SmoothCommand;
import io.vrpmon.internal.app.backtest.BacktestCommand;
import io.vrpmon.internal.app.calibrate.CalibrateCommand;
import io.vrpmon.internal.app.corrections.CorrectCommand;
import io.vrpmon.internal.app.corrections.ForgetCommand;
import io.vrpmon.internal.app.inputs.InspectCommand;
import io.vrpmon.internal.app.inputs.MeasureCommand;
import io.vrpmon.internal.app.sandbox.SandboxCommand;
import io.vrpmon.internal.app.service.DemoCommand;
import io.vrpmon.internal.app.service.PublishCommand;
import io.vrpmon.internal.app.service.RunCommand;
import io.vrpmon.internal.app.tail.TailCommand;
import io.vrpmon.internal.app.terminal.Durations;
import io.vrpmon.internal.app.terminal.OptionHelp;
import io.vrpmon.internal.app.today.ExplainCommand;
import io.vrpmon.internal.app.today.TodayCommand;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Software;
import io.vrpmon.internal.streams.service.DiskFullException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code vrpmon} command. Exit codes: 0 on success, 2 for bad usage or input, 1 otherwise. */
@Command(
    name = "vrpmon",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    version = "vrpmon " + Software.VERSION,
    usageHelpWidth = 100,
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "A streaming filter and variance-risk-premium monitor.")
public final class Main {
  private static final int BAD_INPUT = 2;
  private static final int FAILURE = 1;

  /** In the order of the help. Each class is named for its command. */
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          TodayCommand.class,
          ExplainCommand.class,
          SandboxCommand.class,
          RunCommand.class,
          PublishCommand.class,
          CorrectCommand.class,
          ForgetCommand.class,
          TailCommand.class,
          ReplayCommand.class,
          RepeatCommand.class,
          MeasureCommand.class,
          InspectCommand.class,
          PriceCommand.class,
          LikelihoodCommand.class,
          SimulateCommand.class,
          SmoothCommand.class,
          CalibrateCommand.class,
          BacktestCommand.class);

  private Main() {}

  public static void main(String[] args) {
    // These keep picocli from looking for Groovy and loading JDBC at every start.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java[.]sql[.].*");
    PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    System.exit(execute(out, err, args));
  }

  /**
   * Runs one command in this process. Commands write through their spec's {@code getOut} and {@code
   * getErr}.
   */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    int code =
        commandLine(args)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setHelpSectionMap(helpSections())
            .registerConverter(Duration.class, new Durations())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler(Main::badUsage)
            .setExecutionExceptionHandler(Main::failed)
            .execute(args);
    out.flush();
    err.flush();
    return code;
  }

  /**
   * Reading a command's options is slow, so only the command that is named is set up, if any is.
   */
  public static CommandLine commandLine(String... args) {
    String wanted = args.length == 0 ? "" : args[0];
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                type -> type.getSimpleName().toLowerCase(Locale.ROOT).equals(wanted + "command"))
            .toList();
    CommandLine root = new CommandLine(new Main());
    (named.isEmpty() ? COMMANDS : named).forEach(root::addSubcommand);
    return root;
  }

  private static Map<String, CommandLine.IHelpSectionRenderer> helpSections() {
    var sections = new HashMap<>(new CommandLine.Model.UsageMessageSpec().sectionMap());
    sections.put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST, new OptionHelp());
    return sections;
  }

  private static int badUsage(CommandLine.ParameterException problem, String[] args) {
    CommandLine command = problem.getCommandLine();
    if (args.length == 0) {
      command.usage(command.getErr());
    } else {
      command
          .getErr()
          .println(
              "vrpmon: "
                  + problem.getMessage()
                  + " (see '"
                  + command.getCommandSpec().qualifiedName()
                  + " --help')");
    }
    return BAD_INPUT;
  }

  @SuppressWarnings("UnusedVariable") // The signature is picocli's.
  private static int failed(
      Exception problem, CommandLine command, CommandLine.ParseResult parsed) {
    boolean badInput = problem instanceof InvalidInputException;
    boolean explained = badInput || problem instanceof DiskFullException;
    command.getErr().println("vrpmon: " + (explained ? problem.getMessage() : problem.toString()));
    if (!badInput && System.getenv("VRPMON_DEBUG") != null) {
      problem.printStackTrace(command.getErr());
    }
    return badInput ? BAD_INPUT : FAILURE;
  }
}
