/**
 * Opens gzip, zip, xlsx and Parquet files in bounded memory, so that each reads as delimited text.
 */
@NullMarked
package io.vrpmon.internal.replay.containers;

import org.jspecify.annotations.NullMarked;
