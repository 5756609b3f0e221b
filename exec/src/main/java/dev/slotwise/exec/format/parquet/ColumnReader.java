package dev.slotwise.exec.format.parquet;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.jit.OutOfLine;
import dev.slotwise.exec.memory.MemoryAccount;
import org.jspecify.annotations.Nullable;

/**
 * Reads rows of a column chunk, in ascending order. Nothing is done for rows that are not asked for
 * until a later one is, and a page with no wanted row costs only its header.
 */
final class ColumnReader implements AutoCloseable {
  private record Source(OpenFile file, ParquetColumn column, Chunk chunk) {}

  private final PageLoader loader;
  private final ChunkDictionary dictionary;
  private final DataPage data;
  private final Stitcher stitcher;

  private @Nullable Source source;
  private @Nullable Page dictionaryPage;
  private @Nullable Page page;
  private long nextHeader;
  private boolean loaded;

  /** The row that the page's decoders are at, and the one after the page's last. */
  private long cursor;

  private long pageEnd;
  private int valuesLeft;

  ColumnReader(MemoryAccount account, PageLoader loader, int[] codes) {
    this.loader = loader;
    this.dictionary = new ChunkDictionary(account, codes);
    this.data = new DataPage(account, dictionary);
    this.stitcher = new Stitcher(account);
  }

  void open(OpenFile file, ParquetColumn column, Chunk chunk) {
    source = new Source(file, column, chunk);
    dictionary.forget();
    dictionaryPage = null;
    nextHeader = chunk.start();
    cursor = 0;
    pageEnd = 0;
  }

  Vector read(long row, int rows, int @Nullable [] selection, int selected) {
    Source from = requireNonNull(source);
    findPage(from, row);
    if (row + rows <= pageEnd && (selection == null || selected > 0)) {
      return readInPage(from, row, rows, selection, selected);
    }
    stitcher.start(from.column().type(), rows);
    int next = 0;
    for (int done = 0; done < rows; ) {
      findPage(from, row + done);
      int step = (int) Math.min(rows - done, pageEnd - row - done);
      while (selection != null && next < selected && selection[next] < done) {
        next++;
      }
      if (selection == null || (next < selected && selection[next] < done + step)) {
        stitcher.add(readInPage(from, row + done, step, null, step), done, step);
      }
      done += step;
    }
    return stitcher.finish();
  }

  private void findPage(Source from, long row) {
    while (row >= pageEnd) {
      Page next = Page.read(from.file(), nextHeader, from.chunk());
      if (next.isDictionary()) {
        if (dictionaryPage != null) {
          throw FileFault.damaged("it has two dictionaries in one row group");
        }
        dictionaryPage = next;
      }
      page = next;
      loaded = false;
      nextHeader = next.end();
      cursor = pageEnd;
      pageEnd += next.rows();
      if (pageEnd > from.chunk().rows()) {
        throw FileFault.damaged("its pages have more rows than its row group");
      }
    }
  }

  /**
   * Decodes the next levels of a leaf inside a list or struct, as {@link DataPage#readLevels} does,
   * from one page. Returns their number, which is 0 at the chunk's end. Their {@link #valuesLeft}
   * values can then be read.
   */
  int readLevels(char[] pairs, int[] scratch) {
    Source from = requireNonNull(source);
    if (cursor == from.chunk().rows()) {
      return 0;
    } else if (cursor < pageEnd) {
      data.skipValues(from.column(), valuesLeft);
    }
    findPage(from, cursor);
    loadPage(from);
    int count = (int) Math.min(pairs.length, pageEnd - cursor);
    valuesLeft = data.readLevels(from.column(), count, pairs, scratch);
    cursor += count;
    return count;
  }

  /** The values of the last levels, which must have some. */
  Vector readValues() {
    int count = valuesLeft;
    valuesLeft = 0;
    return data.readValues(requireNonNull(source).column(), count, null, count);
  }

  private void loadPage(Source from) {
    if (!loaded) {
      data.load(loader, from.file(), from.column(), from.chunk(), requireNonNull(page));
      if (data.isCoded() && !dictionary.isLoaded() && dictionaryPage != null) {
        dictionary.load(loader, from.file(), from.column(), from.chunk(), dictionaryPage);
      }
      loaded = true;
    }
  }

  private Vector readInPage(
      Source from, long row, int rows, int @Nullable [] selection, int selected) {
    loadPage(from);
    assert row >= cursor;
    data.skip(from.column(), (int) (row - cursor));
    cursor = row + rows;
    Vector vector = OutOfLine.get(() -> data.read(from.column(), rows, selection, selected));
    if (vector.mayHaveNulls() && from.chunk().nulls() == 0) {
      // Plans rely on that count, and would follow whatever lies under the NULL.
      throw FileFault.damaged("it holds NULLs where the footer says there are none");
    }
    return vector;
  }

  @Override
  public void close() {
    dictionary.close();
    data.close();
    stitcher.close();
  }
}
