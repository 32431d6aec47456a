/** The list of methods. Each family of solvers has a package below this one. */
@Internal
@NullMarked
package dev.lariat.solve;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
