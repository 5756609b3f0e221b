package dev.slotwise.exec.format.arrow;

import dev.slotwise.exec.format.file.ByteSink;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileEncoder;
import dev.slotwise.exec.format.file.FileFormat;
import dev.slotwise.exec.format.file.FileOptions;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.arrow.flatbuf.CompressionType;

/** Arrow IPC, in its file and stream forms, as a format of files that SQL reads and writes. */
public final class ArrowFormat implements FileFormat {
  private static final byte[] STREAM_START = {-1, -1, -1, -1};
  private static final byte NONE = -1;
  private static final Map<String, Byte> CODECS =
      Map.of(
          "none",
          NONE,
          "uncompressed",
          NONE,
          "lz4",
          CompressionType.LZ4_FRAME,
          "zstd",
          CompressionType.ZSTD);

  /** Whether a file starts as either form does. */
  public static boolean recognises(DataFile file) {
    try (OpenFile in = file.open()) {
      return IpcIndex.startsWith(in, Arrays.copyOf(IpcIndex.MAGIC, Long.BYTES))
          || IpcIndex.startsWith(in, STREAM_START);
    }
  }

  @Override
  public List<Table> open(List<DataFile> files, Map<String, Object> options) {
    new FileOptions("read_arrow", options).allowOnly(SET_OPTIONS);
    return files.stream().<Table>map(ArrowTable::new).toList();
  }

  @Override
  public FileEncoder newEncoder(
      ByteSink file, Path target, List<Field> fields, Map<String, Object> given, long partBytes) {
    FileOptions options = new FileOptions("COPY to Arrow", given);
    options.allowOnly(List.of("compression", "stream"));
    boolean stream =
        options.flag("stream", target.toString().toLowerCase(Locale.ROOT).endsWith(".arrows"));
    byte codec = options.choice("compression", CODECS, NONE);
    return new IpcWriter(file, fields, stream, codec == NONE ? null : codec, partBytes);
  }
}
