package io.vrpmon.internal.model.market.events;

import java.time.Instant;

/**
 * A European option's best prices. Volume and open interest are NaN when not given.
 *
 * @param expiry the instant of settlement, which tells morning from afternoon contracts of one date
 */
public record OptionQuote(
    Instant expiry,
    double strike,
    boolean call,
    double bid,
    double ask,
    double volume,
    double openInterest) {}
