/**
 * What all solvers share: their interface, the problem, the scan and its certificate, and stopping.
 */
@Internal
@NullMarked
package dev.lariat.solve.common;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
