package io.vrpmon.internal.app.terminal;

import java.util.Comparator;
import java.util.List;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.OptionSpec;

/** Lists a command's required and common options first, and the rest under a heading. */
public final class OptionHelp implements IHelpSectionRenderer {
  /** In the order in which they are listed. */
  private static final List<String> COMMON =
      List.of(
          "--daily",
          "--prices",
          "--implied",
          "--symbol",
          "--market",
          "--swap",
          "--positions",
          "--test-from",
          "--test-after",
          "--date",
          "--line",
          "--figure",
          "--close",
          "--reason",
          "--state",
          "--months",
          "--days",
          "--from",
          "--to",
          "--model",
          "--params",
          "--out",
          "--json",
          "--journal",
          "--config");

  /** A list this short is read at a glance. */
  private static final int MAX_UNDIVIDED = 12;

  @Override
  public String render(Help help) {
    List<OptionSpec> all = help.commandSpec().options();
    List<OptionSpec> common =
        all.stream()
            .filter(option -> option.required() || COMMON.contains(option.longestName()))
            .sorted(
                Comparator.comparing(
                    option -> option.required() ? -1 : COMMON.indexOf(option.longestName())))
            .toList();
    if (all.size() <= MAX_UNDIVIDED || common.isEmpty()) {
      return help.optionList();
    }
    List<OptionSpec> rest = all.stream().filter(option -> !common.contains(option)).toList();
    return String.format(
        "%nCommon options:%n%s%nMore options:%n%s", list(help, common), list(help, rest));
  }

  private static String list(Help help, List<OptionSpec> options) {
    return help.optionListExcludingGroups(
        options, help.createDefaultLayout(), null, help.parameterLabelRenderer());
  }
}
