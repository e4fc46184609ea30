/**
 * What a model of your own implements. Start at {@link io.vrpmon.spi.Family}; docs/new-model.md has
 * a worked example.
 *
 * <p>Variances are annualised decimals, returns are logarithmic, and a session is 1/252 of a year.
 * These types keep working in every later release.
 */
@NullMarked
package io.vrpmon.spi;

import org.jspecify.annotations.NullMarked;
