/**
 * The contract of a model family: how its state moves, what it observes and what it implies. A
 * family needs a {@code ModelDefinition} and a {@code Model}, and the rest is optional:
 *
 * <ul>
 *   <li>{@code BootstrapModel} gives the bootstrap filter and a smoother.
 *   <li>{@code Proposal}, or a {@code Filter} of its own, gives a faster filter.
 *   <li>{@code PathModel} gives the adapted and practical filters and the Gibbs sampler.
 *   <li>{@code Smoother}, {@code ScoredPaths}, {@code OptionPricing} and {@code CudaModel} give a
 *       smoother, EM, option prices and a GPU kernel.
 * </ul>
 */
@NullMarked
package io.vrpmon.internal.model.inference.contract;

import org.jspecify.annotations.NullMarked;
