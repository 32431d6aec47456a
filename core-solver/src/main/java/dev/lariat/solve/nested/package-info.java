/** Methods that solve a problem through other problems: the quantile loss, and relaxed fits. */
@Internal
@NullMarked
package dev.lariat.solve.nested;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
