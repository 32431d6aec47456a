package dev.lariat.data.synthetic;

/**
 * The numbers from 0 to size − 1, cut into {@code count} runs that differ in length by at most 1.
 */
record EqualRuns(long size, long count) {
  long first(long stratum) {
    return stratum * (size / count) + Math.min(stratum, size % count);
  }

  long length(long stratum) {
    return size / count + (stratum < size % count ? 1 : 0);
  }

  /** The stratum that holds a number. */
  long of(long number) {
    long inLonger = first(size % count);
    return number < inLonger
        ? number / (size / count + 1)
        : size % count + (number - inLonger) / (size / count);
  }
}
