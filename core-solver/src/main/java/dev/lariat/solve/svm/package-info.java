/**
 * Support vector machines through their dual, with examples as the partitioned columns.
 *
 * <p>Example i has the label yᵢ = ±1, the share cᵢ of all weight, and the dual variable αᵢ in [0,
 * 1]. The partitions share v = Σ cᵢαᵢyᵢaᵢ, which has an entry for each feature and ends with the
 * imbalance Σ cᵢαᵢyᵢ. {@link dev.lariat.solve.svm.Lagrangian} states the function that is
 * maximised.
 */
@Internal
@NullMarked
package dev.lariat.solve.svm;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
