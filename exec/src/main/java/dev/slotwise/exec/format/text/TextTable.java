package dev.slotwise.exec.format.text;

import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import java.util.List;

/** One file of records. It holds no file or off-heap memory between scans. */
public final class TextTable implements Table {
  public static final long PIECE_BYTES = 4 << 20;

  /** More readers than this would only wait for the one that is decompressing. */
  private static final int MOST_SHARES = 4;

  private final TextLayout layout;
  private final Warnings warnings;
  private final Pieces pieces;
  private final int shares;

  /** {@code files} is the number in the set that this one belongs to. */
  public TextTable(TextLayout layout, Warnings warnings, int files, long pieceBytes) {
    this.layout = layout;
    this.warnings = warnings;
    this.pieces = new Pieces(layout.body(), pieceBytes);
    TextFile file = layout.body().file();
    this.shares =
        file.isPlain() || file.data.size() <= pieceBytes ? 1 : Math.max(1, MOST_SHARES / files);
  }

  @Override
  public String name() {
    return layout.body().file().path().toString();
  }

  @Override
  public List<Field> fields() {
    return layout.fields();
  }

  @Override
  public TableStatistics statistics() {
    return layout.statistics();
  }

  @Override
  public List<String> warnings(List<Integer> columns) {
    return warnings.of(columns.stream().map(column -> fields().get(column).name()));
  }

  @Override
  public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
    List<Integer> wanted = List.copyOf(columns);
    wanted.forEach(layout::checkReadable);
    Feed feed = shares > 1 ? new Feed(layout) : null;
    return new Scan() {
      @Override
      public int pieceCount() {
        return feed == null ? pieces.count() : shares;
      }

      @Override
      public long pieceId(int piece) {
        return feed == null ? piece : -1;
      }

      @Override
      public long readerBytes() {
        return TextWindow.BYTES + layout.readerBytes(wanted);
      }

      @Override
      public ScanReader newReader(MemoryAccount account) {
        TextWindow window = new TextWindow(account);
        RecordReader records = layout.newReader(window, wanted, account);
        return new TextReader(window, records, feed == null ? pieces.on(layout) : feed.share());
      }

      @Override
      public void close() {
        if (feed != null) {
          feed.close();
        }
      }
    };
  }
}
