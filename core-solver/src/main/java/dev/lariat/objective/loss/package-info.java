/** The losses, one class each, with their labels, links and metrics, and their weighted mean. */
@Internal
@NullMarked
package dev.lariat.objective.loss;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
