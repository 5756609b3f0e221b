package dev.slotwise.internal.storage;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.Checksums;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The one file of a database that is ever replaced. It says how much of which journal is committed.
 *
 * @param length the committed bytes of the journal; with 0, the file need not exist
 * @param base how many of them the journal started with
 * @param checksum what {@link Journal#checksum} makes of their lines
 */
record Manifest(long journal, long length, long base, long checksum) {
  static final String NAME = "manifest";
  static final int FORMAT = 1;
  static final Manifest EMPTY = new Manifest(1, 0, 0, 0);

  private static final int MOST_BYTES = 1 << 20;

  /** Every format has this first line and this last one. */
  private static final Pattern ANY_FORMAT =
      Pattern.compile("(?s)(slotwise database format (\\d{1,9})\n(.*))checksum ([0-9a-f]{8})\n");

  private static final Pattern BODY =
      Pattern.compile(
          "journal (\\d{1,18})\nlength (\\d{1,18})\nbase (\\d{1,18})\njournal_checksum ([0-9a-f]{8})\n");

  byte[] toBytes() {
    String text =
        "slotwise database format "
            + FORMAT
            + "\njournal "
            + journal
            + "\nlength "
            + length
            + "\nbase "
            + base
            + "\njournal_checksum "
            + hex(checksum)
            + "\n";
    return (text + "checksum " + checksumOf(text) + "\n").getBytes(StandardCharsets.ISO_8859_1);
  }

  static Manifest read(Path file) {
    String text;
    try (InputStream in = Files.newInputStream(file)) {
      text = new String(in.readNBytes(MOST_BYTES), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw Disk.unreadable(file, e);
    }
    Matcher whole = ANY_FORMAT.matcher(text);
    if (!whole.matches()) {
      throw Checksums.damaged(file, "it is not the manifest of a Slotwise database");
    }
    int format = Integer.parseInt(whole.group(2));
    if (!checksumOf(whole.group(1)).equals(whole.group(4))) {
      String newer = ", and it gives format " + format + ", which is newer than this release's";
      throw Checksums.damaged(
          file, "it does not match its checksum" + (format > FORMAT ? newer : ""));
    }
    if (format > FORMAT) {
      throw new QueryException(
          SqlState.UNSUPPORTED,
          "'%s' has format %d, which is newer than format %d of this release. Open the database with a newer Slotwise."
              .formatted(file, format, FORMAT));
    }
    Matcher body = BODY.matcher(whole.group(3));
    if (format != FORMAT || !body.matches()) {
      throw Checksums.damaged(file, "its lines are not those of format " + FORMAT);
    }
    return new Manifest(
        Long.parseLong(body.group(1)),
        Long.parseLong(body.group(2)),
        Long.parseLong(body.group(3)),
        Long.parseLong(body.group(4), 16));
  }

  private static String checksumOf(String text) {
    return hex(Journal.checksum(0, text.getBytes(StandardCharsets.ISO_8859_1)));
  }

  private static String hex(long checksum) {
    return HexFormat.of().toHexDigits((int) checksum);
  }
}
