package dev.slotwise.exec.format.text;

/** Finds where records start, much faster than they can be split. It has no state. */
public interface Framing {
  /**
   * The position of the first record that starts at or after {@code target}, which is beyond the
   * window's position; or -1 if none is known to start before the window's limit. It need not
   * notice malformed text, which is reported by whoever splits it.
   */
  int nextStart(TextWindow window, int target);
}
