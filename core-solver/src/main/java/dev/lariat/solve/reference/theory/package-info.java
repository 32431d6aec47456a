/** What the papers prove: iteration bounds, step sizes, best probabilities, their assumptions. */
@Internal
@NullMarked
package dev.lariat.solve.reference.theory;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
