package io.vrpmon.internal.model.monitor.positions;

import io.vrpmon.internal.model.monitor.forecasts.FilteredDraw;
import java.util.List;

/**
 * What one model makes of a market at a close or a nowcast.
 *
 * @param point the state under the point estimates, from which means are taken
 * @param draws the states that paths start from
 * @param key seeds the paths. A session's nowcasts share it, so they differ by the data alone.
 */
public record FilteredMarket(FilteredDraw point, List<FilteredDraw> draws, long key) {}
