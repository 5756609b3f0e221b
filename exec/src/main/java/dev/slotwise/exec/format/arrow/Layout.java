package dev.slotwise.exec.format.arrow;

/** How an Arrow type is stored, and the buffers that it has in a record batch. */
public enum Layout {
  NULL(0),
  BOOL(2),
  SIGNED(2),
  UNSIGNED(2),
  FLOAT(2),
  DECIMAL(2),
  /** A date, a time or a timestamp. */
  TIME(2),
  DURATION(2),
  INTERVAL(2),
  FIXED_BINARY(2),
  BINARY(3),
  /** With any number of further buffers, which the views point into. */
  VIEW(2),
  LIST(2),
  LIST_VIEW(3),
  FIXED_LIST(1),
  STRUCT(1),
  RUNS(0),
  SPARSE_UNION(1),
  DENSE_UNION(2);

  final int buffers;

  Layout(int buffers) {
    this.buffers = buffers;
  }
}
