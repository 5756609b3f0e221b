package dev.slotwise.cli.print;

import static java.util.Objects.requireNonNull;

import dev.slotwise.Column;
import dev.slotwise.Row;
import dev.slotwise.SqlType;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** An array of objects, one to a line. After a failure it stays open, so that it cannot parse. */
final class JsonPrinter implements Printer {
  private final SqlType[] types;
  private final List<byte[]> keys = new ArrayList<>();
  private final Output out;
  private boolean started;

  JsonPrinter(List<Column> columns, Output out) {
    this.types = columns.stream().map(Column::type).toArray(SqlType[]::new);
    this.out = out;
    // A parser would keep only one of two equal keys.
    Set<String> taken =
        columns.stream().map(Column::name).collect(Collectors.toCollection(HashSet::new));
    Set<String> seen = new HashSet<>();
    for (Column column : columns) {
      String key = column.name();
      boolean free = seen.add(key);
      for (int suffix = 1; !free; suffix++) {
        key = column.name() + "_" + suffix;
        free = taken.add(key);
      }
      keys.add(key.getBytes(StandardCharsets.UTF_8));
    }
  }

  @Override
  public void row(Row row) throws IOException {
    out.put(started ? ',' : '[');
    out.put('\n');
    started = true;
    for (int i = 0; i < types.length; i++) {
      out.put(i == 0 ? '{' : ',');
      string(keys.get(i));
      out.put(':');
      value(row, i);
    }
    out.put('}');
  }

  @Override
  public void finish() throws IOException {
    out.text(started ? "\n]\n" : "[]\n");
  }

  private void value(Row row, int column) throws IOException {
    SqlType type = types[column];
    if (row.isNull(column)) {
      out.text("null");
    } else if (type == SqlType.INT64) {
      out.integer(row.getLong(column));
    } else if (type == SqlType.STRING) {
      string(requireNonNull(row.getBytes(column)));
    } else if (type == SqlType.BOOL
        || type == SqlType.JSON
        || type == SqlType.ARRAY
        || type == SqlType.STRUCT
        || type == SqlType.DECIMAL
        || (type == SqlType.FLOAT64 && Double.isFinite(row.getDouble(column)))) {
      out.text(requireNonNull(row.getString(column)));
    } else {
      string(requireNonNull(row.getString(column)).getBytes(StandardCharsets.UTF_8));
    }
  }

  private void string(byte[] text) throws IOException {
    out.put('"');
    for (byte value : text) {
      if (value == '"' || value == '\\') {
        out.put('\\');
        out.put(value);
      } else if (value == '\n') {
        out.text("\\n");
      } else if (value >= 0 && value < ' ') {
        out.text("\\u00" + HexFormat.of().toHexDigits(value));
      } else {
        out.put(value);
      }
    }
    out.put('"');
  }
}
