package dev.slotwise.exec.format.text;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.table.ScanReader;
import org.jspecify.annotations.Nullable;

/** Reads the pieces that a supply brings. */
final class TextReader implements ScanReader {
  private final TextWindow window;
  private final RecordReader records;
  private final Supply supply;

  TextReader(TextWindow window, RecordReader records, Supply supply) {
    this.window = window;
    this.records = records;
    this.supply = supply;
  }

  @Override
  public void open(int piece) {
    supply.open(piece);
  }

  @Override
  public int advance() {
    int stop = supply.next(window);
    return switch (stop) {
      case Supply.END -> -1;
      case Supply.LATER -> 0;
      default -> records.split(stop);
    };
  }

  @Override
  public Vector column(int index, int @Nullable [] selection, int count) {
    return records.column(index, selection, count);
  }

  @Override
  public void close() {
    records.close();
    window.close();
  }
}
