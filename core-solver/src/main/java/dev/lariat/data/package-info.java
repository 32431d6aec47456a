/**
 * From files or recipes to partitions of columns: reading, loading, packed stores and generators.
 */
@Internal
@NullMarked
package dev.lariat.data;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
