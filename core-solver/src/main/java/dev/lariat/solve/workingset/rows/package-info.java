/**
 * Rounds by rows, for tall data. Each task keeps a range of rows and returns sums over the working
 * set's columns; the driver runs a proximal quasi-Newton method on those sums. Nothing here is as
 * long as the rows, and no task keeps a state, so any of them may be run again.
 */
@Internal
@NullMarked
package dev.lariat.solve.workingset.rows;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
