/** The stored forms of a result: models, paths, cross-validations, traces and checkpoints. */
@Internal
@NullMarked
package dev.lariat.app.files;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
