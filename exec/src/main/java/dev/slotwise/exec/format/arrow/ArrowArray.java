package dev.slotwise.exec.format.arrow;

import java.util.List;

/**
 * An Arrow array: its buffers in Arrow's order, which nothing has checked yet, and its children.
 * {@code nulls} is -1 if they have not been counted.
 */
public record ArrowArray(long length, long nulls, List<Extent> buffers, List<ArrowArray> children) {
  /** The size of all its buffers. */
  long bytes() {
    return buffers.stream().mapToLong(Extent::size).sum()
        + children.stream().mapToLong(ArrowArray::bytes).sum();
  }

  void release() {
    buffers.forEach(Extent::release);
    children.forEach(ArrowArray::release);
  }
}
