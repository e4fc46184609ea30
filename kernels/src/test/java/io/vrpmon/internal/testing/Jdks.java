package io.vrpmon.internal.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** The homes of the two supported JDKs, 17 and 25, as far as they are installed side by side. */
public final class Jdks {
  /** The JDK that runs the tests. */
  public static final Path CURRENT = Path.of(System.getProperty("java.home"));

  private static final boolean ON_17 = Runtime.version().feature() == 17;

  private Jdks() {}

  /** Java 25 if the tests run on 17, and otherwise Java 17. */
  public static Optional<Path> other() {
    try (Stream<Path> installed = Files.list(CURRENT.getParent())) {
      for (Path home : installed.sorted().toList()) {
        Path release = home.resolve("release");
        if (Files.exists(release)
            && Files.readString(release).contains("JAVA_VERSION=\"" + (ON_17 ? 25 : 17))) {
          return Optional.of(home);
        }
      }
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Path newest() {
    return ON_17 ? other().orElse(CURRENT) : CURRENT;
  }
}
