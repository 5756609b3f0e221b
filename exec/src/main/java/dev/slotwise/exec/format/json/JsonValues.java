package dev.slotwise.exec.format.json;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.spelling.Digits;
import dev.slotwise.exec.format.spelling.Spelling;
import dev.slotwise.exec.format.spelling.ValueParser;
import dev.slotwise.exec.format.spelling.Words;
import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.format.text.Texts;
import dev.slotwise.exec.format.text.Warnings;
import dev.slotwise.exec.json.Json;
import dev.slotwise.exec.json.JsonReader;
import dev.slotwise.exec.json.JsonText;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.nested.NestedBuilder;
import dev.slotwise.exec.text.Utf8;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Turns JSON text that has been scanned into values of SQL types. One thread's. */
final class JsonValues implements AutoCloseable {
  private static final int LONGEST_NUMBER = 400;
  private static final long NAN = Words.pack("NaN");
  private static final long INFINITY = Words.pack("Infinity");

  private final TextWindow window;
  private final Warnings warnings;
  private final ValueParser parser;

  /** Holds the bytes of views until {@link #release}. */
  private final Arena kept;

  /** Holds the parts of one ARRAY or STRUCT while it is built. */
  private final Arena scratch;

  private final List<NestedBuilder> builders = new ArrayList<>();

  /** Where the fields start, of each struct that is being built. */
  private long[] starts = new long[64];

  private int startCount;
  private String column = "";

  JsonValues(TextWindow window, Warnings warnings, MemoryAccount account) {
    this.window = window;
    this.warnings = warnings;
    this.parser = new ValueParser(account);
    this.kept = new Arena(account);
    this.scratch = new Arena(account);
  }

  static boolean isQuotedNumber(long data, int length) {
    long word =
        length == 9 && OffHeap.getByte(data) == '-'
            ? Words.pack(data + 1, 8)
            : Words.pack(data, length);
    return word == NAN || word == INFINITY;
  }

  /** Ends the life of all values read so far. */
  void release() {
    kept.reset();
  }

  /** Names the column that the next values are in, for messages. */
  void setColumn(String name) {
    column = name;
  }

  /** Writes a value other than null at its type's full width, or throws a {@link JsonFault}. */
  void read(Target target, long at, long end, long to) {
    if (!target.type().kind().isNested()) {
      scalar(target, at, end, to, kept);
      return;
    }
    startCount = 0;
    scratch.reset();
    Views.copy(nested(target, at, 0), to);
    Views.own(to, kept);
  }

  private void scalar(Target target, long at, long end, long to, Arena arena) {
    Kind kind = target.type().kind();
    byte first = OffHeap.getByte(at);
    boolean quoted = first == '"';
    long data = quoted ? at + 1 : at;
    int length = (int) (quoted ? end - at - 2 : end - at);
    if (kind == Kind.JSON) {
      canonical(at, end, to, arena);
    } else if (target.isGuessed()
        && quoted == isBare(kind)
        && !(quoted && kind == Kind.FLOAT64 && isQuotedNumber(data, length))) {
      throw misfit(target, at);
    } else if (kind == Kind.STRING) {
      text(data, length, quoted, to, arena);
    } else {
      if (quoted && !Strings.isPlain(data, length)) {
        long view = arena.allocate(Views.WIDTH);
        text(data, length, true, view, arena);
        data = Views.data(view);
        length = Views.length(view);
      }
      if (!parser.parse(target.spelling(), data, length, to, arena)) {
        String option = parser.optionFor(target.spelling(), data, length);
        String advice = "date_order".equals(option) ? ". It may need " + option : "";
        throw new JsonFault(at, misfit(target, at).reason() + advice);
      }
    }
  }

  private static boolean isBare(Kind kind) {
    return kind == Kind.INT64 || kind == Kind.FLOAT64 || kind == Kind.DECIMAL || kind == Kind.BOOL;
  }

  private void text(long data, int length, boolean quoted, long to, Arena arena) {
    if (Strings.isPlain(data, length)) {
      Views.set(to, data, length);
    } else if (!isUtf8(data, length)) {
      String mended = quoted ? Strings.decode(data, length) : Texts.decode(data, length);
      Views.copy(Views.of(mended, arena), to);
    } else if (!quoted || Strings.findEscape(data, data + length) == data + length) {
      Views.set(to, data, length);
    } else {
      long bytes = arena.allocate(length);
      int unescaped = Strings.unescape(data, length, bytes);
      if (unescaped < 0) {
        warn("surrogate", "has an escape for half of a surrogate pair, which was read as U+FFFD");
      }
      Views.set(to, bytes, unescaped < 0 ? ~unescaped : unescaped);
    }
  }

  /** If the bytes are not, they may be mended, or else this throws. */
  private boolean isUtf8(long data, int length) {
    boolean valid = Utf8.isValid(data, length);
    if (!valid && !Texts.mayMend(window.file(), warnings, data, length)) {
      throw new JsonFault(data, Texts.undecodable(window.file()));
    }
    return valid;
  }

  /** The JSON type has one text for each value. */
  private void canonical(long at, long end, long to, Arena arena) {
    int length = (int) (end - at);
    byte first = OffHeap.getByte(at);
    boolean asWritten =
        first == '"'
            ? Strings.isPlain(at, length)
            : first == 't' || first == 'f' || Digits.integer(at, length) != Digits.DECLINED;
    if (asWritten) {
      Views.set(to, at, length);
    } else {
      isUtf8(at, length);
      List<Json> value = new ArrayList<>(1);
      addTree(at, value);
      Views.copy(Views.of(JsonText.print(value.get(0), false), arena), to);
    }
  }

