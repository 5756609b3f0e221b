package dev.slotwise.exec.store;

/** The rows that one statement changed. */
public record RowCounts(long inserted, long updated, long deleted) {
  public static final RowCounts NONE = new RowCounts(0, 0, 0);

  public static RowCounts inserted(long rows) {
    return new RowCounts(rows, 0, 0);
  }

  public long total() {
    return inserted + updated + deleted;
  }
}
