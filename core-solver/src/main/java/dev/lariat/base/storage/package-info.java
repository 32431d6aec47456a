/** Files, behind one interface for the local disk and for Hadoop's file systems. */
@Internal
@NullMarked
package dev.lariat.base.storage;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
