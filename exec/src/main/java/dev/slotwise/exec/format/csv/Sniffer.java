package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.ColumnNames;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Works out the delimiter, header and types of some files from their first rows. */
final class Sniffer {
  private static final int MOST_COLUMNS = 16_384;
  private static final int LONGEST_NAME = 1024;

  /** The bytes that types are detected from, shared among the files. */
  private static final long SAMPLE_BYTES = 4 << 20;

  private static final long LEAST_SAMPLE_BYTES = 16 << 10;

  private static final String TITLE_ADVICE =
      ". If lines come before the header, set skip => their number; if the delimiter is another,"
          + " set delimiter";

  private final Records records;
  private final Cells cells;
  private final CsvOptions options;
  private final long sampleBytes;
  private final List<Layout.Body> bodies = new ArrayList<>();
  private List<ColumnGuess> guesses = List.of();
  private List<String> firstRow = List.of();
  private List<String> names = List.of();
  private List<SpellingWatch> watches = List.of();
  private Delimiter delimiter = new Delimiter((byte) ',', false);
  private boolean header;
  private long sampledRows;
  private double estimatedRows;
  private boolean sawAll = true;

  private Sniffer(Records records, CsvOptions options, int files) {
    this.records = records;
    this.cells = new Cells(records, options.nullString());
    this.options = options;
    this.sampleBytes = Math.max(LEAST_SAMPLE_BYTES, SAMPLE_BYTES / files);
  }

  static Layout sniff(List<DataFile> files, CsvOptions options) {
    // Planning has no job to charge. One window is all that is held, and only during this call.
    try (MemoryArbiter arbiter = new MemoryArbiter(2L * Records.LONGEST_RECORD);
        MemoryAccount account = arbiter.newAccount("CSV detection");
        Records records = new Records(account)) {
      Sniffer sniffer = new Sniffer(records, options, files.size());
      files.forEach(sniffer::add);
      if (sniffer.bodies.isEmpty()) {
        throw new QueryException(
            SqlState.BAD_FILE,
            "Cannot read the CSV file '%s': it is empty%s, so it has no columns"
                .formatted(files.get(0).path(), options.skip() > 0 ? " after skip" : ""));
      }
      return sniffer.layout();
    }
  }

  private void add(DataFile file) {
    Preamble preamble = Preamble.of(file, options.skip());
    if (bodies.isEmpty()) {
      Delimiter given = options.delimiter() != null ? options.delimiter() : preamble.delimiter();
      delimiter = given != null ? given : Delimiter.detect(records, file, preamble.end());
    }
    records.seek(file, preamble.end(), delimiter);
    int width = records.nextFilled();
    if (width == Records.END) {
      return;
    } else if (width > MOST_COLUMNS) {
      throw records.error(
          SqlState.LIMIT_EXCEEDED, 0, "1", "the row has more than " + MOST_COLUMNS + " values");
    }
    if (bodies.isEmpty()) {
      firstRow = heldRow(width);
      header = options.header() != null ? options.header() : detectHeader(file, preamble.end());
      names = ColumnNames.distinct(header ? firstRow : Collections.nCopies(width, ""));
      guesses = newGuesses();
      watches =
          IntStream.range(0, width)
              .mapToObj(i -> new SpellingWatch(i, names.get(i), delimiter))
              .toList();
      records.seek(file, preamble.end(), delimiter);
      records.nextFilled();
    }
    if (header) {
      checkHeader(width);
    }
    long start = header ? records.offset() : preamble.end();
    bodies.add(new Layout.Body(file, start));
    records.seek(file, start, delimiter);
    long rows =
        options.sampleRows() == null
            ? sample(guesses, Long.MAX_VALUE, sampleBytes, "")
            : sample(guesses, options.sampleRows(), file.size(), "");
    sampledRows += rows;
    boolean whole = records.offset() == file.size();
    sawAll &= whole;
    estimatedRows +=
        whole
            ? (double) rows
            : (double) rows * (double) (file.size() - start) / (double) (records.offset() - start);
  }

  private List<String> heldRow(int width) {
    return IntStream.range(0, width).mapToObj(i -> records.text(i, LONGEST_NAME).strip()).toList();
  }

