package io.vrpmon.internal.streams.filtering;

import java.util.concurrent.Executor;

/** Where filters run: practical filters on {@code slow}, all others on {@code fast}. */
public record Workers(Executor fast, Executor slow) {}
