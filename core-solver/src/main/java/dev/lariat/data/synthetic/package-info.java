/** Generated problems whose optimum is known. */
@Internal
@NullMarked
package dev.lariat.data.synthetic;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