  private List<ColumnGuess> newGuesses() {
    return firstRow.stream().map(unused -> new ColumnGuess()).toList();
  }

  private void checkHeader(int width) {
    List<String> found = heldRow(width);
    for (int i = 0; i < Math.max(width, firstRow.size()); i++) {
      int field = Math.min(i, width - 1);
      if (!cells.parse(field, Type.STRING, false)) {
        throw records.error(SqlState.BAD_FILE, field, String.valueOf(i + 1), CsvReader.NOT_UTF8);
      } else if (i != field
          || i >= firstRow.size()
          || !found.get(i).equalsIgnoreCase(firstRow.get(i))) {
        throw records.error(
            SqlState.TYPE_MISMATCH,
            field,
            String.valueOf(i + 1),
            "the header differs from that of '%s', and all files must have the same columns"
                .formatted(bodies.get(0).file().path()));
      }
    }
  }

  /** Adds rows to the guesses until either limit is reached, and returns their number. */
  private long sample(List<ColumnGuess> into, long mostRows, long mostBytes, String advice) {
    long end = records.offset() + mostBytes;
    int width = into.size();
    long rows = 0;
    while (rows < mostRows && records.offset() < end) {
      records.release();
      int fields = width == 1 ? records.next() : records.nextOfSeveral();
      if (fields == Records.END) {
        break;
      } else if (fields != 0 && fields != width) {
        throw records.wrongWidth(fields, width, advice);
      }
      for (int i = 0; i < fields; i++) {
        into.get(i).add(cells, records, i);
      }
      for (int i = 0; i < Math.min(fields, watches.size()); i++) {
        watches.get(i).add(cells, records, i);
      }
      rows += fields > 0 || width == 1 ? 1 : 0;
    }
    return rows;
  }

  /** The first row is held. */
  private boolean detectHeader(DataFile file, long start) {
    List<ColumnGuess> first = newGuesses();
    for (int i = 0; i < first.size(); i++) {
      first.get(i).add(cells, records, i);
    }
    List<ColumnGuess> second = newGuesses();
    List<ColumnGuess> rest = newGuesses();
    sample(second, 1, file.size(), TITLE_ADVICE);
    sample(rest, Long.MAX_VALUE, LEAST_SAMPLE_BYTES, "");
    Header evidence = new Header(first, second, rest);
    String doubt = evidence.doubt();
    if (doubt != null) {
      records.seek(file, start, delimiter);
      records.nextFilled();
      throw records.error(SqlState.BAD_FILE, 0, "1", doubt);
    }
    return evidence.isPresent(firstRow);
  }

  private Layout layout() {

    for (String name : options.types().keySet()) {
      if (names.stream().noneMatch(name::equalsIgnoreCase)) {
        throw CsvOptions.bad(
            "The CSV option types names '%s', but the columns of '%s' are %s"
                .formatted(name, bodies.get(0).file().path(), String.join(", ", names)));
      }
    }
    long rows = Math.round(estimatedRows);
    List<Field> fields = new ArrayList<>();
    Set<Integer> guessed = new HashSet<>();
    Map<Integer, String> refusals = new HashMap<>();
    List<ColumnStatistics> columns = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      ColumnGuess guess = guesses.get(i);
      Type type = options.types().get(names.get(i));
      if (type == null) {
        type = options.allVarchar() ? Type.STRING : guess.type();
        guessed.add(i);
        String refusal = watches.get(i).refusal();
        if (refusal != null && !options.allVarchar()) {
          refusals.put(i, refusal);
        }
      }
      fields.add(new Field(names.get(i), type, true));
      long textBytes = type.kind().isView() ? guess.bytes() / Math.max(1, sampledRows) : 0;
      columns.add(new ColumnStatistics(null, null, -1, -1, rows * (type.maxWidth() + textBytes)));
    }
    return new Layout(
        List.copyOf(bodies),
        delimiter,
        options.nullString(),
        List.copyOf(fields),
        guessed,
        refusals,
        new TableStatistics(rows, sawAll, List.copyOf(columns)));
  }
}
