/** The models of Chen and Poon (2013). */
@NullMarked
package io.vrpmon.internal.model.inference.families.chenpoon;

import org.jspecify.annotations.NullMarked;
