package dev.slotwise.exec.format.text;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Recognises the forms of Unicode. A {@code head} has a character for each of the first bytes. */
final class Encodings {
  private Encodings() {}

  /** The encoding that a byte-order mark states. */
  static @Nullable Charset marked(String head) {
    if (head.startsWith("\u00EF\u00BB\u00BF")) {
      return StandardCharsets.UTF_8;
    } else if (head.startsWith("\u00FF\u00FE\0\0")) {
      return Charset.forName("UTF-32LE");
    } else if (head.startsWith("\0\0\u00FE\u00FF")) {
      return Charset.forName("UTF-32BE");
    } else if (head.startsWith("\u00FF\u00FE")) {
      return StandardCharsets.UTF_16LE;
    }
    return head.startsWith("\u00FE\u00FF") ? StandardCharsets.UTF_16BE : null;
  }

  /** UTF-16 or UTF-32, which show in where the zeros of their ASCII characters fall. */
  static @Nullable Charset unmarked(String head) {
    int[] zeros = new int[4];
    for (int i = 0; i < head.length(); i++) {
      zeros[i & 3] += head.charAt(i) == 0 ? 1 : 0;
    }
    int words = head.length() / 4;
    if (words > 0 && zeros[3] >= words && 2 * zeros[2] > words && 2 * zeros[0] < words) {
      return Charset.forName("UTF-32LE");
    } else if (words > 0 && zeros[0] >= words && 2 * zeros[1] > words && 2 * zeros[3] < words) {
      return Charset.forName("UTF-32BE");
    }
    int even = zeros[0] + zeros[2];
    int odd = zeros[1] + zeros[3];
    if (Math.max(even, odd) < Math.max(2, words / 8) || Math.abs(even - odd) * 2 < even + odd) {
      return null;
    }
    // In a file of single bytes that merely holds NULs, the line ends have none beside them.
    boolean paired = head.contains(odd > even ? "\n\0" : "\0\n");
    if (!paired && head.contains("\n") && Math.max(even, odd) < words) {
      return null;
    }
    return odd > even ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
  }

  /** Whether no more sequences are malformed than are well formed and beyond ASCII. */
  static boolean isMostlyUtf8(byte[] sample) {
    CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(sample);
    CharBuffer out = CharBuffer.allocate(8 << 10);
    long malformed = 0;
    long continuations = 0;
    for (CoderResult result = CoderResult.OVERFLOW; !result.isUnderflow(); ) {
      int before = in.position();
      result = decoder.decode(in, out.clear(), false);
      continuations += in.position() - before - out.position();
      if (result.isError()) {
        malformed++;
        in.position(in.position() + 1);
      }
    }
    return malformed <= continuations;
  }
}
