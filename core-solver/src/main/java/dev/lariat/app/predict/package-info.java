/** Scores an input in tasks, and writes the predictions. */
@Internal
@NullMarked
package dev.lariat.app.predict;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
