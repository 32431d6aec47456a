package dev.lariat.solve.workingset;

import dev.lariat.solve.common.ScanSummary;

/** Decides when a solve by columns ends early, so that another solver goes on from its model. */
interface Handover {
  Handover NEVER =
      new Handover() {
        @Override
        public long patience(ScanSummary scan, Admission admission) {
          return Long.MAX_VALUE;
        }

        @Override
        public boolean due(ScanSummary scan, Admission admission, boolean crawled) {
          return false;
        }
      };

  /** The passes over this working set after which its finish gives up. */
  long patience(ScanSummary scan, Admission admission);

  /** Asked at each scan that did not certify, with whether the last finish gave up. */
  boolean due(ScanSummary scan, Admission admission, boolean crawled);
}
