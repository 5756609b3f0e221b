package dev.slotwise.exec.spill;

import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.List;

/** Writes blocks as {@link BlockLayout} describes them. */
final class BlockEncoder implements AutoCloseable {
  /** How far back an equal column is looked for. */
  private static final int LOOK_BACK = 32;

  private final List<Type> types;
  private final ByteCompression compression;
  private final int[] starts;
  private final int[] lengths;
  private long[] words = new long[0];

  /** The offset in the output at which the next byte goes. */
  private int position;

  private long decodedBytes;

  BlockEncoder(List<Type> types, MemoryAccount account) {
    this.types = types;
    this.compression = new ByteCompression(types.size(), account);
    this.starts = new int[types.size()];
    this.lengths = new int[types.size()];
  }

  int encode(Vector[] flat, int count, Buffer out, int offset) {
    if (words.length < count) {
      words = new long[2 * Integer.highestOneBit(Math.max(1, count - 1))];
    }
    position = offset;
    decodedBytes = 0;
    room(out, BlockLayout.HEADER);
    position += BlockLayout.HEADER;
    for (int column = 0; column < types.size(); column++) {
      long decodedBefore = decodedBytes;
      starts[column] = position;
      writeColumn(column, flat[column], count, out);
      lengths[column] = position - starts[column];
      if (replaceDuplicate(column, out.address())) {
        decodedBytes = decodedBefore;
      }
    }
    long block = out.address() + offset;
    int length = position - offset;
    OffHeap.putInt(block + BlockLayout.LENGTH, length);
    OffHeap.putInt(block + BlockLayout.ROWS, count);
    OffHeap.putLong(block + BlockLayout.DECODED_BYTES, decodedBytes);
    OffHeap.putInt(
        block + BlockLayout.CHECKSUM,
        RawBytes.checksum(block + BlockLayout.LENGTH, length - BlockLayout.LENGTH));
    return length;
  }

  /** Makes room for some more bytes, which may move the output, and returns their address. */
  private long room(Buffer out, long bytes) {
    if (position + bytes > Integer.MAX_VALUE) {
      throw new QueryException(
          SqlState.LIMIT_EXCEEDED, "Cannot spill rows whose values take over 2GB in one batch");
    }
    return out.grow(position + bytes, position) + position;
  }

  private void writeColumn(int column, Vector vector, int count, Buffer out) {
    assert vector.form() == Vector.Form.FLAT;
    boolean hasNulls = vector.mayHaveNulls() && Validity.countNulls(vector.validity(), count) > 0;
    long validity = hasNulls ? vector.validity() : 0;
    int bitmapBytes = hasNulls ? (count + 7) >> 3 : 0;
    long header = room(out, BlockLayout.COLUMN_HEADER + bitmapBytes);
    OffHeap.putByte(header + 1, (byte) (hasNulls ? 1 : 0));
    if (hasNulls) {
      OffHeap.copy(validity, header + BlockLayout.COLUMN_HEADER, bitmapBytes);
    }
    position += BlockLayout.COLUMN_HEADER + bitmapBytes;
    Kind kind = types.get(column).kind();
    byte encoding =
        kind.isView()
            ? writeStrings(column, vector.values(), validity, count, out)
            : writeNumbers(kind, vector, validity, count, out);
    OffHeap.putByte(out.address() + starts[column], encoding);
  }

  private byte writeNumbers(Kind kind, Vector vector, long validity, int count, Buffer out) {
    int width = vector.width();
    load(vector.values(), width, validity, count);
    long run = writeRun(count, Math.min(width, 8), out);
    if (width == 16 && !fitsLong(vector.values(), validity, count)) {
      load(vector.values() + 8, width, validity, count);
      writeRun(count, 8, out);
      decodedBytes += BlockLayout.decodedBytes(16L * count);
      return BlockLayout.WIDE_INTEGERS;
    }
    int decodedWidth = kind == Kind.FLOAT64 ? 8 : IntegerPacking.valueWidth(run);
    if (IntegerPacking.inPlace(run, decodedWidth) == 0) {
      decodedBytes += BlockLayout.decodedBytes((long) decodedWidth * count);
    }
    return BlockLayout.INTEGERS;
  }

