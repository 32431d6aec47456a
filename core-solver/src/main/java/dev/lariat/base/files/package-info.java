/** JSON and CSV, and files and folders that are written whole or not at all. */
@Internal
@NullMarked
package dev.lariat.base.files;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
