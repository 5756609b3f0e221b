package dev.slotwise.exec.format;

import dev.slotwise.exec.format.file.ByteSink;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileEncoder;
import dev.slotwise.exec.format.file.FileFormat;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.format.file.OutputFile;
import dev.slotwise.exec.format.file.TaskFolder;
import dev.slotwise.exec.table.Delegation;
import dev.slotwise.exec.table.Site;
import dev.slotwise.exec.type.Field;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;

/**
 * A COPY TO whose rows are encoded by tasks. Each writes a file with no ending, and the bytes of
 * those are joined into the one file, without being decoded.
 */
final class DelegatedCopy implements Delegation {
  private static final int COPY_BYTES = 1 << 20;

  /** All that makes an encoder. */
  record Encoding(FileFormat format, String target, List<Field> fields, Map<String, Object> options)
      implements Serializable {
    FileEncoder open(ByteSink file, long partBytes) {
      return format.newEncoder(file, Path.of(target), fields, options, partBytes);
    }
  }

  private record Receipt(String path, long start, long end, Serializable outline)
      implements Serializable {}

  private final Parts parts;
  private final FileEncoder encoder;
  private final ByteSink file;
  private final LongConsumer counter;

  DelegatedCopy(
      Encoding encoding, Path folder, FileEncoder encoder, ByteSink file, LongConsumer counter) {
    this.counter = counter;
    this.parts = new Parts(encoding, TaskFolder.createIn(folder));
    this.encoder = encoder;
    this.file = file;
  }

  @Override
  public Order order() {
    return parts;
  }

  @Override
  public void accept(Serializable given, long rows) {
    Receipt receipt = (Receipt) given;
    counter.accept(rows);
    long length = receipt.end - receipt.start;
    if (length == 0) {
      return;
    }
    long position = encoder.splice(receipt.outline, receipt.start, length);
    try (OpenFile part = DataFile.of(Path.of(receipt.path)).open()) {
      for (long done = 0; done < length; done += COPY_BYTES) {
        byte[] bytes = part.read(receipt.start + done, (int) Math.min(COPY_BYTES, length - done));
        file.write(position + done, ByteBuffer.wrap(bytes));
      }
    }
  }

  @Override
  public void close() {
    parts.folder.remove();
  }

  private record Parts(Encoding encoding, TaskFolder folder) implements Order {
    @Override
    public Attempt begin(Site site) {
      Path path = folder.newAttempt().resolve("part");
      OutputFile file = OutputFile.create(path);
      try {
        FileEncoder writer = encoding.open(file, site.budgets().operator());
        return new Part(path, file, writer, file.size());
      } catch (RuntimeException | Error e) {
        file.close();
        throw e;
      }
    }
  }

  private record Part(Path path, OutputFile file, FileEncoder writer, long start)
      implements Attempt {
    @Override
    public Serializable finish() {
      file.sync();
      return new Receipt(path.toString(), start, file.size(), writer.outline());
    }

    @Override
    public void close() {
      file.close();
    }
  }
}
