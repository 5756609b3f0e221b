package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.type.Type;
import org.jspecify.annotations.Nullable;

/** Numbers distinct strings in order of appearance, as long as they are few. It owns copies. */
final class DistinctStrings implements AutoCloseable {
  static final int MOST = 16 << 10;
  private static final int FIRST_SLOTS = 16;

  private final Type type;
  private final Buffer entries;
  private final Arena bytes;

  /** An open-addressed table of codes plus one, at most an eighth full while it is small. */
  private char[] slots = new char[FIRST_SLOTS];

  private int size;

  DistinctStrings(Type type, MemoryAccount account) {
    this.type = type;
    this.entries = new Buffer(account);
    this.bytes = new Arena(account);
  }

  /** The string's code, which may be new; or -1 if there is no room for another. */
  int codeOf(long view) {
    int slot = slotOf(view);
    return slots[slot] != 0 ? slots[slot] - 1 : add(view, slot);
  }

  private int slotOf(long view) {
    char[] table = slots;
    long first = entries.address() - Views.WIDTH;
    int slot = (int) Hashing.mix(0, Hashing.viewWord(view)) & (table.length - 1);
    while (table[slot] != 0 && !Views.equal(view, first + (long) table[slot] * Views.WIDTH)) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  private int add(long view, int slot) {
    if (size == MOST) {
      return -1;
    }
    long used = (long) size * Views.WIDTH;
    if (used + Views.WIDTH > entries.size()) {
      entries.grow(2 * used + Views.WIDTH, used);
    }
    Views.copy(view, entries.address() + used);
    Views.own(entries.address() + used, bytes);
    slots[slot] = (char) ++size;
    if (8 * size > slots.length && slots.length < 4 * MOST) {
      slots = new char[4 * slots.length];
      for (int code = 0; code < size; code++) {
        slots[slotOf(entries.address() + (long) code * Views.WIDTH)] = (char) (code + 1);
      }
    }
    return size - 1;
  }

  int size() {
    return size;
  }

  /** The strings by code, until another is added. */
  Vector entries() {
    return Vector.flat(type, Views.WIDTH, entries.address(), 0);
  }

  /** For each code, the same string's code in {@code other}; or null if that lacks any. */
  int @Nullable [] codesIn(Dictionary other) {
    int[] mapping = new int[size];
    int found = 0;
    for (int code = 0; code < other.size(); code++) {
      int own = slots[slotOf(other.entries().address(code))];
      if (own != 0) {
        mapping[own - 1] = code;
        found++;
      }
    }
    return found == size ? mapping : null;
  }

  void clear() {
    size = 0;
    slots = new char[FIRST_SLOTS];
    bytes.reset();
  }

  @Override
  public void close() {
    entries.close();
    bytes.close();
  }
}
