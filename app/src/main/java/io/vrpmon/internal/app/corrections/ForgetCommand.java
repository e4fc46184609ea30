package io.vrpmon.internal.app.corrections;

import io.vrpmon.internal.app.config.ClusterOptions;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.schemas.Topic;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code forget} command, which takes symbols out of the service. */
@Command(
    name = "forget",
    description =
        "Has the service drop the state and metrics of symbols. One that sends more data starts anew.",
    footer = {
      "",
      "Example:",
      "  vrpmon forget --symbol TEST1 TEST2 --reason 'test feed' --config vrpmon.yaml"
    })
public final class ForgetCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Option(
      names = "--symbol",
      paramLabel = "NAME",
      arity = "1..*",
      required = true,
      description = "The symbols to forget.")
  private Set<String> symbols = new LinkedHashSet<>();

  @Mixin private AuthorOptions author;
  @Mixin private ClusterOptions cluster;

  @Override
  public void run() {
    symbols.forEach(Checks::symbol);
    String reason = author.requireReason();
    try (Publisher publisher = cluster.publisher(List.of(Topic.CORRECTIONS))) {
      symbols.forEach(symbol -> publisher.forget(symbol, author.author(), reason));
    }
    spec.commandLine()
        .getOut()
        .printf(
            "Asked the service to forget %s. It answers with a `forgotten` alert, or with a reject if it holds nothing of a symbol.%n",
            symbols.size() == 1 ? symbols.iterator().next() : symbols.size() + " symbols");
  }
}
