/** Whole jobs on loaded data: a fit, a path, a cross-validation. */
@Internal
@NullMarked
package dev.lariat.app;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
