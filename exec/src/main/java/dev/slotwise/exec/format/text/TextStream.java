package dev.slotwise.exec.format.text;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.FileRange;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.OffHeap;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The text of a file from its start, decompressed and in UTF-8. One thread's at a time. */
final class TextStream implements AutoCloseable {
  private static final byte[] NOTHING = {};

  private final TextFile file;
  private final OpenFile open;
  private FileRange raw;
  private @Nullable InputStream text;
  private byte[] returned = NOTHING;
  private int returnedAt;
  private long offset;

  TextStream(TextFile file) {
    this.file = file;
    this.open = file.data.open();
    this.raw = new FileRange(open, 0, file.data.size());
  }

  /** The offset of the next byte. */
  long offset() {
    return offset;
  }

  /** The length of the whole text, if the rest expands as what has been read did. */
  long estimatedLength() {
    return (long)
        ((double) offset / (double) Math.max(1, raw.position()) * (double) file.data.size());
  }

  /** Reads at least one of {@code most} bytes, or returns -1 at the end. */
  int read(byte[] into, int most) {
    int count = Math.min(most, returned.length - returnedAt);
    if (count > 0) {
      System.arraycopy(returned, returnedAt, into, 0, count);
      returnedAt += count;
    } else {
      count = decode(into, most);
    }
    offset += Math.max(0, count);
    return count;
  }

  /** Takes back the last bytes that were read. */
  void unread(long address, int length) {
    int left = returned.length - returnedAt;
    byte[] bytes = new byte[length + left];
    OffHeap.copy(address, bytes, 0, length);
    System.arraycopy(returned, returnedAt, bytes, length, left);
    returned = bytes;
    returnedAt = 0;
    offset -= length;
  }

  /** Moves on to an offset, or to the end. Nothing may have been read. */
  void skip(long to) {
    if (file.isPlain()) {
      offset = Math.min(to, file.data.size());
      raw = new FileRange(open, offset, file.data.size());
      return;
    }
    byte[] bytes = new byte[8 << 10];
    for (int count = 0; count >= 0 && offset < to; ) {
      count = read(bytes, (int) Math.min(bytes.length, to - offset));
    }
  }

  private int decode(byte[] into, int most) {
    try {
      if (text == null) {
        text = file.compression.expand(raw, open);
        if (!file.charset.equals(StandardCharsets.UTF_8)) {
          text = new Transcoder(text, file.charset);
        }
      }
      return text.read(into, 0, most);
    } catch (QueryException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The codecs report bad input with many kinds of exception.
      String reason = e instanceof EOFException ? "it ends too soon" : e.getMessage();
      throw file.error(
          SqlState.BAD_FILE,
          "its %s data is damaged or cut short%s"
              .formatted(
                  file.compression.name().toLowerCase(Locale.ROOT),
                  reason == null ? "" : " (" + reason + ")"));
    }
  }

  @Override
  public void close() {
    try (open) {
      if (text != null) {
        text.close();
      }
    } catch (IOException e) {
      throw file.error(SqlState.IO, String.valueOf(e.getMessage()));
    }
  }
}