  private long writeRun(int count, int width, Buffer out) {
    long run = room(out, IntegerPacking.mostBytes(count, width));
    position += (int) (IntegerPacking.pack(words, count, run) - run);
    return run;
  }

  private void load(long values, int width, long validity, int count) {
    long[] to = words;
    if (width == 8) {
      for (int i = 0; i < count; i++) {
        to[i] = OffHeap.getLong(values + 8L * i);
      }
    } else {
      int spare = 64 - 8 * Math.min(width, 8);
      long next = values;
      for (int i = 0; i < count; i++, next += width) {
        to[i] = OffHeap.getLong(next) << spare >> spare;
      }
    }
    if (validity != 0) {
      repeatOverNulls(validity, count);
    }
  }

  /** Gives each NULL a neighbour's value, so that what lay under it cannot widen the range. */
  private void repeatOverNulls(long validity, int count) {
    int first = 0;
    while (first < count && !Validity.isValid(validity, first)) {
      first++;
    }
    long last = first < count ? words[first] : 0;
    for (int i = 0; i < count; i++) {
      last = Validity.isValid(validity, i) ? words[i] : last;
      words[i] = last;
    }
  }

  private static boolean fitsLong(long values, long validity, int count) {
    for (int i = 0; i < count; i++) {
      if (OffHeap.getLong(values + 16L * i + 8) != OffHeap.getLong(values + 16L * i) >> 63
          && (validity == 0 || Validity.isValid(validity, i))) {
        return false;
      }
    }
    return true;
  }

  private byte writeStrings(int column, long views, long validity, int count, Buffer out) {
    boolean constant = validity == 0 && allEqual(views, count);
    int written = constant ? 1 : count;
    long total = 0;
    for (int i = 0; i < written; i++) {
      boolean valid = validity == 0 || Validity.isValid(validity, i);
      words[i] = valid ? Views.length(views + 16L * i) : 0;
      total += words[i];
    }
    writeRun(written, Integer.BYTES, out);
    int headerBytes = 8 + (int) ByteCompression.headerBytes(total);
    long sizes = room(out, headerBytes + total);
    concatenate(views, written, sizes + headerBytes);
    int stored = compression.compress(column, sizes + 8, (int) total);
    OffHeap.putInt(sizes, (int) total);
    OffHeap.putInt(sizes + 4, stored);
    position += headerBytes + stored;
    decodedBytes += BlockLayout.decodedBytes(16L * count);
    if (stored < total) {
      decodedBytes += BlockLayout.decodedBytes(total);
    }
    return constant ? BlockLayout.ONE_STRING : BlockLayout.STRINGS;
  }

  private static boolean allEqual(long views, int count) {
    for (int i = 1; i < count; i++) {
      if (!Views.equal(views, views + 16L * i)) {
        return false;
      }
    }
    return true;
  }

  private void concatenate(long views, int count, long to) {
    long next = to;
    for (int i = 0; i < count; i++) {
      long view = views + 16L * i;
      long length = words[i];
      if (length <= Views.MAX_INLINE) {
        OffHeap.putInt(next, OffHeap.getInt(view + 4));
        OffHeap.putLong(next + 4, OffHeap.getLong(view + 8));
      } else {
        OffHeap.copy(OffHeap.getLong(view + 8), next, length);
      }
      next += length;
    }
  }

  /** Compares the encoded bytes, which are equal for equal values of any width. */
  private boolean replaceDuplicate(int column, long output) {
    long start = output + starts[column];
    for (int earlier = Math.max(0, column - LOOK_BACK); earlier < column; earlier++) {
      if (lengths[earlier] == lengths[column]
          && types.get(earlier).equals(types.get(column))
          && Views.equalBytes(output + starts[earlier], start, lengths[column])) {
        OffHeap.putByte(start, BlockLayout.DUPLICATE);
        OffHeap.putByte(start + 1, (byte) 0);
        OffHeap.putInt(start + BlockLayout.COLUMN_HEADER, earlier);
        lengths[column] = BlockLayout.COLUMN_HEADER + Integer.BYTES;
        position = starts[column] + lengths[column];
        return true;
      }
    }
    return false;
  }

  @Override
  public void close() {
    compression.close();
  }
}
