/** The packed column format: its frames, its files, and the folder that holds them. */
@Internal
@NullMarked
package dev.lariat.data.store;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
