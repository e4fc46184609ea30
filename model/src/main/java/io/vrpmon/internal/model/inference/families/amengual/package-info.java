/** The models of Amengual (2008). */
@NullMarked
package io.vrpmon.internal.model.inference.families.amengual;

import org.jspecify.annotations.NullMarked;
