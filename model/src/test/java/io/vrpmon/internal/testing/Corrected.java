package io.vrpmon.internal.testing;

import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.Correction;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;

/** Corrections for tests. */
public final class Corrected {
  private Corrected() {}

  public static Correction of(List<SessionCorrection> sessions) {
    return new Correction("tester", "a test", sessions);
  }

  public static Correction of(SessionCorrection... sessions) {
    return of(List.of(sessions));
  }

  /** A session with no values yet. */
  public static Observation blank(LocalDate date) {
    return Observation.empty(date, Instant.EPOCH);
  }

  public static SessionCorrection close(LocalDate date, double price) {
    return SessionCorrection.of(blank(date).withPrices(ClosingPrices.ofClose(price)));
  }

  public static SessionCorrection voiding(LocalDate date, SessionCorrection.Input input) {
    return new SessionCorrection(blank(date), Set.of(input), List.of());
  }

  /** All of a measured session but its return, which is left to follow from its prices. */
  public static SessionCorrection whole(Observation session) {
    return SessionCorrection.of(session.withReturn(Double.NaN));
  }
}
