package dev.slotwise.exec.format.text;

import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Utf8;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;

/** Raw bytes of a file as strings, for names and messages and for mending. */
public final class Texts {
  private static final int SHOWN = 40;

  private Texts() {}

  /** The text, with any bytes that are not UTF-8 read as Windows-1252. */
  public static String decode(long data, int length) {
    byte[] bytes = new byte[length];
    OffHeap.copy(data, bytes, 0, length);
    if (Utf8.isValid(data, length)) {
      return new String(bytes, StandardCharsets.UTF_8);
    }
    Charset western = Charset.forName("windows-1252");
    CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(length);
    while (decoder.decode(in, out, true).isError()) {
      out.put(new String(new byte[] {in.get()}, western));
    }
    return out.flip().toString();
  }

  /** The start of a value, to quote in a message. */
  public static String shown(long data, int length) {
    return shortened(decode(data, Math.min(length, 4 * SHOWN + 4)));
  }

  public static String shortened(String text) {
    StringBuilder shown = new StringBuilder();
    text.codePoints()
        .limit(SHOWN)
        .forEach(c -> shown.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
    return shown + (text.codePointCount(0, text.length()) > SHOWN ? "..." : "");
  }

  /** Whether bytes that are not UTF-8 may be read by {@link #decode}. If so, this warns of it. */
  public static boolean mayMend(TextFile file, Warnings warnings, long data, int length) {
    if (file.isPresumedUtf8()) {
      warnings.aboutFile(
          file,
          "mended",
          ("bytes that are not UTF-8 were read as Windows-1252, which gives '%s'. If that is wrong,"
                  + " set encoding")
              .formatted(shown(data, length)));
    }
    return file.isPresumedUtf8();
  }

  /** Why bytes that cannot be mended are refused. */
  public static String undecodable(TextFile file) {
    return "the text is not valid %s. If the file is in another encoding, set encoding"
        .formatted(file.charset);
  }
}
