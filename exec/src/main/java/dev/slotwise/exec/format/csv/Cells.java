package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.json.EmbeddedJson;
import dev.slotwise.exec.format.spelling.Spelling;
import dev.slotwise.exec.format.spelling.ValueParser;
import dev.slotwise.exec.format.spelling.Words;
import dev.slotwise.exec.format.text.Columns;
import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.format.text.Texts;
import dev.slotwise.exec.format.text.Warnings;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.text.Utf8;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads any field of one column at a time: quoted, padded, missing or locally spelt. */
final class Cells implements AutoCloseable {
  private final CsvLayout layout;
  private final TextWindow window;
  private final Splitter splitter;
  private final Columns vectors;
  private final ValueParser parser;
  private final EmbeddedJson json;
  private final Arena arena;
  private final byte @Nullable [] nullText;
  private final Cell cell = new Cell();

  /** For each column, the last word that was taken for NULL, and so has been warned of. */
  private final long[] lastWords;

  private boolean warnedOfPadding;
  private boolean warnedOfQuotes;
  private CsvColumn column;
  private int position;
  private long out;

  Cells(
      CsvLayout layout,
      TextWindow window,
      Splitter splitter,
      Columns vectors,
      MemoryAccount account) {
    this.layout = layout;
    this.window = window;
    this.splitter = splitter;
    this.vectors = vectors;
    this.parser = new ValueParser(account);
    this.json = new EmbeddedJson(window, layout.warnings(), account);
    this.arena = new Arena(account);
    this.nullText = layout.options().nullText;
    this.lastWords = new long[layout.columns().size()];
    this.column = layout.columns().get(0);
    this.warnedOfPadding = layout.options().trim != null;
  }

  /** Ends the life of all values read so far. */
  void release() {
    arena.reset();
    json.release();
  }

  /** Goes to a column, whose values are at {@code values}. */
  void start(int index, long values) {
    position = index;
    column = layout.columns().get(index);
    out = values;
  }

  void read(int row) {
    cell.moveTo(window.address(), splitter.ends, field(row), layout.framing());
    long to = out + (long) row * column.type().maxWidth();
    if (cell.absent || !(column.type().kind() == Kind.STRING ? text(row, to) : value(row, to))) {
      vectors.setNull(row);
    }
  }

  private int field(int row) {
    return row * (layout.shape().width() + 1) + position;
  }

  /** Quotes keep text from being NULL, unless everything has them. */
  private boolean text(int row, long to) {
    if (cell.quoted && layout.quotesAll() && (cell.length == 0 || isNullWord())) {
      if (cell.length == 0 && !warnedOfQuotes) {
        warnedOfQuotes = true;
        warnings()
            .aboutFile(
                window.file(),
                "empty quotes",
                "every field has quotes, so \"\" was read as NULL. For empty strings, set nullstr => ''");
      }
      return false;
    } else if (cell.quoted) {
      cell.unescape(layout.framing(), arena);
    } else {
      if (column.trims() && cell.trim() && !warnedOfPadding) {
        warnedOfPadding = true;
        warnings()
            .aboutFile(
                window.file(),
                "padding",
                "spaces around values were taken for padding and dropped. To keep them, set trim => FALSE");
      }
      if (nullText == null ? cell.length == 0 || isNullWord() : cell.is(nullText)) {
        return false;
      }
    }
    if (splitter.isAscii() || Utf8.isValid(cell.data, cell.length)) {
      Views.set(to, cell.data, cell.length);
    } else if (Texts.mayMend(window.file(), warnings(), cell.data, cell.length)) {
      Views.copy(Views.of(Texts.decode(cell.data, cell.length), arena), to);
    } else {
      throw error(SqlState.BAD_FILE, row, Texts.undecodable(window.file()));
    }
    return true;
  }

  private boolean isNullWord() {
    boolean found = cell.length <= 8 && column.isNullWord(Words.pack(cell.data, cell.length));
    if (found) {
      warnOfNull();
    }
    return found;
  }

  private boolean value(int row, long to) {
    Kind kind = column.type().kind();
    // BYTES can be empty, and the JSON of a value can look like the text for NULL.
    boolean literal = cell.quoted && (kind == Kind.BYTES || (kind == Kind.JSON && cell.length > 0));
    boolean isNull = cell.is(nullText);
    cell.trim();
    if (!literal && (isNull || cell.length == 0 || cell.is(nullText))) {
      return false;
    }
    String fault = "";
    if (kind == Kind.JSON || kind.isNested()) {
      cell.unescape(layout.framing(), arena);
      String reason = json.read(column.name(), column.type(), cell.data, cell.length, to);
      if (reason == null) {
        return true;
      }
      fault = ": " + reason;
    } else if (parser.parse(column.spelling(), cell.data, cell.length, to, arena)) {
      return true;
    }
    if (nullText != null || !Words.isMissing(cell.data, cell.length)) {
      throw misfit(row, fault);
    }
    warnOfNull();
    return false;
  }

  private void warnOfNull() {
    long word = Words.pack(cell.data, cell.length);
    if (word != lastWords[position]) {
      lastWords[position] = word;
      String text = Texts.decode(cell.data, cell.length);
      warnings()
          .aboutColumn(
              window.file(),
              column.name(),
              "null " + text.toLowerCase(Locale.ROOT),
              "has '" + text + "', which was read as NULL. To keep it as text, set nullstr => ''");
    }
  }

  private Warnings warnings() {
    return layout.warnings();
  }

  private QueryException misfit(int row, String fault) {
    Spelling spelling = column.spelling();
    String value = "'" + Texts.shown(cell.data, cell.length) + "'";
    Type wider = parser.wider(spelling, cell.data, cell.length);
    String reason = spelling.misfit(value, column.name(), wider.toString()) + fault;
    String option = parser.optionFor(spelling, cell.data, cell.length);
    String advice = option == null ? "If it stands for NULL, set nullstr" : "It may need " + option;
    return error(SqlState.BAD_CAST, row, reason + ". " + advice);
  }

  private QueryException error(SqlState state, int row, String reason) {
    long offset = window.offsetOf(window.address() + splitter.ends[field(row)] + 1);
    return window.file().errorAt(state, offset, column.describe(position), reason);
  }

  @Override
  public void close() {
    parser.close();
    json.close();
    arena.close();
  }
}
