package io.vrpmon.internal.app.sandbox;

import io.vrpmon.internal.app.terminal.Shutdown;
import io.vrpmon.internal.model.core.InvalidInputException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code sandbox} command. */
@Command(
    name = "sandbox",
    description = "Start a Kafka broker and a schema registry on loopback, for trying clients.",
    footer = "%nExample:%n  vrpmon sandbox --dir sandbox-data")
public final class SandboxCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--port",
      paramLabel = "P",
      description = "The broker's port; 0 for any free one (default: ${DEFAULT-VALUE}).")
  private int port = 9092;

  @Option(
      names = "--registry-port",
      paramLabel = "P",
      description = "The registry's port; 0 for any free one (default: ${DEFAULT-VALUE}).")
  private int registryPort = 8081;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Keep topics and schemas here for the next run (default: delete them at exit).")
  private @Nullable Path directory;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "Stop after this long (default: at Ctrl-C).")
  private @Nullable Double seconds;

  @Override
  public Integer call() throws InterruptedException {
    InstalledSandbox.require("sandbox");
    if (seconds != null && !(seconds >= 0)) {
      throw new InvalidInputException("--seconds must not be negative, but is " + seconds);
    }
    try (var shutdown = Shutdown.onSignal();
        var sandbox = InstalledSandbox.start(directory, port, registryPort)) {
      PrintWriter out = spec.commandLine().getOut();
      out.println("bootstrap.servers=" + sandbox.access().bootstrapServers());
      out.println("schema.registry.url=" + sandbox.access().registryUrl());
      spec.commandLine().getErr().println("The sandbox is ready. Ctrl-C stops it.");
      shutdown.await(seconds);
    }
    return 0;
  }
}
