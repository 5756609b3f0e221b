package dev.slotwise.exec.spill;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.List;

/** Reads blocks as {@link BlockLayout} describes them, in place where it can. */
final class BlockDecoder implements AutoCloseable {
  private final List<Type> types;
  private final Buffer decoded;

  /** The address of the next byte to read. */
  private long next;

  /** The address of the first unused byte in {@link #decoded}. */
  private long free;

  BlockDecoder(List<Type> types, MemoryAccount account) {
    this.types = types;
    this.decoded = new Buffer(account);
  }

  Batch decode(long block, int length) {
    if (length < BlockLayout.HEADER
        || OffHeap.getInt(block + BlockLayout.LENGTH) != length
        || OffHeap.getInt(block + BlockLayout.CHECKSUM)
            != RawBytes.checksum(block + BlockLayout.LENGTH, length - BlockLayout.LENGTH)) {
      throw RawBytes.damaged();
    }
    int count = OffHeap.getInt(block + BlockLayout.ROWS);
    free = decoded.reserve(OffHeap.getLong(block + BlockLayout.DECODED_BYTES));
    next = block + BlockLayout.HEADER;
    Vector[] columns = new Vector[types.size()];
    for (int column = 0; column < columns.length; column++) {
      Type type = types.get(column);
      long header = skip(BlockLayout.COLUMN_HEADER);
      long validity = OffHeap.getByte(header + 1) == 0 ? 0 : skip((count + 7) >> 3);
      columns[column] =
          switch (OffHeap.getByte(header)) {
            case BlockLayout.INTEGERS -> integers(type, count, validity);
            case BlockLayout.WIDE_INTEGERS -> wideIntegers(type, count, validity);
            case BlockLayout.STRINGS -> strings(type, count, count, validity);
            case BlockLayout.ONE_STRING -> strings(type, 1, count, validity);
            default -> columns[OffHeap.getInt(skip(Integer.BYTES))];
          };
    }
    assert next == block + length && free <= decoded.address() + decoded.size();
    return new Batch(columns, count);
  }

  private long skip(long bytes) {
    next += bytes;
    return next - bytes;
  }

  private long skipRun(int count) {
    return skip(IntegerPacking.end(next, count) - next);
  }

  private long take(long bytes) {
    long address = free;
    free += BlockLayout.decodedBytes(bytes);
    return address;
  }

  private Vector integers(Type type, int count, long validity) {
    long run = skipRun(count);
    int width = type.kind() == Kind.FLOAT64 ? 8 : IntegerPacking.valueWidth(run);
    long values = IntegerPacking.inPlace(run, width);
    if (values == 0) {
      values = take((long) width * count);
      IntegerPacking.unpack(run, count, values, width);
    }
    return Vector.flat(type, width, values, validity);
  }

  private Vector wideIntegers(Type type, int count, long validity) {
    long values = take(16L * count);
    IntegerPacking.unpack(skipRun(count), count, values, 16);
    IntegerPacking.unpack(skipRun(count), count, values + 8, 16);
    return Vector.flat(type, 16, values, validity);
  }

  private Vector strings(Type type, int written, int count, long validity) {
    long views = take(16L * count);
    IntegerPacking.unpack(skipRun(written), written, views, Views.WIDTH);
    int total = OffHeap.getInt(skip(Integer.BYTES));
    int stored = OffHeap.getInt(skip(Integer.BYTES));
    long chunks = skip(ByteCompression.headerBytes(total));
    long data = skip(stored);
    if (stored < total) {
      data = take(total);
      ByteCompression.expand(chunks, total, data);
    }
    for (int i = 0; i < written; i++) {
      int length = Views.length(views + 16L * i);
      Views.set(views + 16L * i, data, length);
      data += length;
    }
    for (int i = written; i < count; i++) {
      Views.copy(views, views + 16L * i);
    }
    return Vector.flat(type, Views.WIDTH, views, validity);
  }

  @Override
  public void close() {
    decoded.close();
  }
}
