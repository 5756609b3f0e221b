package dev.slotwise.exec.format.parquet;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import java.util.List;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.jspecify.annotations.Nullable;

/** A cursor over the rows of one data page at a time, which reuses its buffers for the next. */
final class DataPage implements AutoCloseable {
  private final ChunkDictionary dictionary;
  private final Buffer body;
  private final Buffer decoded;
  private final Buffer scratch;
  private final Buffer validity;
  private final Buffer spread;
  private final Arena strings;
  private final Converter converter;
  private final PageWindow window;

  private @Nullable HybridDecoder levels;
  private @Nullable HybridDecoder codes;
  private @Nullable ValueDecoder values;

  /** What follows the levels, until a value is wanted: a page of NULLs may have nothing there. */
  private @Nullable Bytes unopened;

  private Encoding encoding = Encoding.PLAIN;

  DataPage(MemoryAccount account, ChunkDictionary dictionary) {
    this.dictionary = dictionary;
    this.body = new Buffer(account);
    this.decoded = new Buffer(account);
    this.scratch = new Buffer(account);
    this.validity = new Buffer(account);
    this.spread = new Buffer(account);
    this.strings = new Arena(account);
    this.converter = new Converter(account);
    this.window = new PageWindow(account);
  }

  void load(PageLoader loader, OpenFile file, ParquetColumn column, Chunk chunk, Page page) {
    boolean windowed = window.suits(column, page.codec(chunk), page);
    Bytes in;
    if (windowed) {
      in = window.open(file, column, page.codec(chunk), page, body);
    } else {
      loader.load(file, chunk, page, body);
      in = new Bytes(body.address(), body.address() + page.size());
    }
    encoding = page.encoding();
    boolean optional = column.field().nullable();
    if (page.isVersion2()) {
      DataPageHeaderV2 header = page.header().getData_page_header_v2();
      in.take(header.getRepetition_levels_byte_length());
      Bytes definitions = in.split(header.getDefinition_levels_byte_length());
      boolean omitted = definitions.remaining() == 0 && header.getNum_nulls() == 0;
      levels = optional && !omitted ? new HybridDecoder(definitions, 1) : null;

    } else {
      levels = optional ? version1Levels(page, in) : null;
    }
    if (levels != null && levels.skipIfOnes(page.rows())) {
      levels = null;
    }
    unopened = windowed ? null : in;
    codes = null;
    values = windowed ? window.values(column, decoded) : null;
  }

  private static HybridDecoder version1Levels(Page page, Bytes in) {
    Encoding encoding = page.header().getData_page_header().getDefinition_level_encoding();
    if (encoding == Encoding.RLE) {
      return new HybridDecoder(in.splitPrefixed(), 1);
    } else if (encoding != Encoding.BIT_PACKED) {
      throw ParquetFault.damaged("levels are encoded as " + encoding);
    }
    // This old encoding alone puts the most significant bit first.
    Bytes bits = in.split((page.rows() + 7L) >>> 3);
    for (long at = bits.position(); at < bits.end(); at++) {
      OffHeap.putByte(at, (byte) (Integer.reverse(OffHeap.getByte(at)) >>> 24));
    }
    return HybridDecoder.ofBits(bits);
  }

  boolean isCoded() {
    return Chunk.isCoded(encoding);
  }

  private void openValues(ParquetColumn column) {
    Bytes in = unopened;
    if (in == null) {
      return;
    } else if (!isCoded()) {
      values = decoder(column, in);
    } else if (dictionary.isLoaded()) {
      codes = new HybridDecoder(in, in.unsignedByte());
    } else {
      throw ParquetFault.damaged("a page has codes but no dictionary");
    }
    unopened = null;
  }

  static ValueDecoder plain(ParquetColumn column, Bytes in, Buffer out) {
    return switch (column.physical()) {
      case BOOLEAN -> new FixedDecoders.Booleans(HybridDecoder.ofBits(in), out);
      case BYTE_ARRAY -> new ByteArrayDecoders.Plain(in, column.isText(), out);
      default -> new FixedDecoders.Plain(in, column.width());
    };
  }

