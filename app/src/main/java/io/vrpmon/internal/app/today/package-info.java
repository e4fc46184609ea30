/** The morning sheet as a command. */
@NullMarked
package io.vrpmon.internal.app.today;

import org.jspecify.annotations.NullMarked;
