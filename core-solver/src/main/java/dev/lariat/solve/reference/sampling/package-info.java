/** Who is updated next: the laws by which the published methods draw their blocks. */
@Internal
@NullMarked
package dev.lariat.solve.reference.sampling;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
