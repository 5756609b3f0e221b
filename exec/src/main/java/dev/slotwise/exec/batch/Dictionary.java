package dev.slotwise.exec.batch;

/**
 * The values that a dictionary vector's codes stand for: a flat vector with no NULLs, whose entries
 * need not be distinct. Operators remember work per dictionary object, so other contents need a new
 * object, and the same contents should keep theirs from batch to batch.
 */
public final class Dictionary {
  private final Vector entries;
  private final int size;

  public Dictionary(Vector entries, int size) {
    assert entries.form() == Vector.Form.FLAT && !entries.mayHaveNulls();
    this.entries = entries;
    this.size = size;
  }

  public Vector entries() {
    return entries;
  }

  public int size() {
    return size;
  }
}
