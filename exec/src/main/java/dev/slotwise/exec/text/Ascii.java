package dev.slotwise.exec.text;

import dev.slotwise.exec.memory.OffHeap;
import java.nio.charset.StandardCharsets;

/** Steps of the parsers, on bytes between two addresses. */
public final class Ascii {
  private Ascii() {}

  /** A digit's value, or more than 9 for any other byte. */
  public static int digit(long at) {
    return (OffHeap.getByte(at) - '0') & 0xFF;
  }

  public static long skipDigits(long start, long end) {
    long at = start;
    while (at < end && digit(at) <= 9) {
      at++;
    }
    return at;
  }

  public static long skipSpace(long start, long end) {
    long at = start;
    while (at < end && isSpace(OffHeap.getByte(at))) {
      at++;
    }
    return at;
  }

  /** The end of the text without its trailing white space. */
  public static long trimSpace(long start, long end) {
    long at = end;
    while (at > start && isSpace(OffHeap.getByte(at - 1))) {
      at--;
    }
    return at;
  }

  /** Whether the text is a lower-case word, in any letter case. */
  public static boolean isWord(long start, long end, String word) {
    if (end - start != word.length()) {
      return false;
    }
    for (int i = 0; i < word.length(); i++) {
      int c = OffHeap.getByte(start + i);
      if ((c >= 'A' && c <= 'Z' ? c | 0x20 : c) != word.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  static String text(long start, long end) {
    byte[] bytes = new byte[(int) (end - start)];
    OffHeap.copy(start, bytes, 0, bytes.length);
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  private static boolean isSpace(byte c) {
    return c <= ' ' && (c == ' ' || (c >= '\t' && c <= '\r'));
  }
}
