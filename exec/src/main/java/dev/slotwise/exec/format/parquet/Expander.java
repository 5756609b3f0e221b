package dev.slotwise.exec.format.parquet;

/** Decompresses one page a stretch at a time. */
interface Expander {
  /**
   * Writes from {@code output} until it reaches {@code stop}, perhaps up to 64 bytes further, and
   * returns where it ended. The bytes from {@code history} to {@code output} are the last it wrote.
   */
  long expand(long history, long output, long stop);
}
