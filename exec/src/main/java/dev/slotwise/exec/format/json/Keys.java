package dev.slotwise.exec.format.json;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Utf8;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The keys of an object, found by their bytes. It is safe across threads once it stops growing. */
final class Keys {
  private static final long LOWER_CASE = 0x20 * Utf8.LOW_BITS;

  /**
   * @param words the name and its closing quote; empty if the name cannot be written unescaped
   * @param hash one that ignores the case of ASCII letters
   */
  @SuppressWarnings("ArrayRecordComponent") // Keys are never compared as records.
  private record Key(String name, long[] words, int length, long hash) {}

  private final Map<String, Integer> byName;
  private Key[] keys = {};
  private int[] table = new int[2];
  private int count;

  /** Keys that a user named match in any letter case. */
  Keys(boolean anyCase) {
    this.byName = anyCase ? new TreeMap<>(String.CASE_INSENSITIVE_ORDER) : new HashMap<>();
  }

  int count() {
    return count;
  }

  List<String> names() {
    return Arrays.stream(keys, 0, count).map(Key::name).toList();
  }

  int add(String name) {
    byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
    ByteBuffer padded = ByteBuffer.allocate((bytes.length + 8) & -8).order(ByteOrder.LITTLE_ENDIAN);
    padded.put(bytes);
    long hash = 0;
    for (int at = 0; at < bytes.length; at += 8) {
      hash = mix(hash, padded.getLong(at));
    }
    boolean literal = name.chars().noneMatch(c -> c < ' ' || c == '"' || c == '\\');
    long[] words = new long[literal ? padded.capacity() / 8 : 0];
    padded.put((byte) '"').clear().asLongBuffer().get(words);
    if (count == keys.length) {
      keys = Arrays.copyOf(keys, Math.max(4, 2 * count));
      table = new int[4 * keys.length];
      IntStream.range(0, count).forEach(this::enter);
    }
    keys[count] = new Key(name, words, bytes.length, hash);
    byName.putIfAbsent(name, count);
    enter(count);
    return count++;
  }

  private void enter(int index) {
    int slot = firstSlot(keys[index].hash());
    while (table[slot] != 0) {
      slot = (slot + 1) & (table.length - 1);
    }
    table[slot] = index + 1;
  }

  private static long mix(long hash, long word) {
    return (Long.rotateLeft(hash, 23) + (word | LOWER_CASE)) * 0x9E37_79B9_7F4A_7C15L;
  }

  private int firstSlot(long hash) {
    return (int) (hash >>> 40) & (table.length - 1);
  }

  /** The end of the key at a token if it is the expected one, as it mostly is; or else 0. */
  long endIfAt(int expected, long token) {
    if (expected >= count || OffHeap.getByte(token) != '"') {
      return 0;
    }
    Key key = keys[expected];
    long[] words = key.words();
    int last = words.length - 1;
    for (int i = 0; i < last; i++) {
      if (OffHeap.getLong(token + 1 + 8L * i) != words[i]) {
        return 0;
      }
    }
    long mask = Views.lowBytes((key.length() & 7) + 1);
    boolean same = last >= 0 && (OffHeap.getLong(token + 1 + 8L * last) & mask) == words[last];
    return same ? token + key.length() + 2 : 0;
  }

  /** The index of the key that lies from a token to its end, or -1. */
  int find(long token, long end) {
    int length = (int) (end - token - 2);
    long hash = 0;
    for (int at = 0; at < length; at += 8) {
      hash = mix(hash, OffHeap.getLong(token + 1 + at) & Views.lowBytes(Math.min(8, length - at)));
    }
    boolean similar = false;
    for (int slot = firstSlot(hash); table[slot] != 0; slot = (slot + 1) & (table.length - 1)) {
      int index = table[slot] - 1;
      if (keys[index].hash() == hash) {
        if (endIfAt(index, token) != 0) {
          return index;
        }
        similar = true;
      }
    }
    return similar || !Strings.isPlain(token + 1, length)
        ? byName.getOrDefault(nameAt(token, end), -1)
        : -1;
  }

  static String nameAt(long token, long end) {
    return Strings.decode(token + 1, (int) (end - token - 2));
  }
}
