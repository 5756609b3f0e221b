package dev.slotwise.exec.format.parquet.write;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.type.Kind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageEncodingStats;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Statistics;

/**
 * Turns one leaf's values into the pages of one row group after another. Values are coded until the
 * dictionary is full. The open page is then rewritten as PLAIN, so a chunk is seldom both.
 */
final class ChunkEncoder implements AutoCloseable {
  /** After a dictionary has failed, this many chunks do not try one. */
  private static final int PLAIN_CHUNKS = 7;

  /** How many times the usual size a coded page may have when it is rewritten. */
  private static final int EXPANSION = 4;

  private final Leaf leaf;
  private final Scratch scratch;
  private final PageStore store;
  private final ValueEncoder encoder;
  private final List<PageStore.Stored> pages = new ArrayList<>();

  /** The open page's levels, as shorts. A flat column has none until the page has a NULL. */
  private final Pile definitions;

  private final Pile repetitions;

  /** The open page's codes, as shorts, or else its PLAIN values. */
  private Pile values;

  private int pageSlots;
  private boolean coding;
  private int plainChunksLeft;
  private int codedPages;
  private int plainPages;
  private long slots;
  private long present;

  ChunkEncoder(Leaf leaf, Scratch scratch, PageStore store) {
    this.leaf = leaf;
    this.scratch = scratch;
    this.store = store;
    this.encoder =
        leaf.type().kind().isView()
            ? new BinaryEncoder(leaf.type(), scratch)
            : new NumberEncoder(leaf.type(), scratch);
    this.definitions = new Pile(scratch.account);
    this.repetitions = new Pile(scratch.account);
    this.values = new Pile(scratch.account);
    reset();
  }

  Leaf leaf() {
    return leaf;
  }

  /** Adds rows of a column that is not nested. */
  void addRows(Vector vector, int[] positions, int count) {
    int[] valid = positions;
    int validCount = count;
    if (vector.mayHaveNulls()) {
      valid = scratch.present;
      validCount = 0;
      for (int i = 0; i < count; i++) {
        valid[validCount] = positions[i];
        validCount += vector.isNull(positions[i]) ? 0 : 1;
      }
    }
    if (validCount < count || definitions.size() > 0) {
      addDefinitions(vector, positions, count);
    }
    pageSlots += count;
    addValues(vector, valid, validCount);
  }

  private void addDefinitions(Vector vector, int[] positions, int count) {
    if (leaf.maxDefinition() == 0) {
      throw nullInRequired();
    }
    int implied = definitions.size() == 0 ? pageSlots : 0;
    long to = definitions.add(2L * (implied + count));
    for (int i = 0; i < implied; i++, to += 2) {
      OffHeap.putShort(to, (short) 1);
    }
    for (int i = 0; i < count; i++) {
      OffHeap.putShort(to + 2L * i, (short) (vector.isNull(positions[i]) ? 0 : 1));
    }
  }

  QueryException nullInRequired() {
    return new QueryException(
        SqlState.NOT_NULL_VIOLATION, "Column '" + leaf.path().get(0) + "' cannot hold NULL");
  }

  /** Adds the levels of a value inside an ARRAY or STRUCT, or of the place of one. */
  void addLevels(int repetition, int definition) {
    if (leaf.maxRepetition() > 0) {
      OffHeap.putShort(repetitions.add(2), (short) repetition);
    }
    OffHeap.putShort(definitions.add(2), (short) definition);
    pageSlots++;
  }

  /** Adds up to a batch of values, none of them NULL, that have their levels. */
  void addValues(Vector vector, int[] positions, int count) {
    if (count == 0) {
      return;
    }
    present += count;
    Vector stored = leaf.type().kind() == Kind.INTERVAL ? spell(vector, positions, count) : vector;
    if (coding) {
      if (encoder.code(stored, positions, count, values.room(2L * count))) {
        values.add(2L * count);
        return;
      }
      stopCoding();
      plainChunksLeft = codedPages == 0 ? PLAIN_CHUNKS : 0;
    }
    encoder.plain(stored, positions, count, values);
  }

  private Vector spell(Vector intervals, int[] positions, int count) {
    scratch.texts.reset();
    long views = scratch.texts.allocate((positions[count - 1] + 1L) * Views.WIDTH);
    for (int i = 0; i < count; i++) {
      Interval interval = Interval.prepare(intervals.address(positions[i]));
      String seconds =
          BigDecimal.valueOf(interval.micros(), 6).stripTrailingZeros().toPlainString();
      String text = "P" + interval.months() + "M" + interval.days() + "DT" + seconds + "S";
      Views.copy(Views.of(text, scratch.texts), views + (long) positions[i] * Views.WIDTH);
    }
    return Vector.flat(leaf.type(), Views.WIDTH, views, 0);
  }

  private void stopCoding() {
    coding = false;
    try (Pile codes = values) {
      values = new Pile(scratch.account);
      for (long from = 0; from < codes.size(); from += 2L * Batch.CAPACITY) {
        int count = (int) Math.min(Batch.CAPACITY, (codes.size() - from) / 2);
        for (int i = 0; i < count; i++) {
          scratch.codes[i] = OffHeap.getShort(codes.address() + from + 2L * i) & 0xFFFF;
        }
        encoder.plain(encoder.entries(), scratch.codes, count, values);
      }
    }
  }

