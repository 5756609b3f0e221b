package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.OpenFile;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * What comes before a file's first record: a byte-order mark, Excel's {@code sep=;} line, and the
 * lines that the user skips.
 */
record Preamble(long end, @Nullable Delimiter delimiter) {
  private static final int LOOKED_AT = 64;

  static Preamble of(DataFile file, long skippedLines) {
    try (OpenFile in = file.open()) {
      String head =
          new String(
              in.read(0, (int) Math.min(LOOKED_AT, file.size())), StandardCharsets.ISO_8859_1);
      String foreign = foreignForm(head);
      if (foreign != null) {
        throw new QueryException(
            SqlState.UNSUPPORTED,
            "Cannot read '%s' as CSV: it is %s, which is not supported. Save it as UTF-8 text"
                .formatted(file.path(), foreign));
      }
      int start = 0;
      while (head.startsWith("\u00EF\u00BB\u00BF", start)) {
        start += 3;
      }
      if (head.substring(start).matches("(?s)sep=[\\p{Punct}\\t &&[^\"]][\r\n].*")) {
        long end = Lines.skip(in, start, Math.max(1, skippedLines));
        return new Preamble(end, new Delimiter((byte) head.charAt(start + 4), false));
      }
      return new Preamble(Lines.skip(in, start, skippedLines), null);
    }
  }

  private static @Nullable String foreignForm(String head) {
    if (head.startsWith("\u00FF\u00FE\0\0") || head.startsWith("\0\0\u00FE\u00FF")) {
      return "UTF-32";
    } else if (head.startsWith("\u00FF\u00FE") || head.startsWith("\u00FE\u00FF")) {
      return "UTF-16";
    } else if (head.startsWith("\u001F\u008B")) {
      return "compressed with gzip";
    } else if (head.startsWith("(\u00B5/\u00FD")) {
      return "compressed with zstd";
    } else if (head.startsWith("PK\3\4")) {
      return "a zip archive or a spreadsheet";
    }
    return head.chars().filter(c -> c == 0).count() > 1
        ? "UTF-16 or binary data, to judge by its NUL bytes"
        : null;
  }
}