  private ValueDecoder decoder(ParquetColumn column, Bytes in) {
    Physical physical = column.physical();
    boolean variable = physical == Physical.BYTE_ARRAY;
    if (encoding == Encoding.PLAIN) {
      return plain(column, in, decoded);
    } else if (physical == Physical.BOOLEAN) {
      if (encoding == Encoding.RLE) {
        return new FixedDecoders.Booleans(new HybridDecoder(in.splitPrefixed(), 1), decoded);
      }
    } else if (encoding == Encoding.DELTA_BINARY_PACKED) {
      if (physical == Physical.INT32 || physical == Physical.INT64) {
        return new FixedDecoders.Deltas(new DeltaDecoder(in), column.width(), decoded);
      }
    } else if (encoding == Encoding.DELTA_BYTE_ARRAY) {
      if (variable || physical == Physical.FIXED_LEN_BYTE_ARRAY) {
        return new ByteArrayDecoders.Prefixes(in, column, decoded, scratch, strings);
      }
    } else if (encoding == Encoding.DELTA_LENGTH_BYTE_ARRAY && variable) {
      return new ByteArrayDecoders.Lengths(DeltaDecoder.split(in), in, column.isText(), decoded);
    } else if (encoding == Encoding.BYTE_STREAM_SPLIT && !variable) {
      return new FixedDecoders.Split(in, column.width(), decoded);
    }
    throw ParquetFault.unsupported(physical + " encoded as " + encoding);
  }

  void skip(ParquetColumn column, int rows) {
    int count = levels == null ? rows : levels.readBits(0, rows);
    if (count > 0) {
      openValues(column);
      if (codes != null) {
        codes.skip(count);
      } else {
        requireNonNull(values).skip(count);
      }
    }
  }

  /** Decodes the next rows, of which only those in the selection, if any, need values. */
  Vector read(ParquetColumn column, int rows, int @Nullable [] selection, int selected) {
    int count = rows;
    if (levels != null && !levels.skipIfOnes(rows)) {
      count = levels.readBits(validity.reserve(Validity.bytes(rows)), rows);
    }
    if (count == rows) {
      // Where most rows are wanted, the dense loops win.
      return readValues(column, rows, 2 * selected > rows ? null : selection, selected);
    } else if (count == 0) {
      int width = column.type().maxWidth();
      OffHeap.fill(spread.reserve((long) rows * width), (long) rows * width, (byte) 0);
      return Vector.flat(column.type(), width, spread.address(), validity.address());
    }
    Vector dense = readValues(column, count, null, count);
    int width = dense.width();
    long to = spread.reserve((long) rows * width);
    spread(dense.values(), width, validity.address(), rows, to);
    return dense.form() == Vector.Form.DICTIONARY
        ? Vector.coded(dense.dictionary(), width, to, validity.address())
        : Vector.flat(column.type(), width, to, validity.address());
  }

  private Vector readValues(
      ParquetColumn column, int count, int @Nullable [] selection, int selected) {
    openValues(column);
    if (codes != null) {
      return dictionary.read(codes, count, selection, selected, decoded);
    }
    // A conversion looks at every value.
    int[] wanted = column.conversion() == Conversion.NONE ? selection : null;
    return converter.convert(column, requireNonNull(values).read(count, wanted, selected), count);
  }

  /** Gives each row the next value, and moves on only if the row is valid, so nothing branches. */
  private static void spread(long values, int width, long bitmap, int rows, long to) {
    long from = values;
    for (int base = 0; base < rows; base += 64) {
      long valid = OffHeap.getLong(bitmap + (base >>> 3));
      for (int i = base, end = Math.min(rows, base + 64); i < end; i++, valid >>>= 1) {
        OffHeap.putLong(to + (long) i * width, OffHeap.getLong(from));
        if (width == 16) {
          OffHeap.putLong(to + 16L * i + 8, OffHeap.getLong(from + 8));
        }
        from += -(valid & 1) & width;
      }
    }
  }

  @Override
  public void close() {
    List.of(body, decoded, scratch, validity, spread).forEach(Buffer::close);
    strings.close();
    converter.close();
    window.close();
  }
}
