package dev.slotwise.exec.format.arrow;

import dev.slotwise.exec.format.RandomRows;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileEncoder;
import dev.slotwise.exec.format.file.OutputFile;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.compression.CompressionCodec;
import org.apache.arrow.vector.compression.CompressionUtil.CodecType;
import org.apache.arrow.vector.compression.NoCompressionCodec;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.ipc.ArrowWriter;
import org.apache.arrow.vector.ipc.message.IpcOption;

/** Arrow files from our writer and from Arrow's own. */
final class ArrowFiles {
  private ArrowFiles() {}

  static BufferAllocator allocator() {
    // The arbiter opens what Arrow needs of the JDK.
    new MemoryArbiter(1 << 20).close();
    return new RootAllocator();
  }

  static Table open(Path path) {
    return new ArrowTable(DataFile.of(path));
  }

  static Path write(
      Path path, List<Field> fields, List<List<Object>> rows, String codec, Random random) {
    try (OutputFile file = OutputFile.create(path)) {
      FileEncoder encoder =
          new ArrowFormat().newEncoder(file, path, fields, Map.of("compression", codec), 8 << 20);
      RandomRows.write(encoder, fields, rows, random);
      encoder.finish();
    }
    return path;
  }

  /** Of a stream if the name ends in {@code s}. */
  static ArrowWriter theirWriter(
      Path path, VectorSchemaRoot root, DictionaryProvider dictionaries, CodecType codec)
      throws IOException {
    FileChannel out =
        FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    CompressionCodec.Factory codecs =
        codec == CodecType.NO_COMPRESSION
            ? NoCompressionCodec.Factory.INSTANCE
            : CommonsCompressionFactory.INSTANCE;
    return path.toString().endsWith("s")
        ? new ArrowStreamWriter(root, dictionaries, out, IpcOption.DEFAULT, codecs, codec)
        : new ArrowFileWriter(root, dictionaries, out, Map.of(), IpcOption.DEFAULT, codecs, codec);
  }
}
