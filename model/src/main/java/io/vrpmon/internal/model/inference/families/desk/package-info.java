/** The project's own model, built to forecast and to notice jumps; see docs/models/desk.md. */
@NullMarked
package io.vrpmon.internal.model.inference.families.desk;

import org.jspecify.annotations.NullMarked;
