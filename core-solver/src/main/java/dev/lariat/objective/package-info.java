/** The formulas of what is minimised: losses and penalties. Nothing here solves or reads. */
@Internal
@NullMarked
package dev.lariat.objective;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
