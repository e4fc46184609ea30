package io.vrpmon.internal.model.market.journal;

import java.time.Instant;
import java.time.LocalDate;

/** The parameters that one model uses from the session of {@code date} on. */
public record ParameterChange(LocalDate date, Instant time, ParameterSet set)
    implements JournalEntry {}
