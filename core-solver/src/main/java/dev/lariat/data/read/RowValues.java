package dev.lariat.data.read;

import java.io.Serializable;

/** A weight or an offset for each row, and the column or file they came from. */
record RowValues(String source, double[] values) implements Serializable {}
