package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits a batch of rows at a time, and parses only the values that are asked for. */
final class CsvReader implements ScanReader {
  static final String NOT_UTF8 =
      "the text is not valid UTF-8. The file may be in another encoding, such as Windows-1252;"
          + " save it as UTF-8";

  private static final int SHOWN_BYTES = 40;

  private final Layout layout;
  private final Pieces pieces;
  private final List<Integer> columns;
  private final int width;
  private final Records records;
  private final Cells cells;
  private final Buffer[] buffers;
  private int piece;
  private boolean started;
  private int rows;

  CsvReader(Layout layout, Pieces pieces, List<Integer> columns, MemoryAccount account) {
    this.layout = layout;
    this.pieces = pieces;
    this.columns = columns;
    this.width = layout.fields().size();
    this.records = new Records(account);
    this.cells = new Cells(records, layout.nullString());
    this.buffers = new Buffer[columns.size()];
    Arrays.setAll(buffers, i -> new Buffer(account));
  }

  static int batchRows(int width) {
    return Math.min(Batch.CAPACITY, Records.MOST_FIELDS / width);
  }

  /** The values of one column of a batch, and then their validity. */
  static long columnBytes(Type type, int rows) {
    return (long) rows * type.maxWidth() + Validity.bytes(rows);
  }

  @Override
  public void open(int index) {
    piece = index;
    started = false;
  }

  @Override
  public int advance() {
    if (!started) {
      started = pieces.seek(piece, records, layout.delimiter());
      if (!started) {
        return 0;
      }
    }
    long end = pieces.end(piece);
    if (records.offset() >= end) {
      pieces.finished(piece, records.offset());
      return -1;
    }
    records.release();
    rows = 0;
    for (int left = batchRows(width); left > 0 && records.offset() < end; left--) {
      int fields = width == 1 ? records.next() : records.nextOfSeveral();
      if (fields == width) {
        rows++;
      } else if (fields < 0) {
        break;
      } else if (fields > 0) {
        throw records.wrongWidth(fields, width, "");
      } else if (width == 1) {
        records.holdEmptyField();
        rows++;
      }
    }
    return rows;
  }

  @Override
  public Vector column(int index, int @Nullable [] selection, int count) {
    int column = columns.get(index);
    Type type = layout.fields().get(column).type();
    boolean text = type.kind().isView();
    boolean guessed = layout.guessed().contains(column);
    int valueWidth = type.maxWidth();
    long values = buffers[index].reserve(columnBytes(type, rows));
    long validity = 0;
    for (int i = 0, wanted = selection == null ? rows : count; i < wanted; i++) {
      int row = selection == null ? i : selection[i];
      int field = row * width + column;
      if (cells.isNull(field, text)) {
        if (validity == 0) {
          validity = values + (long) rows * valueWidth;
          Validity.setAllValid(validity, rows);
        }
        Validity.setNull(validity, row);
      } else if (cells.parse(field, type, guessed)) {
        cells.store(field, type, values + (long) row * valueWidth);
      } else {
        throw badValue(field, column, guessed);
      }
    }
    return Vector.flat(type, valueWidth, values, validity);
  }

  private QueryException badValue(int field, int column, boolean guessed) {
    Field target = layout.fields().get(column);
    String place = (column + 1) + " (" + target.name() + ")";
    if (!cells.parse(field, Type.STRING, false)) {
      return records.error(SqlState.BAD_FILE, field, place, NOT_UTF8);
    }
    String value =
        records.text(field, SHOWN_BYTES) + (records.length(field) > SHOWN_BYTES ? "..." : "");
    Type fitting = cells.parse(field, Type.FLOAT64, true) ? Type.FLOAT64 : Type.STRING;
    String reason =
        guessed
            ? ("'%s' does not fit %s, the type detected from the first rows. Set types => '%s %s',"
                    + " or sample_size => -1 to detect types from every row")
                .formatted(value, target.type(), target.name(), fitting)
            : "'%s' is not a valid %s. If it stands for NULL, set nullstr"
                .formatted(value, target.type());
    return records.error(SqlState.BAD_CAST, field, place, reason);
  }

  @Override
  public void close() {
    Arrays.stream(buffers).forEach(Buffer::close);
    records.close();
  }
}
