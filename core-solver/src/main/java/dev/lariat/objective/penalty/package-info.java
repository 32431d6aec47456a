/** The penalty: its description, and its value, proximal step and conjugate on given columns. */
@Internal
@NullMarked
package dev.lariat.objective.penalty;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
