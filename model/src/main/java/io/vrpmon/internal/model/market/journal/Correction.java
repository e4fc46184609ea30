package io.vrpmon.internal.model.market.journal;

import io.vrpmon.internal.model.core.InvalidInputException;
import java.util.Comparator;
import java.util.List;

/**
 * New values for inputs of some of a symbol's sessions, with who gives them and why.
 *
 * @param sessions held in the order of their dates
 */
public record Correction(String author, String reason, List<SessionCorrection> sessions) {
  private static final int MAX_TEXT_LENGTH = 1_000;

  public Correction {
    requireSigned(author, reason);
    sessions = sessions.stream().sorted(Comparator.comparing(SessionCorrection::date)).toList();
    if (sessions.isEmpty()) {
      throw new InvalidInputException("a correction must name a session");
    }
    for (int i = 1; i < sessions.size(); i++) {
      if (sessions.get(i).date().equals(sessions.get(i - 1).date())) {
        throw new InvalidInputException("a correction names " + sessions.get(i).date() + " twice");
      }
    }
  }

  /** The same author's correction of other sessions, for the same reason. */
  public Correction withSessions(List<SessionCorrection> others) {
    return new Correction(author, reason, others);
  }

  public static void requireSigned(String author, String reason) {
    requireText(author, "author");
    requireText(reason, "reason");
  }

  private static void requireText(String text, String name) {
    if (text.isBlank() || text.length() > MAX_TEXT_LENGTH) {
      throw new InvalidInputException(
          "a correction's " + name + " must have 1 to " + MAX_TEXT_LENGTH + " characters");
    }
  }
}
