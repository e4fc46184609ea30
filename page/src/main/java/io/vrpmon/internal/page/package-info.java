/** The scripts and styles that the live page and the reports share. */
@NullMarked
package io.vrpmon.internal.page;

import org.jspecify.annotations.NullMarked;