  private long addTree(long start, List<Json> into) {
    byte first = OffHeap.getByte(start);
    if (first != '{' && first != '[') {
      long end = Scanner.skipValue(start, 0);
      into.add(leaf(first, start, (int) (end - start)));
      return end;
    }
    char closing = first == '{' ? '}' : ']';
    List<Json> items = new ArrayList<>();
    List<Json.Member> members = new ArrayList<>();
    long at = Scanner.enter(start);
    while (OffHeap.getByte(at) != closing) {
      long keyEnd = first == '{' ? Scanner.skipString(at) : 0;
      long end = addTree(first == '{' ? Scanner.toValue(keyEnd) : at, items);
      if (first == '{') {
        members.add(new Json.Member(Keys.nameAt(at, keyEnd), items.remove(0)));
      }
      at = Scanner.nextItem(end, closing);
    }
    Json.Members object = Json.Members.sorted(members);
    if (object.members().size() < members.size()) {
      warnOfRepeatedKey();
    }
    into.add(first == '{' ? object : new Json.Array(items));
    return at + 1;
  }

  private static Json leaf(byte first, long at, int length) {
    return switch (first) {
      case '"' -> new Json.Text(Strings.decode(at + 1, length - 2));
      case 't' -> Json.Word.TRUE;
      case 'f' -> Json.Word.FALSE;
      case 'n' -> Json.Word.NULL;
      default -> numeral(Texts.decode(at, length));
    };
  }

  private static Json numeral(String text) {
    if (!Character.isDigit(text.charAt(text.length() - 1))) {
      return new Json.Text(text);
    }
    try {
      return JsonReader.number(
          text,
          text.length() > LONGEST_NUMBER ? JsonReader.Mode.AS_WRITTEN : JsonReader.Mode.EXACT);
    } catch (QueryException | NumberFormatException wouldLoseDigits) {
      return new Json.Numeral(text);
    }
  }

  private long nested(Target target, long at, int depth) {
    boolean array = target.type().kind() == Kind.ARRAY;
    if (OffHeap.getByte(at) != (array ? '[' : '{')) {
      throw misfit(target, at);
    }
    if (depth == builders.size()) {
      builders.add(new NestedBuilder(scratch));
    }
    NestedBuilder builder = builders.get(depth);
    if (array) {
      Target element = target.items().get(0);
      builder.startArray(element.type());
      for (long item = Scanner.enter(at); OffHeap.getByte(item) != ']'; ) {
        item = Scanner.nextItem(addItem(builder, element, item, depth), ']');
      }
      return builder.finish();
    }
    int first = findFields(target, at);
    builder.start(0, target.items().size());
    for (int i = 0; i < target.items().size(); i++) {
      if (starts[first + i] == 0) {
        builder.addNull();
      } else {
        addItem(builder, target.items().get(i), starts[first + i], depth);
      }
    }
    startCount = first;
    return builder.finish();
  }

  /** Adds to {@link #starts} where each field's value is, or 0, and returns the first's index. */
  private int findFields(Target target, long bracket) {
    int first = startCount;
    startCount += target.items().size();
    if (startCount > starts.length) {
      starts = Arrays.copyOf(starts, 2 * startCount);
    }
    Arrays.fill(starts, first, startCount, 0);
    int field = -1;
    for (long at = Scanner.enter(bracket); OffHeap.getByte(at) != '}'; ) {
      long keyEnd = target.keys().endIfAt(++field, at);
      if (keyEnd == 0) {
        keyEnd = Scanner.skipString(at);
        field = target.keys().find(at, keyEnd);
      }
      long value = Scanner.toValue(keyEnd);
      if (field < 0 && target.isGuessed()) {
        throw new JsonFault(
            at, lateKey(at, keyEnd) + ", or types => '" + Spelling.quoted(column) + " JSON'");
      } else if (field >= 0 && starts[first + field] != 0) {
        warnOfRepeatedKey();
      } else if (field >= 0) {
        starts[first + field] = value;
      }
      at = Scanner.nextItem(Scanner.skipValue(value, 0), '}');
    }
    return first;
  }

  static String lateKey(long token, long end) {
    return ("the key '%s' is not in the first rows, from which the types were detected. Set"
            + " sample_size => -1 to detect them from every row")
        .formatted(Texts.shortened(Keys.nameAt(token, end)));
  }

  private long addItem(NestedBuilder builder, Target target, long at, int depth) {
    long end = Scanner.skipValue(at, 0);
    Type type = target.type();
    if (OffHeap.getByte(at) == 'n') {
      builder.addNull();
    } else if (type.kind().isNested()) {
      builder.addView(nested(target, at, depth + 1));
    } else {
      long value = scratch.allocate(16);
      scalar(target, at, end, value, scratch);
      if (type.kind().isView()) {
        builder.addView(value);
      } else if (type.kind() == Kind.DECIMAL && type.maxWidth() == 8) {
        builder.addInteger(OffHeap.getLong(value), 16);
      } else {
        builder.addBytes(value, Nested.widthOf(type));
      }
    }
    return end;
  }

  void warnOfRepeatedKey() {
    warn("repeated key", "has a key twice in one object, and only the first value was read");
  }

  private void warn(String kind, String message) {
    warnings.aboutColumn(window.file(), column, kind, message);
  }

  private JsonFault misfit(Target target, long at) {
    String value = Texts.shown(at, (int) (Scanner.skipValue(at, 0) - at));
    return new JsonFault(at, target.spelling().misfit(value, column, "JSON"));
  }

  @Override
  public void close() {
    parser.close();
    kept.close();
    scratch.close();
  }
}
