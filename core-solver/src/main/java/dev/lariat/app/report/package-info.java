/** One self-contained HTML page about a folder that a command wrote. */
@Internal
@NullMarked
package dev.lariat.app.report;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
