package dev.slotwise.exec.format.json;

import dev.slotwise.exec.format.spelling.Digits;
import dev.slotwise.exec.format.text.Texts;
import dev.slotwise.exec.json.Json;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Utf8;

/**
 * Steps through JSON text that is followed by zeros, and throws a {@link JsonFault} where it is
 * malformed. Beyond the standard it accepts NaN and Infinity, as Python writes them, and a comma
 * before a closing bracket. Each method takes the address of a token and returns a later one.
 */
final class Scanner {
  private static final long QUOTES = '"' * Utf8.LOW_BITS;
  private static final long BACKSLASHES = '\\' * Utf8.LOW_BITS;

  private Scanner() {}

  static long skipSpace(long from) {
    long at = from;
    for (byte c = OffHeap.getByte(at); c <= ' ' && isSpace(c); c = OffHeap.getByte(at)) {
      at++;
    }
    return at;
  }

  static boolean isSpace(byte c) {
    return c == ' ' || c == '\n' || c == '\r' || c == '\t';
  }

  /** From an opening bracket to the first item, or to the closing bracket. */
  static long enter(long bracket) {
    return skipSpace(bracket + 1);
  }

  /** From the end of an item to the next, or to the closing bracket. */
  static long nextItem(long end, char closing) {
    long at = skipSpace(end);
    byte c = OffHeap.getByte(at);
    if (c == ',') {
      return skipSpace(at + 1);
    } else if (c != closing) {
      throw unexpected(at, "',' or '" + closing + "'");
    }
    return at;
  }

  /** To the end of a key. */
  static long skipKey(long at) {
    if (OffHeap.getByte(at) != '"') {
      throw unexpected(at, "a key in double quotes");
    }
    return skipString(at);
  }

  /** From the end of a key to its value. */
  static long toValue(long keyEnd) {
    long colon = skipSpace(keyEnd);
    if (OffHeap.getByte(colon) != ':') {
      throw unexpected(colon, "':'");
    }
    return skipSpace(colon + 1);
  }

  /** To the end of a value that is inside {@code depth} others. */
  static long skipValue(long at, int depth) {
    return switch (OffHeap.getByte(at)) {
      case '"' -> skipString(at);
      case '{', '[' -> skipItems(at, depth + 1);
      case 't' -> skipWord(at, "true");
      case 'f' -> skipWord(at, "false");
      case 'n' -> skipWord(at, "null");
      default -> skipNumber(at);
    };
  }

  private static long skipItems(long bracket, int depth) {
    if (depth > Json.MAX_DEPTH) {
      throw new JsonFault(bracket, "values are nested more than " + Json.MAX_DEPTH + " deep");
    }
    boolean object = OffHeap.getByte(bracket) == '{';
    char closing = object ? '}' : ']';
    long at = enter(bracket);
    while (OffHeap.getByte(at) != closing) {
      at = nextItem(skipValue(object ? toValue(skipKey(at)) : at, depth), closing);
    }
    return at + 1;
  }

  /** Sets the top bit of a word's first byte that a string cannot hold unescaped. */
  static long stringStops(long word) {
    return Utf8.zeros(word ^ QUOTES) | Utf8.zeros(word ^ BACKSLASHES) | Utf8.controls(word);
  }

  static long skipString(long quote) {
    for (long at = quote + 1; ; ) {
      long stops = stringStops(OffHeap.getLong(at));
      if (stops == 0) {
        at += 8;
        continue;
      }
      at += Long.numberOfTrailingZeros(stops) >>> 3;
      if (OffHeap.getByte(at) == '"') {
        return at + 1;
      }
      at = skipEscape(at);
    }
  }

  private static long skipEscape(long at) {
    byte c = OffHeap.getByte(at);
    if (c != '\\') {
      throw new JsonFault(
          at,
          c == '\n' || c == '\r'
              ? "the line ends inside a string"
              : "a string holds a control character, which must be written as an escape");
    }
    byte letter = OffHeap.getByte(at + 1);
    if (letter == 'u' ? hex(at + 2) < 0 : "\"\\/bfnrt".indexOf(letter) < 0) {
      throw new JsonFault(at, "a backslash starts no valid escape. Write one as \\\\");
    }
    return at + (letter == 'u' ? 6 : 2);
  }

  /** The value of four hexadecimal digits, or a negative number. */
  static int hex(long at) {
    int value = 0;
    for (int i = 0; i < 4; i++) {
      value = value << 4 | Character.digit(OffHeap.getByte(at + i) & 0xFF, 16);
    }
    return value;
  }

  private static long skipNumber(long start) {
    long first = OffHeap.getByte(start) == '-' ? start + 1 : start;
    long at = skipDigits(first);
    if (at == first) {
      return switch (OffHeap.getByte(at)) {
        case 'N' -> skipWord(at, "NaN");
        case 'I' -> skipWord(at, "Infinity");
        default -> throw unexpected(at, "a value");
      };
    } else if (OffHeap.getByte(first) == '0' && at > first + 1) {
      throw new JsonFault(first, "a number starts with a zero. To keep that, put it in quotes");
    }
    if (OffHeap.getByte(at) == '.') {
      at = skipSomeDigits(at + 1);
    }
    if ((OffHeap.getByte(at) | 0x20) == 'e') {
      byte sign = OffHeap.getByte(at + 1);
      at = skipSomeDigits(sign == '+' || sign == '-' ? at + 2 : at + 1);
    }
    return at;
  }

  private static long skipSomeDigits(long from) {
    long at = skipDigits(from);
    if (at == from) {
      throw unexpected(at, "a digit");
    }
    return at;
  }

  private static long skipDigits(long from) {
    for (long at = from; ; at += 8) {
      long others = Digits.nonDigits(OffHeap.getLong(at));
      if (others != 0) {
        return at + (Long.numberOfTrailingZeros(others) >>> 3);
      }
    }
  }

  private static long skipWord(long at, String word) {
    for (int i = 1; i < word.length(); i++) {
      if (OffHeap.getByte(at + i) != word.charAt(i)) {
        throw unexpected(OffHeap.getByte(at + i) == '\n' ? at + i : at, "a value");
      }
    }
    return at + word.length();
  }

  static JsonFault unexpected(long at, String expected) {
    int length = 0;
    while (length < 12 && (OffHeap.getByte(at + length) & 0xFF) >= ' ') {
      length++;
    }
    String found = Texts.shown(at, length);
    String reason =
        found.startsWith("//") || found.startsWith("/*") || found.startsWith("#")
            ? "JSON has no comments"
            : found.startsWith("```")
                ? "a Markdown code fence is not JSON. Remove its lines"
                : "expected %s, but found %s"
                    .formatted(expected, length == 0 ? "a control character" : "'" + found + "'");
    return new JsonFault(at, reason);
  }
}
