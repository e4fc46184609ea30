/** European option prices under affine jump diffusions, by Fourier inversion. */
@NullMarked
package io.vrpmon.internal.model.inference.pricing;

import org.jspecify.annotations.NullMarked;
