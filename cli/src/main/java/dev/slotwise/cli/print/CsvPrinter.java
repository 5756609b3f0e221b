package dev.slotwise.cli.print;

import static java.util.Objects.requireNonNull;

import dev.slotwise.Column;
import dev.slotwise.Row;
import dev.slotwise.SqlType;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** A header line and then one line for each row. NULL is nothing, and an empty string is quoted. */
final class CsvPrinter implements Printer {
  private final List<Column> columns;
  private final SqlType[] types;
  private final Output out;
  private boolean started;

  CsvPrinter(List<Column> columns, Output out) {
    this.columns = columns;
    this.types = columns.stream().map(Column::type).toArray(SqlType[]::new);
    this.out = out;
  }

  @Override
  public void row(Row row) throws IOException {
    start();
    for (int i = 0; i < types.length; i++) {
      if (!row.isNull(i)) {
        value(row, i);
      }
      endField(i);
    }
  }

  @Override
  public void finish() throws IOException {
    start();
  }

  private void start() throws IOException {
    for (int i = 0; !started && i < types.length; i++) {
      field(columns.get(i).name().getBytes(StandardCharsets.UTF_8));
      endField(i);
    }
    started = true;
  }

  private void value(Row row, int column) throws IOException {
    if (types[column] == SqlType.INT64) {
      out.integer(row.getLong(column));
    } else if (types[column] == SqlType.STRING || types[column] == SqlType.JSON) {
      field(requireNonNull(row.getBytes(column)));
    } else {
      field(requireNonNull(row.getString(column)).getBytes(StandardCharsets.UTF_8));
    }
  }

  private void endField(int column) throws IOException {
    out.put(column == types.length - 1 ? '\n' : ',');
  }

  private void field(byte[] text) throws IOException {
    if (!needsQuotes(text)) {
      out.bytes(text);
      return;
    }
    out.put('"');
    for (byte value : text) {
      if (value == '"') {
        out.put('"');
      }
      out.put(value);
    }
    out.put('"');
  }

  private static boolean needsQuotes(byte[] text) {
    for (byte value : text) {
      if (value == ',' || value == '"' || value == '\n' || value == '\r') {
        return true;
      }
    }
    return text.length == 0;
  }
}
