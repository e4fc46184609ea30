package io.vrpmon.internal.kernels;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Whether kernels use the Vector API or plain scalar code. It is decided once, and the results are
 * the same either way. The system property {@code vrpmon.vector} (true or false) overrides the
 * choice where the module is present.
 */
public final class Simd {
  private static final Logger LOG = LoggerFactory.getLogger(Simd.class);
  private static final String MODULE = "jdk.incubator.vector";
  private static final String OVERRIDE = System.getProperty("vrpmon.vector", "");
  private static final boolean ENABLED = choose();
  private static volatile boolean demanded = "true".equalsIgnoreCase(OVERRIDE);

  private Simd() {}

  /** No class that names the Vector API may be loaded unless this is true. */
  public static boolean enabled() {
    return ENABLED;
  }

  /**
   * Asks kernels to use their vector code from here on, even for work too short to repay compiling
   * it.
   */
  public static void demand() {
    demanded = true;
  }

  public static boolean demanded() {
    return demanded;
  }

  private static boolean choose() {
    if ("false".equalsIgnoreCase(OVERRIDE)) {
      return false;
    }
    if (ModuleLayer.boot().findModule(MODULE).isEmpty() && !loadModule()) {
      return fallBack("start Java with --add-modules " + MODULE);
    }
    if ("true".equalsIgnoreCase(OVERRIDE)) {
      return true;
    }
    // Without the optimising compiler and hardware to match, vectors are emulated on the heap.
    if (!"true".equals(option("UseCompiler")) || !"4".equals(option("TieredStopAtLevel"))) {
      return fallBack("they need HotSpot's C2 compiler, so drop -Xint and -XX:TieredStopAtLevel");
    }
    if (!"true".equals(option("UseFMA")) || VectorMath.SPECIES.length() < 2) {
      return fallBack("they need a processor with vector fused multiply-add, and -XX:+UseFMA");
    }
    return true;
  }

  /**
   * Adds the module to the running JVM, as the JDK adds {@code java.instrument} for a late agent.
   * Unlike {@code --add-modules}, this prints no warning. It needs the launcher's {@code
   * --add-exports java.base/jdk.internal.module=ALL-UNNAMED}.
   */
  private static boolean loadModule() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, MODULE);
      return true;
    } catch (ReflectiveOperationException notPermittedOrNotInstalled) {
      return false;
    }
  }

  private static boolean fallBack(String cure) {
    LOG.warn(
        "Using the slower scalar kernels, with the same results. For vector kernels: {}", cure);
    return false;
  }

  private static String option(String name) {
    try {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return vm == null ? "unknown" : vm.getVMOption(name).getValue();
    } catch (IllegalArgumentException | LinkageError notHotSpot) {
      return "unknown";
    }
  }
}
