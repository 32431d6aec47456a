/** Rows from Spark's catalog and data sources, read once and then by the rules of Parquet. */
@Internal
@NullMarked
package dev.lariat.catalog;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
