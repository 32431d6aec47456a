package dev.lariat.solve.svm;

/** One method's way up the dual at one λ. Between its calls the {@link DualPoint} is whole. */
interface Ascent {
  /** Sees every certificate, the first before any step. */
  void review(DualCertificate latest);

  /**
   * Moves the point. One round is its due; it takes more only while one stays for the certificate.
   *
   * @return whether a certificate should follow at once
   */
  boolean step();
}
