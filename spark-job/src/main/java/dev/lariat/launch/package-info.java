/** The main classes that the scripts start: {@code ./lariat} and those in {@code deploy}. */
@Internal
@NullMarked
package dev.lariat.launch;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
