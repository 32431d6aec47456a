/** Penalised quadratic models, as the finish and the partitions solve them, and their Hessians. */
@Internal
@NullMarked
package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
