/**
 * Runs a job on loaded data: a fit, a path or a cross-validation. Start at {@link
 * dev.lariat.app.Training}.
 */
@Internal
@NullMarked
package dev.lariat.app;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
