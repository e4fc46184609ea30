/** Corrects and back-fills the past of a running service. */
@NullMarked
package io.vrpmon.internal.app.corrections;

import org.jspecify.annotations.NullMarked;
