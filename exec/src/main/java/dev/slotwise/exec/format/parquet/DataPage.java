package dev.slotwise.exec.format.parquet;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.format.DataPageHeader;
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

  private @Nullable HybridDecoder repetitions;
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
    openLevels(column, page, in);
    unopened = windowed ? null : in;
    codes = null;
    values = windowed ? window.values(column, decoded) : null;
  }

  private void openLevels(ParquetColumn column, Page page, Bytes in) {
    int mostRepeated = column.maxRepetition();
    int mostDefined = column.maxDefinition();
    repetitions = null;
    levels = null;
    if (page.isVersion2()) {
      DataPageHeaderV2 header = page.header().getData_page_header_v2();
      Bytes repeated = in.split(header.getRepetition_levels_byte_length());
      Bytes defined = in.split(header.getDefinition_levels_byte_length());
      if (mostRepeated > 0) {
        repetitions = new HybridDecoder(repeated, bits(mostRepeated));
      }
      if (mostDefined > 0 && (defined.remaining() > 0 || header.getNum_nulls() != 0)) {
        levels = new HybridDecoder(defined, bits(mostDefined));
      }
    } else if (mostDefined > 0) {
      DataPageHeader header = page.header().getData_page_header();
      if (mostRepeated > 0) {
        repetitions =
            version1Levels(header.getRepetition_level_encoding(), bits(mostRepeated), page, in);
      }
      levels = version1Levels(header.getDefinition_level_encoding(), bits(mostDefined), page, in);
    }
    if (levels != null && mostDefined == 1 && levels.skipIfOnes(page.rows())) {
      levels = null;
    }
  }

  private static int bits(int largest) {
    return 32 - Integer.numberOfLeadingZeros(largest);
  }

  private static HybridDecoder version1Levels(Encoding encoding, int width, Page page, Bytes in) {
    if (encoding == Encoding.RLE) {
      return new HybridDecoder(in.splitPrefixed(), width);
    } else if (encoding != Encoding.BIT_PACKED) {
      throw FileFault.damaged("levels are encoded as " + encoding);
    }
    return HybridDecoder.ofHighBitsFirst(in.split(((long) page.rows() * width + 7) >>> 3), width);
  }

  /**
   * Decodes the next levels of a leaf inside a list or struct, each pair as the repetition above
   * the eight bits of the definition. Returns how many of them have a value.
   */
  int readLevels(ParquetColumn column, int count, char[] pairs, int[] scratch) {
    int most = column.maxDefinition();
    int present = count;
    if (levels == null) {
      Arrays.fill(pairs, 0, count, (char) most);
    } else {
      levels.read(scratch, count);
      for (int i = 0; i < count; i++) {
        pairs[i] = (char) scratch[i];
        present -= scratch[i] < most ? 1 : 0;
      }
    }
    if (repetitions != null) {
      repetitions.read(scratch, count);
      for (int i = 0; i < count; i++) {
        pairs[i] |= (char) (scratch[i] << 8);
      }
    }
    return present;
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
      throw FileFault.damaged("a page has codes but no dictionary");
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
    throw FileFault.unsupported(physical + " encoded as " + encoding);
  }

  void skip(ParquetColumn column, int rows) {
    skipValues(column, levels == null ? rows : levels.readBits(0, rows));
  }

  void skipValues(ParquetColumn column, int count) {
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

  Vector readValues(ParquetColumn column, int count, int @Nullable [] selection, int selected) {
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
