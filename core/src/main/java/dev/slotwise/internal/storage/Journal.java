package dev.slotwise.internal.storage;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.Checksums;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;

/**
 * The entries that describe a database, one to a line, and the manifest that commits them. A commit
 * appends, so its cost does not depend on the size of the database. Once more has been appended
 * than the file started with, a new one starts with the whole state. One thread at a time.
 */
final class Journal {
  static final String NEXT_MANIFEST = "manifest.next";

  private static final Pattern NAME = Pattern.compile("journal-\\d+\\.jsonl");
  private static final long FEWEST_APPENDED = 256 << 10;

  private final Path folder;
  private final Disk disk;
  private Manifest manifest;
  private boolean inDoubt;

  private Journal(Path folder, Disk disk, Manifest manifest) {
    this.folder = folder;
    this.disk = disk;
    this.manifest = manifest;
  }

  static boolean isName(String name) {
    return NAME.matcher(name).matches();
  }

  static Journal open(Path folder, Disk disk) {
    return new Journal(folder, disk, Manifest.read(folder.resolve(Manifest.NAME)));
  }

  static Journal create(Path folder, Disk disk) {
    Journal journal = new Journal(folder, disk, Manifest.EMPTY);
    journal.install(Manifest.EMPTY);
    disk.syncFolder(folder);
    return journal;
  }

  /** Continues a checksum by one line, which a plain CRC32C cannot do from its value alone. */
  static long checksum(long before, byte[] line) {
    CRC32C crc = new CRC32C();
    crc.update(line);
    return (31 * before + crc.getValue()) & 0xFFFF_FFFFL;
  }

  /** Checks all committed entries, and then hands them over in order. */
  void read(Consumer<Entry> reader) {
    Path file = file(manifest);
    long[] sum = {0};
    forEachLine(file, line -> sum[0] = checksum(sum[0], line));
    if (sum[0] != manifest.checksum()) {
      throw Checksums.damaged(file, "it does not match the checksum in the manifest");
    }
    forEachLine(
        file,
        line -> {
          try {
            reader.accept(Entry.parse(line));
          } catch (RuntimeException e) {
            throw Checksums.damaged(file, "an entry cannot be understood (" + e.getMessage() + ")");
          }
        });
  }

  private void forEachLine(Path file, Consumer<byte[]> action) {
    if (manifest.length() == 0) {
      return;
    }
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    byte[] block = new byte[1 << 16];
    try (InputStream in = new FileInputStream(file.toFile())) {
      for (long left = manifest.length(); left > 0; ) {
        int count = in.read(block, 0, (int) Math.min(block.length, left));
        if (count < 0) {
          throw Checksums.damaged(file, "its last " + left + " bytes are gone");
        }
        int start = 0;
        for (int i = 0; i < count; i++) {
          if (block[i] == '\n') {
            line.write(block, start, i + 1 - start);
            action.accept(line.toByteArray());
            line.reset();
            start = i + 1;
          }
        }
        line.write(block, start, count - start);
        left -= count;
      }
    } catch (IOException e) {
      throw Files.exists(file) ? Disk.unreadable(file, e) : Checksums.missing(file);
    }
    if (line.size() > 0) {
      throw Checksums.damaged(file, "its last entry does not end");
    }
  }

  /**
   * Returns once some changes are on disk. If it throws they are not, unless {@link #isInDoubt}.
   *
   * @param whole describes the entire state with the changes made
   */
  void commit(List<Entry> changes, Supplier<List<Entry>> whole) {
    if (inDoubt) {
      throw new QueryException(
          SqlState.IO,
          "The database '%s' cannot be changed after a failure of its disk. Open it again."
              .formatted(folder));
    }
    Manifest before = manifest;
    boolean anew = before.length() - before.base() > Math.max(before.base(), FEWEST_APPENDED);
    Manifest start = anew ? new Manifest(before.journal() + 1, 0, 0, 0) : before;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    long sum = start.checksum();
    for (Entry entry : anew ? whole.get() : changes) {
      byte[] line = entry.toLine();
      sum = checksum(sum, line);
      bytes.writeBytes(line);
    }
    long length = start.length() + bytes.size();
    disk.write(file(start), start.length(), bytes.toByteArray());
    if (start.length() == 0) {
      disk.syncFolder(folder);
    }
    replaceManifest(new Manifest(start.journal(), length, anew ? length : start.base(), sum));
    if (anew) {
      Disk.deleteIfPossible(file(before));
    }
  }

  private void replaceManifest(Manifest next) {
    install(next);
    try {
      disk.syncFolder(folder);
    } catch (QueryException e) {
      takeBack(e);
      throw e;
    }
    manifest = next;
  }

  /** The new manifest is in place but may not last, and the caller is told that it failed. */
  private void takeBack(QueryException cause) {
    try {
      install(manifest);
      disk.syncFolder(folder);
    } catch (QueryException again) {
      inDoubt = true;
      throw new QueryException(
          cause.state(),
          cause.getMessage()
              + ". The commit could not be taken back either, so it may or may not be there when the database is opened again.",
          cause);
    }
  }

  private void install(Manifest next) {
    disk.write(folder.resolve(NEXT_MANIFEST), 0, next.toBytes());
    disk.rename(folder.resolve(NEXT_MANIFEST), folder.resolve(Manifest.NAME));
  }

  /** Whether the manifest on disk may be that of a commit that was reported to have failed. */
  boolean isInDoubt() {
    return inDoubt;
  }

  /** Removes what commits that did not complete have left. */
  void sweep() {
    for (String name : Disk.list(folder)) {
      Path file = folder.resolve(name);
      if (name.equals(NEXT_MANIFEST) || (isName(name) && !file.equals(file(manifest)))) {
        Disk.deleteIfPossible(file);
      }
    }
  }

  private Path file(Manifest of) {
    return folder.resolve("journal-" + of.journal() + ".jsonl");
  }
}
