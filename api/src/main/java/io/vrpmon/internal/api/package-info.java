/** What stands behind the public library's types. */
@NullMarked
package io.vrpmon.internal.api;

import org.jspecify.annotations.NullMarked;
