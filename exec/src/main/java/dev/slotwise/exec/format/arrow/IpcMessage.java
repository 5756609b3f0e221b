package dev.slotwise.exec.format.arrow;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.MemoryAccount;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.arrow.flatbuf.BodyCompression;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.CompressionType;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;
import org.jspecify.annotations.Nullable;

/** One message of a stream or file: its metadata, and where its body lies. */
record IpcMessage(Message metadata, long bodyStart, long end) {
  static final int CONTINUATION = -1;
  static final long MOST_ROWS = 1L << 40;

  private static final int LONGEST_METADATA = 64 << 20;

  /** The message at {@code position}, or null if the stream's end is marked there. */
  static @Nullable IpcMessage read(OpenFile file, long position) {
    long start = position + Integer.BYTES;
    int length = bytes(file, position, Integer.BYTES).getInt();
    // Streams from before Arrow 0.15 have no marker.
    if (length == CONTINUATION) {
      length = bytes(file, start, Integer.BYTES).getInt();
      start += Integer.BYTES;
    }
    if (length == 0) {
      return null;
    }
    Message metadata = Message.getRootAsMessage(bytes(file, start, length));
    long bodyStart = start + length;
    if (metadata.version() < MetadataVersion.V4) {
      throw FileFault.unsupported("the format of Arrow before 0.8");
    } else if (metadata.bodyLength() < 0
        || metadata.bodyLength() > file.file().size() - bodyStart) {
      throw cutShort();
    }
    return new IpcMessage(metadata, bodyStart, bodyStart + metadata.bodyLength());
  }

  static ByteBuffer bytes(OpenFile file, long position, int length) {
    if (position < 0
        || length < 0
        || length > LONGEST_METADATA
        || length > file.file().size() - position) {
      throw cutShort();
    }
    return ByteBuffer.wrap(file.read(position, length)).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static FileFault cutShort() {
    return new FileFault(
        SqlState.BAD_FILE, "a message runs past its end, so it is cut short, damaged or not Arrow");
  }

  /** Runs something that reads metadata, for which FlatBuffers has no checks of its own. */
  static <T> T parsing(Supplier<T> action) {
    try {
      return action.get();
    } catch (FileFault | QueryException e) {
      throw FileFault.of(e);
    } catch (RuntimeException e) {
      throw FileFault.damaged("its metadata cannot be parsed");
    }
  }

  @Nullable DictionaryBatch dictionary() {
    return metadata.headerType() == MessageHeader.DictionaryBatch
        ? (DictionaryBatch) metadata.header(new DictionaryBatch())
        : null;
  }

  /** The rows of a record batch, or the entries of a dictionary batch. */
  RecordBatch batch() {
    DictionaryBatch dictionary = dictionary();
    if (dictionary == null && metadata.headerType() != MessageHeader.RecordBatch) {
      throw FileFault.damaged("a message is neither a record batch nor a dictionary");
    }
    return dictionary != null
        ? dictionary.data()
        : (RecordBatch) metadata.header(new RecordBatch());
  }

  /** Makes a buffer of the body from where it starts and ends in the file. */
  interface Extents {
    Extent of(long start, long end);
  }

  /** The arrays of the fields, whose buffers are read from the file when they are wanted. */
  List<ArrowArray> arrays(List<ArrowField> fields, OpenFile file, MemoryAccount account) {
    BodyCompression compression = batch().compression();
    if (compression != null && (compression.codec() & ~1) != 0) {
      throw FileFault.unsupported("the compression number " + compression.codec());
    }
    return arrays(
        fields,
        (from, to) ->
            compression == null || from == to
                ? new FileExtent(file, from, to - from)
                : new CompressedExtent(
                    file, from, to, compression.codec() == CompressionType.ZSTD, account));
  }

  List<ArrowArray> arrays(List<ArrowField> fields, Extents extents) {
    Walk walk = new Walk(this, batch(), extents);
    List<ArrowArray> arrays = fields.stream().map(walk::array).toList();
    if (walk.nodes != walk.batch.nodesLength()
        || walk.buffers != walk.batch.buffersLength()
        || arrays.stream().anyMatch(array -> array.length() != walk.batch.length())) {
      throw mismatch();
    }
    return arrays;
  }

  private static FileFault mismatch() {
    return FileFault.damaged("a record batch does not match the schema");
  }

  /** Takes a batch's nodes and buffers in the order of its fields, parents first. */
  private static final class Walk {
    private final IpcMessage message;
    private final RecordBatch batch;
    private final Extents extents;
    private int nodes;
    private int buffers;
    private int views;

    Walk(IpcMessage message, RecordBatch batch, Extents extents) {
      this.message = message;
      this.batch = batch;
      this.extents = extents;
    }

    ArrowArray array(ArrowField declared) {
      ArrowField field = declared.stored();
      if (nodes >= batch.nodesLength()) {
        throw mismatch();
      }
      FieldNode node = batch.nodes(nodes++);
      if (node.length() > MOST_ROWS || node.nullCount() < 0 || node.nullCount() > node.length()) {
        throw FileFault.damaged("an array has an impossible length");
      }
      List<Extent> own = new ArrayList<>();
      for (long left = bufferCount(field.layout()); left > 0; left--) {
        own.add(buffer());
      }
      return new ArrowArray(
          node.length(),
          node.nullCount(),
          own,
          field.children().stream().map(this::array).toList());
    }

    private long bufferCount(Layout layout) {
      if (layout == Layout.VIEW) {
        long more =
            views < batch.variadicBufferCountsLength() ? batch.variadicBufferCounts(views++) : 0;
        return layout.buffers + Math.max(0, Math.min(Integer.MAX_VALUE, more));
      }
      boolean union = layout == Layout.SPARSE_UNION || layout == Layout.DENSE_UNION;
      return layout.buffers + (union && message.metadata.version() == MetadataVersion.V4 ? 1L : 0L);
    }

    private Extent buffer() {
      if (buffers >= batch.buffersLength()) {
        throw mismatch();
      }
      Buffer buffer = batch.buffers(buffers++);
      long room = message.end - message.bodyStart;
      if (buffer.offset() < 0 || buffer.length() < 0 || buffer.length() > room - buffer.offset()) {
        throw FileFault.damaged("a buffer lies outside its record batch");
      }
      long start = message.bodyStart + buffer.offset();
      return extents.of(start, start + buffer.length());
    }
  }
}
