/** The default method: scan all columns, then improve a working set, on one node or in rounds. */
@Internal
@NullMarked
package dev.lariat.solve.workingset;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
