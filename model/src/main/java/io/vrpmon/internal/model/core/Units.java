package io.vrpmon.internal.model.core;

/** The product's time conventions. */
public final class Units {
  /** The models' year. Journals and filters annualise with it, whatever the market. */
  public static final double SESSIONS_PER_YEAR = 252;

  /** A market's own year has from one session a week to one every day. */
  public static final int MIN_SESSIONS_PER_YEAR = 40;

  public static final int MAX_SESSIONS_PER_YEAR = 366;

  /** One session, in years. */
  public static final double SESSION = 1 / SESSIONS_PER_YEAR;

  /** Tenors are calendar days over this. */
  public static final double DAYS_PER_YEAR = 365;

  private Units() {}
}
