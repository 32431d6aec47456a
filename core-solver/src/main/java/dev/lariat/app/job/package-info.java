/** The description of a job, and the one table of settings that all front ends offer. */
@Internal
@NullMarked
package dev.lariat.app.job;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
