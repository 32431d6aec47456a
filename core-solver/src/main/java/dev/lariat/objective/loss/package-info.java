/** The losses, one class each, and their weighted mean over the rows. */
@Internal
@NullMarked
package dev.lariat.objective.loss;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
