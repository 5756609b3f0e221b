package dev.slotwise.exec.batch;

/**
 * The values that a dictionary vector's codes stand for: a flat vector with no NULLs, whose entries
 * need not be distinct. Operators remember work per dictionary object, so other contents need a new
 * object, and the same contents should keep theirs from batch to batch.
 */
public final class Dictionary {
  private final Vector entries;
  private final int size;

  /** Found on first use, by any thread that finds it unknown. */
  private int longest = -1;

  public Dictionary(Vector entries, int size) {
    assert entries.form() == Vector.Form.FLAT && !entries.mayHaveNulls();
    this.entries = entries;
    this.size = size;
  }

  public Vector entries() {
    return entries;
  }

  /** The length of the longest entry, if they are strings. */
  int longest() {
    int most = longest;
    if (most < 0) {
      most = 0;
      for (int entry = 0; entry < size; entry++) {
        most = Math.max(most, Views.length(entries.values() + (long) entry * Views.WIDTH));
      }
      longest = most;
    }
    return most;
  }

  public int size() {
    return size;
  }
}
