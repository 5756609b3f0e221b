package dev.slotwise.exec.format.text;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.DataFile;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** A file, and how its bytes become UTF-8 text. */
public final class TextFile {
  /** Where a byte is, as an editor counts: from 1, in lines and characters. */
  public record Place(long line, long column) {}

  /** Sees the start of a line, and returns whether to go on. */
  public interface LineVisitor {
    boolean visit(long offset, boolean empty);
  }

  private static final int STEP = 64 << 10;

  final DataFile data;
  final Compression compression;
  final Charset charset;
  private final String format;

  /** Whether the text was only presumed to be UTF-8, so that other bytes may be mended. */
  private final boolean presumed;

  TextFile(
      String format, DataFile data, Compression compression, Charset charset, boolean presumed) {
    this.format = format;
    this.data = data;
    this.compression = compression;
    this.charset = charset;
    this.presumed = presumed;
  }

  public Path path() {
    return data.path();
  }

  /** Whether the file's bytes are its text, so that it can be read from any offset. */
  public boolean isPlain() {
    return compression == Compression.NONE && charset.equals(StandardCharsets.UTF_8);
  }

  boolean isPresumedUtf8() {
    return presumed;
  }

  /** Readers count no lines, since a piece does not know how many precede it. This reads them. */
  public Place place(long offset) {
    long line = 1;
    long column = 1;
    byte previous = 0;
    byte[] bytes = new byte[STEP];
    try (TextStream in = new TextStream(this)) {
      while (in.offset() < offset) {
        int count = in.read(bytes, (int) Math.min(STEP, offset - in.offset()));
        if (count < 0) {
          break;
        }
        for (int i = 0; i < count; previous = bytes[i++]) {
          if (bytes[i] == '\n' || bytes[i] == '\r') {
            line += bytes[i] == '\n' && previous == '\r' ? 0 : 1;
            column = 1;
          } else if ((bytes[i] & 0xC0) != 0x80) {
            column++;
          }
        }
      }
    }
    return new Place(line, column);
  }

  /** Shows the offset of each line's start from {@code from} on, while the visitor wants more. */
  public void visitLines(long from, LineVisitor visitor) {
    byte previous = '\n';
    byte[] bytes = new byte[STEP];
    try (TextStream in = new TextStream(this)) {
      in.skip(from);
      for (int count = in.read(bytes, STEP); count >= 0; count = in.read(bytes, STEP)) {
        for (int i = 0; i < count; previous = bytes[i++]) {
          boolean starts = previous == '\n' || (previous == '\r' && bytes[i] != '\n');
          boolean empty = bytes[i] == '\n' || bytes[i] == '\r';
          if (starts && !visitor.visit(in.offset() - count + i, empty)) {
            return;
          }
        }
      }
    }
  }

  /** An error at a byte, whose column is counted in characters. */
  public QueryException errorAt(SqlState state, long offset, String reason) {
    Place place = place(offset);
    return error(state, place.line(), String.valueOf(place.column()), reason);
  }

  /** An error at a byte, in a column that the caller describes. */
  public QueryException errorAt(SqlState state, long offset, String column, String reason) {
    return error(state, place(offset).line(), column, reason);
  }

  public QueryException error(SqlState state, String reason) {
    return new QueryException(
        state, "Cannot read the %s file '%s': %s".formatted(format, path(), reason));
  }

  private QueryException error(SqlState state, long line, String column, String reason) {
    return new QueryException(
        state,
        "Cannot read the %s file '%s' at line %d, column %s: %s"
            .formatted(format, path(), line, column, reason));
  }
}
