/**
 * An interior-point method for problems that are nearly linear programmes, such as the hinge, on
 * which coordinate steps and Newton steps crawl from corner to corner.
 */
@Internal
@NullMarked
package dev.lariat.solve.interior;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
