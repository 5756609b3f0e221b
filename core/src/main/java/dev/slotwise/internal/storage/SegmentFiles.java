package dev.slotwise.internal.storage;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.ByteSink;
import dev.slotwise.exec.format.file.Checksums;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.OutputFile;
import dev.slotwise.exec.format.file.TaskFolder;
import dev.slotwise.exec.format.parquet.ParquetTable;
import dev.slotwise.exec.format.parquet.write.Codec;
import dev.slotwise.exec.format.parquet.write.ParquetWriter;
import dev.slotwise.exec.format.parquet.write.WriteOptions;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.store.SegmentFolder;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableWriter;
import dev.slotwise.exec.type.Field;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The Parquet files of a database's segments. A file is removed once neither the journal nor any
 * snapshot has it. Safe across threads.
 */
final class SegmentFiles implements SegmentFolder {
  static final String FOLDER = "segments";

  /** The table's id, and a number that no other file has. */
  private static final Pattern NAME = Pattern.compile("\\d{1,18}-(\\d{1,18})\\.parquet");

  private final Path folder;
  private final Disk disk;
  private final AtomicLong lastNumber = new AtomicLong();
  private final Set<String> committed = ConcurrentHashMap.newKeySet();
  private volatile boolean frozen;

  SegmentFiles(Path database, Disk disk) {
    this(database.resolve(FOLDER), disk, false);
  }

  private SegmentFiles(Path folder, Disk disk, boolean frozen) {
    this.folder = folder;
    this.disk = disk;
    this.frozen = frozen;
  }

  /** Files that another process owns, and that this one never removes. */
  private static SegmentFiles borrowed(Path folder) {
    return new SegmentFiles(folder, new Disk(), true);
  }

  private record Location(String folder, String name, Checksums checksums) implements Address {
    @Override
    public SegmentFolder.File locate() {
      if (!Files.isDirectory(Path.of(folder))) {
        throw new QueryException(
            SqlState.IO,
            "A worker cannot find '%s'. Every worker must reach the database under that path"
                .formatted(folder));
      }
      return borrowed(Path.of(folder)).existing(name, checksums);
    }
  }

  private record Attempts(TaskFolder folder) implements Annex {
    @Override
    public SegmentFolder open() {
      return borrowed(folder.newAttempt());
    }

    @Override
    public void remove() {
      folder.remove();
    }
  }

  @Override
  public Annex newAnnex() {
    return new Attempts(TaskFolder.createIn(folder));
  }

  @Override
  public SegmentFolder.File adopt(long table, Address written) {
    Location from = (Location) written;
    String name = newName(table);
    disk.rename(Path.of(from.folder, from.name), folder.resolve(name));
    return new File(name, from.checksums);
  }

  private String newName(long table) {
    return table + "-" + lastNumber.incrementAndGet() + ".parquet";
  }

  /** A complete file. */
  final class File implements SegmentFolder.File {
    private final String name;
    private final Checksums checksums;

    /** Soft, since the footers of a very large table may not all fit on the heap. */
    private volatile @Nullable SoftReference<Table> table;

    private File(String name, Checksums checksums) {
      this.name = name;
      this.checksums = checksums;
    }

    @Override
    public String name() {
      return name;
    }

    Checksums checksums() {
      return checksums;
    }

    @Override
    public Table open() {
      SoftReference<Table> kept = table;
      Table known = kept == null ? null : kept.get();
      if (known == null) {
        known = ParquetTable.open(DataFile.checked(folder.resolve(name), checksums));
        table = new SoftReference<>(known);
      }
      return known;
    }

    @Override
    public Address address() {
      return new Location(folder.toString(), name, checksums);
    }

    @Override
    public void release() {
      table = null;
      remove(name);
    }
  }

  /** A file that an entry of the journal names. A later entry may drop it. */
  File existing(String name, Checksums checksums) {
    if (!noteNumber(name)) {
      throw new IllegalArgumentException("'" + name + "' cannot name a segment");
    }
    return new File(name, checksums);
  }

  private boolean noteNumber(String name) {
    Matcher matcher = NAME.matcher(name);
    if (matcher.matches()) {
      lastNumber.accumulateAndGet(Long.parseLong(matcher.group(1)), Math::max);
    }
    return matcher.matches();
  }

  /** Notes what the journal on disk has come to hold. */
  void committed(List<File> added, List<File> removed) {
    removed.forEach(file -> committed.remove(file.name));
    added.forEach(file -> committed.add(file.name));
  }

  /** Makes the names of new files durable. */
  void sync() {
    disk.syncFolder(folder);
  }

  /** Removes all segments that the journal does not have. No snapshot may have others. */
  void sweep() {
    if (Files.isDirectory(folder)) {
      Disk.list(folder).stream().filter(this::noteNumber).forEach(this::remove);
      Disk.list(folder).stream()
          .filter(TaskFolder::isOne)
          .forEach(name -> new TaskFolder(folder.resolve(name).toString()).remove());
    }
  }

  /** From now on nothing is removed. */
  void freeze() {
    frozen = true;
  }

  private void remove(String name) {
    if (!committed.contains(name) && !frozen) {
      Disk.deleteIfPossible(folder.resolve(name));
    }
  }

  @Override
  public SegmentFolder.Output create(
      long table, List<TableColumn> columns, long partBytes, MemoryAccount account) {
    Sink sink = new Sink(newName(table));
    try {
      List<Integer> ids = columns.stream().map(TableColumn::id).toList();
      // Whether a column is NOT NULL may change while the file stays.
      List<Field> fields =
          columns.stream().map(each -> new Field(each.field().name(), each.type(), true)).toList();
      WriteOptions options = new WriteOptions(Codec.SNAPPY, Long.MAX_VALUE, partBytes, ids);
      ParquetWriter writer = new ParquetWriter(sink, fields, options);
      return new Output(sink, writer, writer.newPart(account));
    } catch (RuntimeException | Error e) {
      sink.close();
      throw e;
    }
  }

  private record Output(Sink sink, ParquetWriter writer, TableWriter.Part part)
      implements SegmentFolder.Output {
    @Override
    public File finish() {
      writer.finish();
      return sink.finish();
    }

    @Override
    public void close() {
      part.close();
      sink.close();
    }
  }

  /** Sums the bytes of a new file on their way to it. */
  private final class Sink implements ByteSink {
    private final String name;
    private final Path path;
    private final OutputFile file;
    private final Checksums.Builder checksums = new Checksums.Builder();
    private boolean finished;

    Sink(String name) {
      this.name = name;
      this.path = folder.resolve(name);
      this.file = OutputFile.create(path);
    }

    @Override
    public long reserve(long length) {
      return file.reserve(length);
    }

    @Override
    public void write(long position, ByteBuffer bytes) {
      if (position != checksums.size()) {
        throw new IllegalStateException("a segment must be written in order");
      }
      disk.announce(Disk.Step.WRITE, path);
      checksums.add(bytes);
      file.write(position, bytes);
    }

    File finish() {
      disk.announce(Disk.Step.SYNC, path);
      file.sync();
      file.close();
      finished = true;
      return new File(name, checksums.build());
    }

    void close() {
      if (!finished) {
        try {
          file.close();
        } finally {
          Disk.deleteIfPossible(path);
        }
      }
    }
  }
}
