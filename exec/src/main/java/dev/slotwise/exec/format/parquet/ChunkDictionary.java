package dev.slotwise.exec.format.parquet;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.Gather;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.jspecify.annotations.Nullable;

/** The dictionary of the chunk being read, and the vectors that its codes stand for. */
final class ChunkDictionary implements AutoCloseable {
  private final Buffer page;
  private final Buffer decoded;
  private final Converter converter;
  private final int[] codes;
  private @Nullable Dictionary dictionary;

  /** {@code codes} is scratch for one batch. */
  ChunkDictionary(MemoryAccount account, int[] codes) {
    this.page = new Buffer(account);
    this.decoded = new Buffer(account);
    this.converter = new Converter(account);
    this.codes = codes;
  }

  boolean isLoaded() {
    return dictionary != null;
  }

  void forget() {
    dictionary = null;
  }

  void load(PageLoader loader, OpenFile file, ParquetColumn column, Chunk chunk, Page source) {
    DictionaryPageHeader header = source.header().getDictionary_page_header();
    int size = header.getNum_values();
    if (header.getEncoding() != Encoding.PLAIN && !Chunk.isCoded(header.getEncoding())) {
      throw FileFault.unsupported("a dictionary encoded as " + header.getEncoding());
    } else if (size < 0 || size > 8L * source.size()) {
      throw FileFault.damaged("a dictionary has more entries than fit in its page");
    }
    loader.load(file, chunk, source, page);
    Bytes in = new Bytes(page.address(), page.address() + source.size());
    long values = DataPage.plain(column, in, decoded).read(size, null, size);
    Vector entries = converter.convert(column, values, size);
    dictionary = new Dictionary(narrow(entries, size), size);
  }

  /** Rewrites integers in place, in the fewest bytes that hold them all. */
  private static Vector narrow(Vector entries, int size) {
    int from = entries.width();
    if (!entries.type().kind().isInteger() || from > 8) {
      return entries;
    }
    long values = entries.values();
    long magnitudes = 0;
    for (int i = 0; i < size; i++) {
      long value = OffHeap.getInteger(values + (long) i * from, from);
      magnitudes |= value ^ value >> 63;
    }
    int to = magnitudes < 1L << 7 ? 1 : magnitudes < 1L << 15 ? 2 : magnitudes < 1L << 31 ? 4 : 8;
    for (int i = 0; to < from && i < size; i++) {
      OffHeap.putInteger(
          values + (long) i * to, to, OffHeap.getInteger(values + (long) i * from, from));
    }
    return Vector.flat(entries.type(), to, values, 0);
  }

  /** Decodes {@code count} codes: strings stay coded, and other values are looked up. */
  Vector read(HybridDecoder in, int count, int @Nullable [] selection, int selected, Buffer out) {
    Dictionary current = requireNonNull(dictionary);
    if (selection == null) {
      in.read(codes, count);
    } else {
      in.readSelected(codes, count, selection, selected);
    }
    int decodedCodes = selection == null ? count : selected;
    if (in.largest() >= current.size()) {
      requireBelow(current.size(), decodedCodes);
    }
    Vector entries = current.entries();
    if (entries.type().kind().isView()) {
      int width = current.size() <= 1 << 8 ? 1 : current.size() <= 1 << 16 ? 2 : 4;
      long to = out.reserve((long) count * width);
      if (selection == null) {
        storeCodes(to, width, count);
      } else {
        for (int i = 0; i < selected; i++) {
          OffHeap.putInteger(to + (long) selection[i] * width, width, codes[i]);
        }
      }
      return Vector.coded(current, width, to, 0);
    }
    long to = out.reserve((long) count * entries.width());
    if (selection == null) {
      Gather.dense(entries.values(), entries.width(), codes, count, to);
    } else {
      Gather.sparse(entries.values(), entries.width(), codes, selected, to, selection);
    }
    return Vector.flat(entries.type(), entries.width(), to, 0);
  }

  private void requireBelow(int size, int count) {
    int[] all = codes;
    int last = size - 1;
    int outside = 0;
    for (int i = 0; i < count; i++) {
      outside |= all[i] | (last - all[i]);
    }
    if (outside < 0) {
      throw FileFault.damaged("a code is not in the dictionary");
    }
  }

  private void storeCodes(long to, int width, int count) {
    int[] all = codes;
    if (width == 1) {
      for (int i = 0; i < count; i++) {
        OffHeap.putByte(to + i, (byte) all[i]);
      }
    } else if (width == 2) {
      for (int i = 0; i < count; i++) {
        OffHeap.putShort(to + 2L * i, (short) all[i]);
      }
    } else {
      for (int i = 0; i < count; i++) {
        OffHeap.putInt(to + 4L * i, all[i]);
      }
    }
  }

  @Override
  public void close() {
    page.close();
    decoded.close();
    converter.close();
  }
}
