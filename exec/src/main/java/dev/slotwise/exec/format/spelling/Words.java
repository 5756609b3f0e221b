package dev.slotwise.exec.format.spelling;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Ascii;
import dev.slotwise.exec.text.Utf8;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The words that stand for a missing value, and for true and false. */
public final class Words {
  /** The words for true or false. */
  enum Truth {
    FALSE(false, "false"),
    TRUE(true, "true"),
    /** These show a column to be BOOL only if it has both. */
    NO(false, "no f falsch faux falso onwaar"),
    YES(true, "yes t wahr vrai vero waar"),
    /** These are too often something else to show anything. */
    OFF(false, "0 n off"),
    ON(true, "1 y on");

    private final boolean value;

    @SuppressWarnings("ImmutableEnumChecker") // It is only read.
    private final long[] words;

    Truth(boolean value, String words) {
      this.value = value;
      this.words = packAll(words);
    }

    boolean value() {
      return value;
    }

    boolean showsType() {
      return this != OFF && this != ON;
    }
  }

  private static final long[] MISSING =
      packAll(
          "na n/a n.a. #na #n/a <na> nat null (null) <null> \\n none nil missing - -- \u2013 \u2014"
              + " ? . #div/0! #value! #ref! #num! #name? #null! #nv");

  private Words() {}

  /** Up to 8 bytes as one word; or 0 for any other length. */
  public static long pack(long data, int length) {
    return length < 1 || length > 8 || OffHeap.getByte(data + length - 1) == 0
        ? 0
        : OffHeap.getLong(data) & Views.lowBytes(length);
  }

  public static long pack(String word) {
    byte[] bytes = Arrays.copyOf(word.getBytes(StandardCharsets.UTF_8), 8);
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong();
  }

  public static boolean isMissing(long data, int length) {
    return contains(MISSING, lower(pack(data, length)));
  }

  static @Nullable Truth truth(long data, int length) {
    long word = lower(pack(data, length));
    for (Truth truth : Truth.values()) {
      if (contains(truth.words, word)) {
        return truth;
      }
    }
    return Ascii.isWord(data, data + length, "verdadero") ? Truth.YES : null;
  }

  private static boolean contains(long[] words, long word) {
    for (long candidate : words) {
      if (candidate == word) {
        return true;
      }
    }
    return false;
  }

  private static long lower(long word) {
    long low = word & ~Utf8.HIGH_BITS;
    long capitals = (low + 0x3F * Utf8.LOW_BITS) & ~(low + 0x25 * Utf8.LOW_BITS) & ~word;
    return word | (capitals & Utf8.HIGH_BITS) >>> 2;
  }

  private static long[] packAll(String words) {
    return Arrays.stream(words.split(" ", -1)).mapToLong(Words::pack).toArray();
  }
}