  boolean isPageFull() {
    long limit = scratch.pageBytes;
    return 2L * pageSlots >= limit
        || (coding
            ? values.size() / 2 * encoder.longestEntry() >= EXPANSION * limit
            : values.size() >= limit);
  }

  /** Compresses the open page. Pages end only between rows. */
  void endPage() {
    Pile body = startBody();
    if (leaf.maxRepetition() > 0) {
      encodeLevels(repetitions, leaf.maxRepetition(), body);
    }
    if (leaf.maxDefinition() > 0) {
      encodeLevels(definitions, leaf.maxDefinition(), body);
    }
    boolean coded = coding && encoder.entryCount() > 0;
    if (coded) {
      int width = HybridEncoder.widthOf(encoder.entryCount() - 1);
      OffHeap.putByte(body.add(1), (byte) width);
      HybridEncoder.encode(values, width, body);
    } else if (leaf.type().kind() == Kind.BOOL) {
      HybridEncoder.encodeBits(values, body);
    } else {
      OffHeap.copy(values.address(), body.add(values.size()), values.size());
    }
    Encoding encoding = coded ? Encoding.RLE_DICTIONARY : Encoding.PLAIN;
    DataPageHeader header = new DataPageHeader(pageSlots, encoding, Encoding.RLE, Encoding.RLE);
    pages.add(
        store.add(new PageHeader(PageType.DATA_PAGE, 0, 0).setData_page_header(header), body));
    codedPages += coded ? 1 : 0;
    plainPages += coded ? 0 : 1;
    slots += pageSlots;
    pageSlots = 0;
    for (Pile pile : List.of(definitions, repetitions, values)) {
      pile.clear(2L * scratch.pageBytes);
    }
  }

  private Pile startBody() {
    scratch.body.clear(2L * EXPANSION * scratch.pageBytes);
    return scratch.body;
  }

  private void encodeLevels(Pile levels, int largest, Pile body) {
    long start = body.size();
    body.add(4);
    if (levels.size() == 0) {
      HybridEncoder.encodeRepeated(largest, pageSlots, 1, body);
    } else {
      HybridEncoder.encode(levels, HybridEncoder.widthOf(largest), body);
    }
    OffHeap.putInt(body.address() + start, (int) (body.size() - start - 4));
  }

  /** Ends the chunk. Its offsets count from its own start. */
  ColumnMetaData finish() {
    int distinct = coding ? encoder.entryCount() : 0;
    if (coding && codedPages == 0 && 2L * distinct > present) {
      stopCoding();
    }
    if (pageSlots > 0) {
      endPage();
    }
    List<PageEncodingStats> kinds = new ArrayList<>();
    long dataOffset = 0;
    if (codedPages > 0) {
      pages.add(0, dictionaryPage());
      dataOffset = pages.get(0).length();
      kinds.add(new PageEncodingStats(PageType.DICTIONARY_PAGE, Encoding.PLAIN, 1));
      kinds.add(new PageEncodingStats(PageType.DATA_PAGE, Encoding.RLE_DICTIONARY, codedPages));
    }
    if (plainPages > 0) {
      kinds.add(new PageEncodingStats(PageType.DATA_PAGE, Encoding.PLAIN, plainPages));
    }
    Statistics statistics = new Statistics().setNull_count(slots - present);
    encoder.describeBounds(statistics);
    if (distinct > 0) {
      statistics.setDistinct_count(distinct);
    }
    ColumnMetaData meta =
        new ColumnMetaData(
            leaf.physical(),
            codedPages > 0
                ? List.of(Encoding.PLAIN, Encoding.RLE, Encoding.RLE_DICTIONARY)
                : List.of(Encoding.PLAIN, Encoding.RLE),
            leaf.path(),
            store.codec.stored,
            slots,
            pages.stream().mapToLong(PageStore.Stored::uncompressedLength).sum(),
            pages.stream().mapToLong(PageStore.Stored::length).sum(),
            dataOffset);
    return meta.setStatistics(statistics).setEncoding_stats(kinds);
  }

  private PageStore.Stored dictionaryPage() {
    Pile body = startBody();
    Vector entries = encoder.entries();
    int size = encoder.entryCount();
    for (int from = 0; from < size; from += Batch.CAPACITY) {
      encoder.plain(entries.slice(from), Scratch.ALL, Math.min(Batch.CAPACITY, size - from), body);
    }
    DictionaryPageHeader header = new DictionaryPageHeader(size, Encoding.PLAIN);
    return store.add(
        new PageHeader(PageType.DICTIONARY_PAGE, 0, 0).setDictionary_page_header(header), body);
  }

  /** The finished chunk's pages, in the file's order. */
  List<PageStore.Stored> pages() {
    return pages;
  }

  /** Starts the next chunk. */
  void reset() {
    encoder.reset();
    pages.clear();
    coding = leaf.type().kind() != Kind.BOOL && plainChunksLeft == 0;
    plainChunksLeft = Math.max(0, plainChunksLeft - 1);
    codedPages = 0;
    plainPages = 0;
    slots = 0;
    present = 0;
  }

  @Override
  public void close() {
    encoder.close();
    definitions.close();
    repetitions.close();
    values.close();
  }
}
