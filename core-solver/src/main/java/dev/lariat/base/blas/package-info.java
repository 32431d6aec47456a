/** Dense kernels, chosen once at start-up: a scalar reference, a vector form, and the BLAS. */
@Internal
@NullMarked
package dev.lariat.base.blas;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
