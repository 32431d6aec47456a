/** The one-node solver for a gathered working set: proximal Newton steps. */
@Internal
@NullMarked
package dev.lariat.solve.workingset.newton;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
