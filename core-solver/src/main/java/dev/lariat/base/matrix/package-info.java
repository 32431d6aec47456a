/** Immutable blocks of sparse columns, and the kernels that read them. */
@Internal
@NullMarked
package dev.lariat.base.matrix;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
