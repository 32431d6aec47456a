/** The fitted model: it scores rows, measures its quality, and is saved and loaded. */
@Internal
@NullMarked
package dev.lariat.app.model;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
