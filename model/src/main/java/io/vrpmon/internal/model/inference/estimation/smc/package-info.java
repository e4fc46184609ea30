/** The density-tempered SMC sampler of Fulop and Li (2015). */
@NullMarked
package io.vrpmon.internal.model.inference.estimation.smc;

import org.jspecify.annotations.NullMarked;
