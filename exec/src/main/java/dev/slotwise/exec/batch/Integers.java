package dev.slotwise.exec.batch;

import dev.slotwise.exec.memory.OffHeap;

/** Loads integer columns into arrays, whatever their width and form. */
public final class Integers {
  private Integers() {}

  /** Sets {@code out[i]} to the value at {@code positions[i]}, which must not be NULL. */
  public static void read(Vector vector, int[] positions, int count, long[] out) {
    long values = vector.values();
    switch (vector.form() == Vector.Form.FLAT ? vector.width() : 0) {
      case 1 -> {
        for (int i = 0; i < count; i++) {
          out[i] = OffHeap.getByte(values + positions[i]);
        }
      }
      case 2 -> {
        for (int i = 0; i < count; i++) {
          out[i] = OffHeap.getShort(values + 2L * positions[i]);
        }
      }
      case 4 -> {
        for (int i = 0; i < count; i++) {
          out[i] = OffHeap.getInt(values + 4L * positions[i]);
        }
      }
      case 8 -> {
        for (int i = 0; i < count; i++) {
          out[i] = OffHeap.getLong(values + 8L * positions[i]);
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          out[i] = vector.getLong(positions[i]);
        }
      }
    }
  }
}
