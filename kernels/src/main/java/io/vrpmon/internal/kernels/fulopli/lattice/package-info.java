/** The exact filter of the Fulop-Li models, which sums over a randomly shifted lattice. */
@NullMarked
package io.vrpmon.internal.kernels.fulopli.lattice;

import org.jspecify.annotations.NullMarked;
