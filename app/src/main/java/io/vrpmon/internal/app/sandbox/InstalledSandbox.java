package io.vrpmon.internal.app.sandbox;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.sandbox.Sandbox;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Starts the sandbox where it is installed. Commands must name its types only inside method bodies,
 * so that they still load, and print their help, where it is not.
 */
public final class InstalledSandbox {
  private static final String MAIN_CLASS = "/io/vrpmon/internal/sandbox/Sandbox.class";

  private InstalledSandbox() {}

  /** Call this first: it stops a command that could not go on without the sandbox. */
  public static void require(String command) {
    if (InstalledSandbox.class.getResource(MAIN_CLASS) == null) {
      throw new InvalidInputException(
          "'"
              + command
              + "' needs the embedded Kafka broker in lib/sandbox, which this installation leaves"
              + " out, as the container image does. Run it from the archive or a checkout, or start"
              + " a broker with deploy/compose.yaml");
    }
  }

  /** The arguments are those of {@link Sandbox.Options}. */
  public static Sandbox start(@Nullable Path directory, int brokerPort, int registryPort) {
    try {
      return Sandbox.start(new Sandbox.Options(directory, brokerPort, registryPort, null));
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(String.valueOf(e.getMessage()), e);
    }
  }
}
