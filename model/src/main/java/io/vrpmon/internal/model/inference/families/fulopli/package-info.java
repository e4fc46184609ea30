/** The models of Fulop and Li (2015). */
@NullMarked
package io.vrpmon.internal.model.inference.families.fulopli;

import org.jspecify.annotations.NullMarked;
