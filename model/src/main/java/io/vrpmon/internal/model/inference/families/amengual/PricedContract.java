package io.vrpmon.internal.model.inference.families.amengual;

import io.vrpmon.internal.model.inference.paths.LogNormalStep;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;

/**
 * A variance swap or log contract, as the model prices it.
 *
 * @param returnJumps what return jumps add to its rate
 * @param errorEntry the entry of the state that holds its pricing error
 */
record PricedContract(
    ImpliedVariance.Kind kind,
    double days,
    VarianceLoadings loadings,
    double returnJumps,
    int errorEntry,
    PricingError error) {

  boolean isQuotedBy(ImpliedVariance quote) {
    return quote.kind() == kind && quote.days() == days;
  }

  double rate(double variance, double alpha) {
    return Math.max(LogNormalStep.FLOOR, loadings.at(variance, alpha) + returnJumps);
  }
}
