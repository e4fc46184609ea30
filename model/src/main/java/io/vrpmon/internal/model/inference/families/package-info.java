/** The models that users can name. */
@NullMarked
package io.vrpmon.internal.model.inference.families;

import org.jspecify.annotations.NullMarked;
