package io.vrpmon.internal.app.corrections;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.Correction;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say who corrects, and why. */
public final class AuthorOptions {
  @Option(
      names = "--reason",
      paramLabel = "TEXT",
      description = "Why you change the past. The journal keeps it.")
  private @Nullable String reason;

  @Option(
      names = "--author",
      paramLabel = "NAME",
      description = "Who changes it (default: your login name).")
  private @Nullable String author;

  public boolean isGiven() {
    return reason != null || author != null;
  }

  public String requireReason() {
    if (reason == null || reason.isBlank()) {
      throw new InvalidInputException("say why the past is corrected, with --reason TEXT");
    }
    return reason;
  }

  Correction sign(List<SessionCorrection> sessions) {
    return new Correction(author(), requireReason(), sessions);
  }

  String author() {
    return author == null ? System.getProperty("user.name", "unknown") : author;
  }
}
