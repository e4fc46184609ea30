/** The Gibbs samplers of Amengual (2008) and of Martin, Forbes and Grose (2009). */
@NullMarked
package io.vrpmon.internal.model.inference.estimation.gibbs;

import org.jspecify.annotations.NullMarked;
