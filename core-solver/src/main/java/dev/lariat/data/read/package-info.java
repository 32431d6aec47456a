/** Rows and side files as people keep them: LIBSVM, tables and Matrix Market. */
@Internal
@NullMarked
package dev.lariat.data.read;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
