package dev.slotwise.exec.format.arrow;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Slicer;
import dev.slotwise.exec.format.file.ByteSink;
import dev.slotwise.exec.format.file.FileEncoder;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.result.BlockPage;
import dev.slotwise.exec.result.ColumnLayout;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes an Arrow IPC file or stream, in record batches of up to {@link Batch#CAPACITY} rows. */
final class IpcWriter implements FileEncoder {
  private static final long BATCH_BYTES = 4 << 20;

  private final ByteSink file;
  private final List<Field> fields;
  private final List<Type> types;
  private final boolean stream;
  private final @Nullable Byte codec;
  private final long batchBytes;
  private final int batchRows;
  private final List<IpcMetadata.Placed> batches = new ArrayList<>();

  IpcWriter(
      ByteSink file, List<Field> fields, boolean stream, @Nullable Byte codec, long partBytes) {
    this.file = file;
    this.fields = fields;
    this.types = Field.types(fields);
    this.stream = stream;
    this.codec = codec;
    this.batchBytes = Math.min(BATCH_BYTES, partBytes / 4);
    this.batchRows = BlockPage.rowsWithin(types, batchBytes);
    if (!stream) {
      file.append(Arrays.copyOf(IpcIndex.MAGIC, Long.BYTES));
    }
    file.append(IpcMetadata.schema(fields));
  }

  @Override
  public long partBytes() {
    return 4 * batchBytes;
  }

  @Override
  public Part newPart(MemoryAccount account) {
    return new Batches(account);
  }

  private synchronized long place(int metadataBytes, long bodyBytes) {
    long position = file.reserve(metadataBytes + bodyBytes);
    batches.add(new IpcMetadata.Placed(position, metadataBytes, bodyBytes));
    return position;
  }

  private record Outline(List<IpcMetadata.Placed> batches) implements Serializable {}

  @Override
  public synchronized Serializable outline() {
    return new Outline(List.copyOf(batches));
  }

  @Override
  public synchronized long splice(Serializable outline, long start, long length) {
    long position = file.reserve(length);
    for (IpcMetadata.Placed batch : ((Outline) outline).batches) {
      batches.add(
          new IpcMetadata.Placed(
              batch.position() - start + position, batch.metadataBytes(), batch.bodyBytes()));
    }
    return position;
  }

  @Override
  public synchronized void finish() {
    byte[] footer = stream ? new byte[0] : IpcMetadata.footer(fields, batches);
    ByteBuffer end = ByteBuffer.allocate(footer.length + 32).order(ByteOrder.LITTLE_ENDIAN);
    end.putInt(IpcMessage.CONTINUATION).putInt(0);
    if (!stream) {
      end.put(footer).putInt(footer.length).put(IpcIndex.MAGIC);
    }
    file.append(Arrays.copyOf(end.array(), end.position()));
  }

  /** Gathers short batches, since each record batch costs its metadata. */
  private final class Batches implements Part {
    private final MemoryAccount account;
    private final RowBuffer pending;
    private final Slicer slicer = new Slicer();
    private final @Nullable BodyCompressor compressor;

    Batches(MemoryAccount account) {
      this.account = account;
      this.pending = new RowBuffer(types, account);
      this.compressor = codec == null ? null : new BodyCompressor(codec, account);
    }

    @Override
    public void append(Batch batch) {
      slicer.start(batch);
      while (slicer.hasNext()) {
        add(slicer.nextRows(batchRows));
      }
    }

    private void add(Batch batch) {
      if (pending.count() + batch.count() > batchRows || pending.dataBytes() >= batchBytes) {
        flush();
      }
      if (pending.count() == 0 && 2 * batch.count() > batchRows) {
        write(batch);
      } else {
        pending.append(batch);
      }
    }

    private void flush() {
      if (pending.count() > 0) {
        write(pending.batch(0));
        pending.clear();
      }
    }

    private void write(Batch batch) {
      try (BlockPage page = BlockPage.of(batch, types, account)) {
        List<ColumnLayout> nodes = new ArrayList<>();
        page.columns().forEach(column -> flatten(column, nodes));
        List<ColumnLayout.Extent> buffers = new ArrayList<>();
        nodes.forEach(node -> buffers.addAll(node.buffers()));
        long body = page.block().address();
        long bytes = page.bytes();
        if (compressor != null) {
          compressor.clear();
          buffers.replaceAll(
              buffer -> compressor.add(page.block().address() + buffer.start(), buffer.length()));
          body = compressor.address();
          bytes = compressor.size();
        }
        byte[] metadata = IpcMetadata.recordBatch(batch.count(), nodes, buffers, codec, bytes);
        long position = place(metadata.length, bytes);
        file.write(position, ByteBuffer.wrap(metadata));
        file.write(position + metadata.length, body, bytes);
      }
    }

    private static void flatten(ColumnLayout column, List<ColumnLayout> nodes) {
      nodes.add(column);
      column.children().forEach(child -> flatten(child, nodes));
    }

    @Override
    public boolean work() {
      return false;
    }

    @Override
    public void finish() {
      flush();
    }

    @Override
    public void close() {
      pending.close();
      if (compressor != null) {
        compressor.close();
      }
    }
  }
}
