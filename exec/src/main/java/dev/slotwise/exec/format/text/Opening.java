package dev.slotwise.exec.format.text;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.OpenFile;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.nio.charset.IllegalCharsetNameException;
import java.nio.charset.StandardCharsets;
import java.nio.charset.UnsupportedCharsetException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the first bytes of a file tell.
 *
 * @param start the offset after any byte-order mark
 * @param length that of the text; an estimate unless {@code measured}
 * @param head the first characters from {@code start}, with a character for each byte
 */
public record Opening(TextFile file, long start, long length, boolean measured, String head) {
  private static final int HEAD_BYTES = 4 << 10;
  private static final String UTF8_MARK = "\u00EF\u00BB\u00BF";

  private static final Map<String, String> FOREIGN =
      Map.of(
          "PK\3\4", "a zip archive or a spreadsheet. Unpack it, or save the sheet as CSV",
          "\u00D0\u00CF\u0011\u00E0", "a spreadsheet. Save the sheet as CSV",
          "\u00FD7zXZ\0", "compressed with xz, and only gzip and zstd are supported",
          "BZh91AY&SY", "compressed with bzip2, and only gzip and zstd are supported",
          "\4\"M\u0018", "compressed with LZ4, and only gzip and zstd are supported",
          "PAR1\u0015", "a Parquet file. Use read_parquet",
          "ARROW1\0", "an Arrow file. Use read_arrow",
          "%PDF-", "a PDF document");

  static Opening of(DataFile data, TextOptions options, int sampleBytes, Warnings warnings) {
    Compression compression = options.choice("compression", Compression.class);
    if (compression == null) {
      try (OpenFile in = data.open()) {
        compression = Compression.ofContents(latin(in.read(0, (int) Math.min(4, data.size()))));
      }
    }
    String format = options.format();
    TextFile raw = new TextFile(format, data, compression, StandardCharsets.UTF_8, true);
    byte[] sample;
    try (TextStream in = new TextStream(raw)) {
      sample = read(in, sampleBytes);
    }
    String head = latin(sample);
    Charset marked = Encodings.marked(head);
    Charset given = given(options, head);
    Charset charset = marked != null ? marked : given;
    if (charset == null) {
      refuseForeign(raw, head);
      charset = Encodings.unmarked(head);
    }
    if (charset == null) {
      refuseBinary(raw, head);
      charset = Encodings.isMostlyUtf8(sample) ? null : CodePages.guess(sample, raw, warnings);
    }
    // Rows in a code page are sometimes added to a file that was begun with a UTF-8 mark.
    boolean presumed = charset == null || (given == null && charset.equals(StandardCharsets.UTF_8));
    TextFile file =
        presumed ? raw : new TextFile(format, data, compression, requireNonNull(charset), false);
    try (TextStream in = new TextStream(file)) {
      byte[] text = file.isPlain() ? sample : read(in, sampleBytes);
      boolean whole = text.length < sampleBytes;
      long length = whole ? text.length : file.isPlain() ? data.size() : in.estimatedLength();
      head = latin(text);
      int start = 0;
      while (head.startsWith(UTF8_MARK, start)) {
        start += UTF8_MARK.length();
      }
      return new Opening(file, start, length, whole || file.isPlain(), head.substring(start));
    }
  }

  private static byte[] read(TextStream in, int most) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    byte[] step = new byte[16 << 10];
    while (out.size() < most) {
      int count = in.read(step, Math.min(step.length, most - out.size()));
      if (count < 0) {
        break;
      }
      out.write(step, 0, count);
    }
    return out.toByteArray();
  }

  private static String latin(byte[] bytes) {
    return new String(bytes, 0, Math.min(HEAD_BYTES, bytes.length), StandardCharsets.ISO_8859_1);
  }

  private static @Nullable Charset given(TextOptions options, String head) {
    String name = options.text("encoding");
    if (name == null) {
      return null;
    }
    try {
      Charset charset = Charset.forName(name.replaceFirst("(?i)^latin-", "latin"));
      Charset seen = Encodings.unmarked(head);
      // Without a mark Java would take UTF-16 to be big-endian, which Windows never writes.
      return !charset.equals(StandardCharsets.UTF_16)
          ? charset
          : seen != null ? seen : StandardCharsets.UTF_16LE;
    } catch (IllegalCharsetNameException | UnsupportedCharsetException e) {
      throw options.bad(
          "encoding",
          "names an encoding such as 'utf-8', 'utf-16', 'windows-1252' or 'shift_jis', not '%s'"
              .formatted(name));
    }
  }

  private static void refuseForeign(TextFile file, String head) {
    FOREIGN.forEach(
        (magic, what) -> {
          if (head.startsWith(magic)) {
            throw file.error(SqlState.UNSUPPORTED, "it is " + what);
          }
        });
  }

  private static void refuseBinary(TextFile file, String head) {
    long controls = head.chars().filter(c -> (c > 1 && c < '\t') || (c > '\r' && c < 26)).count();
    if (controls > 2 && controls > head.length() / 32) {
      throw file.error(
          SqlState.BAD_FILE, "it holds binary data, not text. If it is text, set encoding");
    }
  }
}
