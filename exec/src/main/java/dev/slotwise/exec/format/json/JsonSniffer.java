package dev.slotwise.exec.format.json;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.ColumnNames;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.spelling.DateOrder;
import dev.slotwise.exec.format.spelling.ValueParser;
import dev.slotwise.exec.format.text.Opening;
import dev.slotwise.exec.format.text.RowCount;
import dev.slotwise.exec.format.text.Sampling;
import dev.slotwise.exec.format.text.TextFile;
import dev.slotwise.exec.format.text.TextLayout;
import dev.slotwise.exec.format.text.TextOptions;
import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** Works out how some files hold their records, and the columns that they have together. */
final class JsonSniffer {
  /** The name of the one column of records that are not objects. */
  private static final String WHOLE = "json";

  private record Sampled(TextLayout.Body body, Sequence sequence, RowCount count) {}

  private final TextOptions options;
  private final Sampling sampling;
  private final TextWindow window;
  private final @Nullable DateOrder order;
  private final Shape records;
  private final List<Sampled> files = new ArrayList<>();
  private final List<Field> fields = new ArrayList<>();
  private final List<Target> targets = new ArrayList<>();
  private long sampledRows;

  private JsonSniffer(TextOptions options, Sampling sampling, ValueParser parser) {
    this.options = options;
    this.sampling = sampling;
    this.window = sampling.window;
    this.order = options.choice("date_order", DateOrder.class);
    this.records = new Shape(new Shape.Survey(parser, order), 0);
  }

  static List<JsonLayout> sniff(List<DataFile> files, TextOptions options) {
    try (Sampling sampling = new Sampling(options, files.size());
        ValueParser parser = new ValueParser(sampling.account)) {
      JsonSniffer sniffer = new JsonSniffer(options, sampling, parser);
      files.forEach(file -> sniffer.add(sampling.open(file)));
      return sniffer.layouts();
    }
  }

  private void add(Opening opening) {
    TextFile file = opening.file();
    long start = skipSpace(file, opening.start());
    Sequence sequence = options.choice("format", Sequence.class);
    boolean bracket = isAt('[');
    if (sequence == null) {
      sequence = bracket && !isFirstOfSeveral() ? Sequence.ARRAY : Sequence.LINES;
    }
    if (sequence == Sequence.ARRAY) {
      if (!bracket) {
        throw file.errorAt(SqlState.BAD_FILE, start, "the file does not start with an array");
      }
      start = firstElement(file, start);
    }
    TextLayout.Body body = new TextLayout.Body(file, start, Long.MAX_VALUE);
    long rows = sample(sequence, sampling.end(body));
    sampledRows += rows;
    files.add(new Sampled(body, sequence, sampling.count(opening, body, rows)));
  }

  private long firstElement(TextFile file, long bracket) {
    long start = skipSpace(file, bracket + 1);
    boolean empty = isAt(']');
    start = empty ? skipSpace(file, start + 1) : start;
    if (empty == window.fill(Long.MAX_VALUE)) {
      String reason = empty ? "text follows the array" : "the file ends before its array does";
      throw file.errorAt(SqlState.BAD_FILE, start, reason);
    }
    return start;
  }

  private long skipSpace(TextFile file, long from) {
    window.seek(file, from);
    while (window.fill(Long.MAX_VALUE)
        && Scanner.isSpace(OffHeap.getByte(window.address() + window.position()))) {
      window.moveTo(window.position() + 1);
    }
    return window.offset();
  }

  private boolean isAt(char token) {
    return window.position() < window.limit()
        && OffHeap.getByte(window.address() + window.position()) == token;
  }

  /** Whether the array at the window's position is one line among others. */
  private boolean isFirstOfSeveral() {
    try {
      long end = Scanner.skipValue(window.address() + window.position(), 0);
      return OffHeap.getByte(Scanner.skipSpace(end)) == '[';
    } catch (JsonFault cutShortOrMalformed) {
      return false;
    }
  }

  private long sample(Sequence sequence, long end) {
    long rows = 0;
    while (rows < sampling.mostRows() && sampling.fill(end)) {
      long start = window.address() + window.position();
      try {
        window.moveTo(sequence.next(window, Scanner.skipValue(start, 0)));
        records.add(start);
        rows++;
      } catch (JsonFault fault) {
        fault.throwUnlessCutShort(window);
        window.starve();
      }
    }
    return rows;
  }

  private List<JsonLayout> layouts() {
    List<Field> given = options.fields("columns");
    List<Shape> shapes = records.isRow() ? records.fields() : List.of(records);
    Keys keys;
    if (given.isEmpty()) {
      keys = records.isRow() ? records.keys() : null;
      detect(keys == null ? List.of(WHOLE) : ColumnNames.distinct(keys.names()), shapes);
    } else {
      keys = adopt(given);
    }
    options.checkTypesAreAmong(fields.stream().map(Field::name).toList(), firstFile().path());
    long rows = Math.max(1, sampledRows);
    IntToLongFunction bytes =
        i -> (given.isEmpty() ? shapes.get(i).bytes() : records.bytes() / given.size()) / rows;
    List<Field> columns = List.copyOf(fields);
    List<Target> columnTargets = List.copyOf(targets);
    return files.stream()
        .map(
            file ->
                new JsonLayout(
                    file.body(),
                    file.sequence(),
                    columns,
                    file.count().statistics(columns, bytes),
                    columnTargets,
                    keys,
                    given.isEmpty(),
                    sampling.warnings))
        .toList();
  }

  private void detect(List<String> names, List<Shape> shapes) {
    Map<String, Type> given = options.givenTypes();
    boolean complete = files.stream().allMatch(file -> file.count().exact());
    for (String name : names) {
      Type type = given.get(name);
      Shape.Remarks remarks =
          (kind, message) -> sampling.warnings.aboutColumn(firstFile(), name, kind, message);
      Shape shape = shapes.get(fields.size());
      addColumn(name, type == null ? shape.target(complete, remarks) : Target.given(type, order));
    }
    if (sampledRows == 0) {
      sampling.warnings.aboutFile(firstFile(), "empty", "there is no row to take columns from");
    }
  }

  /** Returns null if the one column is for records that are not objects. */
  private @Nullable Keys adopt(List<Field> given) {
    Map<String, Type> types = options.givenTypes();
    Set<String> present = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    present.addAll(records.keys().names());
    boolean whole = given.size() == 1 && records.hasOtherThanObjects();
    Keys keys = new Keys(true);
    for (Field field : given) {
      keys.add(field.name());
      addColumn(field.name(), Target.given(requireNonNull(types.get(field.name())), order));
      if (sampledRows > 0 && !whole && !present.contains(field.name())) {
        sampling.warnings.aboutColumn(
            firstFile(),
            field.name(),
            "absent",
            "is not a key of the first rows, and is NULL there");
      }
    }
    return whole ? null : keys;
  }

  private void addColumn(String name, Target target) {
    fields.add(new Field(name, target.type(), true));
    targets.add(target);
  }

  private TextFile firstFile() {
    return files.get(0).body().file();
  }
}
