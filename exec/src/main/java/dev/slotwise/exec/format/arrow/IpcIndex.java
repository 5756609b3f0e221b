package dev.slotwise.exec.format.arrow;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.OpenFile;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;

/** A file's fields, and where its record batches and their dictionaries are. */
final class IpcIndex {
  static final String FORMAT = "Arrow";
  static final byte[] MAGIC = "ARROW1".getBytes(StandardCharsets.US_ASCII);

  private static final byte[] OLD_FEATHER = "FEA1".getBytes(StandardCharsets.US_ASCII);

  /** {@code dictionaries} has, by id, the positions of the messages that hold the entries. */
  record Entry(long position, long rows, boolean compressed, Map<Long, List<Long>> dictionaries) {}

  final List<Entry> batches = new ArrayList<>();
  final List<ArrowField> fields;

  /** By column, over all batches. The bytes are as stored. */
  final long[] nulls;

  final long[] bytes;

  private Map<Long, List<Long>> dictionaries = Map.of();

  static IpcIndex read(DataFile file) {
    try (OpenFile in = file.open()) {
      return IpcMessage.parsing(() -> startsWith(in, MAGIC) ? ofFile(in) : ofStream(in));
    } catch (FileFault fault) {
      throw fault.in(FORMAT, file.path());
    }
  }

  static boolean startsWith(OpenFile in, byte[] start) {
    return in.file().size() >= start.length && Arrays.equals(in.read(0, start.length), start);
  }

  private IpcIndex(Schema schema) {
    this.fields = SchemaReader.read(schema);
    this.nulls = new long[fields.size()];
    this.bytes = new long[fields.size()];
  }

  private static IpcIndex ofFile(OpenFile in) {
    long magic = in.file().size() - MAGIC.length;
    if (!Arrays.equals(in.read(magic, MAGIC.length), MAGIC)) {
      throw new FileFault(SqlState.BAD_FILE, "it does not end in ARROW1, so it is cut short");
    }
    int length = IpcMessage.bytes(in, magic - Integer.BYTES, Integer.BYTES).getInt();
    Footer footer =
        Footer.getRootAsFooter(IpcMessage.bytes(in, magic - Integer.BYTES - length, length));
    IpcIndex index = new IpcIndex(footer.schema());
    for (int i = 0; i < footer.dictionariesLength(); i++) {
      index.add(in, footer.dictionaries(i).offset());
    }
    for (int i = 0; i < footer.recordBatchesLength(); i++) {
      index.add(in, footer.recordBatches(i).offset());
    }
    return index;
  }

  private static IpcIndex ofStream(OpenFile in) {
    if (startsWith(in, OLD_FEATHER)) {
      throw FileFault.unsupported("version 1 of Feather");
    }
    IpcMessage first = IpcMessage.read(in, 0);
    if (first == null || first.metadata().headerType() != MessageHeader.Schema) {
      throw new FileFault(SqlState.BAD_FILE, "it does not start with a schema, so it is not Arrow");
    }
    IpcIndex index = new IpcIndex((Schema) first.metadata().header(new Schema()));
    long size = in.file().size();
    for (long position = first.end(); position < size; ) {
      IpcMessage message = IpcMessage.read(in, position);
      if (message == null && size - position > Long.BYTES) {
        throw new FileFault(SqlState.BAD_FILE, "it has more bytes after the end of its stream");
      } else if (message == null) {
        break;
      }
      index.add(message, in, position);
      position = message.end();
    }
    return index;
  }

  private void add(OpenFile in, long position) {
    add(requireNonNull(IpcMessage.read(in, position)), in, position);
  }

  private void add(IpcMessage message, OpenFile in, long position) {
    DictionaryBatch dictionary = message.dictionary();
    if (dictionary != null) {
      List<Long> parts =
          new ArrayList<>(
              dictionary.isDelta()
                  ? dictionaries.getOrDefault(dictionary.id(), List.of())
                  : List.of());
      parts.add(position);
      dictionaries = new HashMap<>(dictionaries);
      dictionaries.put(dictionary.id(), parts);
      return;
    }
    List<ArrowArray> arrays =
        message.arrays(fields, (start, end) -> new FileExtent(in, start, end - start));
    for (int i = 0; i < arrays.size(); i++) {
      nulls[i] +=
          fields.get(i).layout() == Layout.NULL ? arrays.get(i).length() : arrays.get(i).nulls();
      bytes[i] += arrays.get(i).bytes();
    }
    RecordBatch batch = message.batch();
    if (batch.length() > 0) {
      batches.add(new Entry(position, batch.length(), batch.compression() != null, dictionaries));
    }
  }
}
