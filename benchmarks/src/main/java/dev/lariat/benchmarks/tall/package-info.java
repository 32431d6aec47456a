/** Tall data: a synthetic advertising log, fitted beside MLlib and LIBLINEAR. */
@NullMarked
package dev.lariat.benchmarks.tall;

import org.jspecify.annotations.NullMarked;
