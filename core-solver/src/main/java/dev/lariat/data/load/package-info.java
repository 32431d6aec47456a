/** Turns any input into column partitions, in memory where they fit and on disk where not. */
@Internal
@NullMarked
package dev.lariat.data.load;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
