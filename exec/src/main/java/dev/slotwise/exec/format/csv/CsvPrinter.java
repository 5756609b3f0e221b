package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.format.json.JsonPrinter;
import dev.slotwise.exec.format.spelling.Words;
import dev.slotwise.exec.format.text.RowPrinter;
import dev.slotwise.exec.format.text.TextBuffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Utf8;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * Prints rows by RFC 4180, with line feeds. Text is quoted wherever a reader could take it for
 * something else: a NULL, padding, or more than one value.
 */
final class CsvPrinter implements RowPrinter {
  /** What the user has asked for. */
  record Style(byte delimiter, String nullText) {}

  private static final long QUOTES = '"' * Utf8.LOW_BITS;

  private final Style style;
  private final byte[] nullText;
  private final Type[] types;
  private final JsonPrinter[] nested;
  private final TextBuffer scratch;
  private final Cell cell = new Cell();

  /** Whether a number or a date can hold the delimiter, or look like a NULL. */
  private final boolean checksScalars;

  /** The column whose NULL is written as {@code ""} in a row that would otherwise be empty. */
  private final int anchor;

  CsvPrinter(List<Field> fields, Style style, MemoryAccount account) {
    this.style = style;
    this.nullText = style.nullText().getBytes(StandardCharsets.UTF_8);
    this.types = Field.types(fields).toArray(Type[]::new);
    this.nested = Arrays.stream(types).map(JsonPrinter::new).toArray(JsonPrinter[]::new);
    this.scratch = new TextBuffer(account);
    this.checksScalars =
        Character.isLetterOrDigit(style.delimiter()) || " .:+-".indexOf(style.delimiter()) >= 0;
    this.anchor =
        IntStream.range(0, types.length)
            .filter(i -> !types[i].kind().isView())
            .findFirst()
            .orElse(-1);
  }

  static String header(List<Field> fields, Style style) {
    StringJoiner line = new StringJoiner(String.valueOf((char) style.delimiter()), "", "\n");
    for (Field field : fields) {
      String name = field.name();
      boolean bare =
          name.indexOf(style.delimiter()) < 0
              && name.matches("[^\\d\\s\",;|'\uFEFF]([^\\p{Cntrl}\",;|]*[^\\s\",;|])?");
      line.add(bare ? name : '"' + name.replace("\"", "\"\"") + '"');
    }
    return line.toString();
  }

  @Override
  public void print(Vector[] columns, int position, TextBuffer out) {
    long start = out.size();
    for (int i = 0; i < types.length; i++) {
      printValue(i, columns[i], position, out);
      out.put(i + 1 < types.length ? style.delimiter() : '\n');
    }
    if (out.size() - start == types.length && anchor >= 0) {
      out.cut(start + anchor);
      out.putAscii("\"\"");
      for (int i = anchor; i < types.length; i++) {
        out.put(i + 1 < types.length ? style.delimiter() : '\n');
      }
    }
  }

  private void printValue(int column, Vector vector, int position, TextBuffer out) {
    if (vector.isNull(position)) {
      out.put(nullText);
      return;
    }
    Type type = types[column];
    long address = vector.address(position);
    if (type.kind().isText()) {
      printText(Views.data(address), Views.length(address), out);
      return;
    } else if (!type.kind().isView() && !checksScalars) {
      out.putScalar(type, address, vector.valueWidth());
      return;
    }
    scratch.cut(0);
    switch (type.kind()) {
      case BYTES -> scratch.putBase64(Views.data(address), Views.length(address));
      case INTERVAL -> scratch.putInterval(Views.data(address), Views.length(address));
      case ARRAY, STRUCT -> nested[column].print(vector, position, scratch);
      default -> scratch.putScalar(type, address, vector.valueWidth());
    }
    printText(scratch.address(), (int) scratch.size(), out);
  }

  private void printText(long data, int length, TextBuffer out) {
    if (!needsQuotes(data, length)) {
      out.put(data, length);
      return;
    }
    out.put('"');
    for (int from = 0; from < length; ) {
      int quote = Dialect.find(data, from, length, (byte) '"');
      out.put(data + from, quote - from);
      if (quote < length) {
        out.putAscii("\"\"");
      }
      from = quote + 1;
    }
    out.put('"');
  }

  private boolean needsQuotes(long data, int length) {
    if (length == 0) {
      return true;
    }
    long delimiters = style.delimiter() * Utf8.LOW_BITS;
    long found = 0;
    for (int at = 0; at < length; at += 8) {
      long word = OffHeap.getLong(data + at);
      long hits = Utf8.zeros(word ^ delimiters) | Utf8.zeros(word ^ QUOTES) | Utf8.controls(word);
      found |= hits & Views.lowBytes(Math.min(8, length - at));
    }
    byte first = OffHeap.getByte(data);
    cell.data = data;
    cell.length = length;
    return found != 0
        || first == ' '
        || first == '\''
        || OffHeap.getByte(data + length - 1) == ' '
        || cell.is(nullText)
        || (length <= 8 && Words.isMissing(data, length))
        || (types.length == 1 && holdsAnyDelimiter(data, length));
  }

  /** With one column, nothing else shows which delimiter the file has. */
  private static boolean holdsAnyDelimiter(long data, int length) {
    return ",;|".chars().anyMatch(c -> Dialect.find(data, 0, length, (byte) c) < length);
  }

  @Override
  public void close() {
    scratch.close();
  }
}
