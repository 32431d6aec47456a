/** From the bytes of a file to lines, cells, words and numbers. Knows nothing of rows. */
@Internal
@NullMarked
package dev.lariat.data.read.text;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
