/** Models whose latent path has a density in closed form, and the moves that sample such a path. */
@NullMarked
package io.vrpmon.internal.model.inference.paths;

import org.jspecify.annotations.NullMarked;
