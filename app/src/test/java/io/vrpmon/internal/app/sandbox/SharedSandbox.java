package io.vrpmon.internal.app.sandbox;

import io.vrpmon.internal.sandbox.Access;
import io.vrpmon.internal.sandbox.Sandbox;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One sandbox for every test in the JVM, since a broker takes seconds to start. A test keeps to its
 * own topics, and starts again whatever it stopped.
 */
public final class SharedSandbox {
  /** Opens the secured ports. */
  public static final String PASSWORD = "correct-horse";

  private static final Sandbox SANDBOX = Sandbox.start(new Sandbox.Options(null, 0, 0, PASSWORD));
  private static final AtomicInteger PREFIXES = new AtomicInteger();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(SANDBOX::close));
  }

  private SharedSandbox() {}

  public static Sandbox get() {
    return SANDBOX;
  }

  public static Access access() {
    return SANDBOX.access();
  }

  /** A word that no other test has, for topic prefixes and application ids. */
  public static String uniquePrefix() {
    return "test" + PREFIXES.incrementAndGet();
  }
}
