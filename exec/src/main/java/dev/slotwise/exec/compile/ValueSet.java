package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The values of a long IN list, in an open-addressed table. */
public final class ValueSet {
  private final long[] words;
  private final boolean[] taken;
  private final Set<Int128> wide = new HashSet<>();

  /** {@code values} are boxed and not null; views of them go into {@code arena}. */
  ValueSet(Type type, List<Object> values, Arena arena) {
    int capacity = Integer.highestOneBit(Math.max(1, values.size())) * 4;
    words = new long[capacity];
    taken = new boolean[capacity];
    for (Object value : values) {
      switch (type.kind()) {
        case STRING, JSON, BYTES, INTERVAL, ARRAY, STRUCT -> {
          long view = Values.unboxView(value, arena);
          if (!containsView(view)) {
            put(Hashing.viewWord(view), view);
          }
        }
        case FLOAT64 -> {
          if (!((Double) value).isNaN()) {
            add(Hashing.word((Double) value));
          }
        }
        case DECIMAL -> {
          Int128 unscaled = Values.unboxDecimal(type, value);
          if (unscaled.fitsLong()) {
            add(unscaled.low());
          } else {
            wide.add(unscaled);
          }
        }
        default -> add(Values.unbox(type, value));
      }
    }
  }

  private void add(long value) {
    if (!contains(value)) {
      put(value, value);
    }
  }

  private void put(long key, long word) {
    int slot = firstSlot(key);
    while (taken[slot]) {
      slot = nextSlot(slot);
    }
    taken[slot] = true;
    words[slot] = word;
  }

  private int firstSlot(long key) {
    return (int) Hashing.mix(0, key) & (words.length - 1);
  }

  private int nextSlot(int slot) {
    return (slot + 1) & (words.length - 1);
  }

  public boolean contains(long value) {
    for (int slot = firstSlot(value); taken[slot]; slot = nextSlot(slot)) {
      if (words[slot] == value) {
        return true;
      }
    }
    return false;
  }

  public boolean contains(boolean value) {
    return contains(value ? 1L : 0L);
  }

  public boolean contains(double value) {
    return contains(Hashing.word(value));
  }

  public boolean contains(Int128 value) {
    return value.fitsLong() ? contains(value.low()) : wide.contains(value);
  }

  public boolean containsView(long view) {
    for (int slot = firstSlot(Hashing.viewWord(view)); taken[slot]; slot = nextSlot(slot)) {
      if (Views.equal(words[slot], view)) {
        return true;
      }
    }
    return false;
  }
}
