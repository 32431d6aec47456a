/** The published primal methods, one a file, and the rounds that run them. */
@Internal
@NullMarked
package dev.lariat.solve.reference;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
