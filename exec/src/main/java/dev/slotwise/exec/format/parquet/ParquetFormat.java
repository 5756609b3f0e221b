package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.format.file.ByteSink;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileEncoder;
import dev.slotwise.exec.format.file.FileFormat;
import dev.slotwise.exec.format.file.FileOptions;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.format.parquet.write.Codec;
import dev.slotwise.exec.format.parquet.write.ParquetWriter;
import dev.slotwise.exec.format.parquet.write.WriteOptions;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Parquet, as a format of files that SQL reads and writes. */
public final class ParquetFormat implements FileFormat {
  /** The most files of a set whose dictionaries are looked at for statistics. */
  private static final int SAMPLED_FILES = 8;

  private static final Map<String, Codec> CODECS =
      Map.of(
          "none",
          Codec.NONE,
          "uncompressed",
          Codec.NONE,
          "snappy",
          Codec.SNAPPY,
          "zstd",
          Codec.ZSTD,
          "gzip",
          Codec.GZIP,
          "lz4",
          Codec.LZ4,
          "lz4_raw",
          Codec.LZ4);

  /** Whether a file starts and ends as Parquet does. */
  public static boolean recognises(DataFile file) {
    byte[] magic = Footer.MAGIC.getBytes(StandardCharsets.US_ASCII);
    try (OpenFile in = file.open()) {
      return file.size() >= 2L * magic.length
          && Arrays.equals(in.read(0, magic.length), magic)
          && Arrays.equals(in.read(file.size() - magic.length, magic.length), magic);
    }
  }

  @Override
  public List<Table> open(List<DataFile> files, Map<String, Object> options) {
    new FileOptions("read_parquet", options).allowOnly(SET_OPTIONS);
    int step = (files.size() + SAMPLED_FILES - 1) / SAMPLED_FILES;
    return IntStream.range(0, files.size())
        .<Table>mapToObj(i -> new ParquetTable(files.get(i), i % step == 0))
        .toList();
  }

  @Override
  public FileEncoder newEncoder(
      ByteSink file, Path target, List<Field> fields, Map<String, Object> given, long partBytes) {
    FileOptions options = new FileOptions("COPY to Parquet", given);
    options.allowOnly(List.of("compression", "row_group_size"));
    return new ParquetWriter(
        file,
        fields,
        new WriteOptions(
            options.choice("compression", CODECS, Codec.SNAPPY),
            options.positive("row_group_size", WriteOptions.USUAL_GROUP_ROWS),
            partBytes,
            List.of()));
  }
}
