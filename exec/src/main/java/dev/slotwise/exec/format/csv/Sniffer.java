package dev.slotwise.exec.format.csv;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.ColumnNames;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.spelling.Profile;
import dev.slotwise.exec.format.spelling.Spelling;
import dev.slotwise.exec.format.spelling.ValueParser;
import dev.slotwise.exec.format.spelling.Verdict;
import dev.slotwise.exec.format.text.Opening;
import dev.slotwise.exec.format.text.RowCount;
import dev.slotwise.exec.format.text.Sampling;
import dev.slotwise.exec.format.text.TextLayout;
import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.format.text.Texts;
import dev.slotwise.exec.format.text.Warnings;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Works out the structure of each file, and the types of their columns together. */
final class Sniffer {
  /** One file, with the evidence of each of its columns and the offset that its sample ends at. */
  private record Sampled(Structure structure, List<Evidence> columns, RowCount count, long end) {}

  private final CsvOptions options;
  private final Sampling sampling;
  private final TextWindow window;
  private final Warnings warnings;
  private final ValueParser parser;
  private final Splitter splitter;
  private final Cell cell = new Cell();
  private final Map<String, Type> givenTypes;
  private final Map<String, Evidence> columns = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final List<Sampled> files = new ArrayList<>();
  private long sampledRows;

  private Sniffer(CsvOptions options, Sampling sampling, ValueParser parser) {
    this.options = options;
    this.sampling = sampling;
    this.window = sampling.window;
    this.warnings = sampling.warnings;
    this.parser = parser;
    this.splitter = new Splitter(window, warnings, Dialect.STANDARD, RowShape.ANY);
    this.givenTypes = options.all.givenTypes();
  }

  static List<CsvLayout> sniff(List<DataFile> files, CsvOptions options) {
    try (Sampling sampling = new Sampling(options.all, files.size());
        ValueParser parser = new ValueParser(sampling.account)) {
      Sniffer sniffer = new Sniffer(options, sampling, parser);
      try (Probe probe = new Probe(sampling, sniffer.splitter, parser, options)) {
        files.forEach(file -> sniffer.add(sampling.open(file), probe));
      }
      return sniffer.layouts();
    }
  }

  private void add(Opening opening, Probe probe) {
    Structure structure = Structure.detect(opening, options, sampling, probe);
    TextLayout.Body body = structure.body();
    List<String> names = structure.names().isEmpty() ? options.names : structure.names();
    List<Evidence> own = new ArrayList<>();
    for (String name : ColumnNames.distinct(names)) {
      own.add(
          columns.computeIfAbsent(
              name,
              unused ->
                  new Evidence(
                      name, new Profile(options.conventions, parser, window), body.file())));
    }
    long[] filledBefore = own.stream().mapToLong(Evidence::filled).toArray();
    begin(structure, body.start());
    long rows = 0;
    for (long end = sampling.end(body); rows < sampling.mostRows() && sampling.fill(end); ) {
      rows += addBatch(structure, own, evidence -> true, end, sampling.mostRows() - rows);
    }
    sampledRows += rows;
    // Delimiters at the ends of all rows make no column.
    while (own.size() > Math.max(structure.named(), options.names.size())
        && own.get(own.size() - 1).filled() == filledBefore[own.size() - 1]) {
      own.remove(own.size() - 1);
      if (!structure.hasHeader()) {
        warnings.aboutFile(
            body.file(),
            "last column",
            "the delimiter that ends each row was not taken to start a column. If it does, set names");
      }
    }
    long end = window.offset();
    files.add(new Sampled(structure, own, sampling.count(opening, body, rows), end));
  }

  private void begin(Structure structure, long offset) {
    splitter.use(structure.dialect(), structure.shape());
    window.seek(structure.body().file(), offset);
  }

  private int addBatch(
      Structure structure, List<Evidence> own, Predicate<Evidence> wanted, long end, long most) {
    int width = structure.shape().width();
    int rows =
        splitter.split(window.positionOf(end), (int) Math.min(most, Splitter.batchRows(width)));
    for (int column = 0; column < own.size(); column++) {
      if (wanted.test(own.get(column))) {
        addColumn(own.get(column), column, rows * (width + 1), width + 1, structure.dialect());
      }
    }
    return rows;
  }

  private void addColumn(Evidence evidence, int first, int end, int stride, Dialect dialect) {
    long base = window.address();
    int[] ends = splitter.ends;
    int nullLength = options.nullText == null ? -1 : options.nullText.length;
    for (int field = first; field < end; field += stride) {
      int length = ends[field + 1] - ends[field] - 1;
      if (length == nullLength || !evidence.addUsual(base + ends[field] + 1, length)) {
        cell.moveTo(base, ends, field, dialect);
        evidence.add(cell, options.nullText);
      }
    }
  }

  private Map<Evidence, Verdict> verdicts() {
    byte delimiter = firstWithColumns().structure().dialect().delimiter();
    Verdict.Context context =
        Verdict.Context.of(columns.values().stream().map(c -> c.profile).toList(), delimiter);
    Map<Evidence, Verdict> verdicts = new LinkedHashMap<>();
    for (Sampled file : files) {
      for (Evidence column : file.columns()) {
        Type given = givenTypes.getOrDefault(column.name, options.allText ? Type.STRING : null);
        verdicts.computeIfAbsent(column, c -> new Verdict(c.name, c.profile, given, context));
      }
    }
    return verdicts;
  }

  /** Reads on beyond the samples for as long as a column's dates or numbers are ambiguous. */
  private Map<Evidence, Verdict> settledVerdicts() {
    Map<Evidence, Verdict> verdicts = verdicts();
    for (Sampled file : sampling.isSizeGiven() ? List.<Sampled>of() : files) {
      long end = file.structure().body().end();
      boolean begun = false;
      while (!file.count().exact() && verdicts.values().stream().anyMatch(Verdict::isDoubtful)) {
        if (!begun) {
          begin(file.structure(), file.end());
          begun = true;
        }
        if (!sampling.fill(end)) {
          break;
        }
        Map<Evidence, Verdict> known = verdicts;
        Predicate<Evidence> telling = column -> requireNonNull(known.get(column)).mayTell();
        addBatch(file.structure(), file.columns(), telling, end, Long.MAX_VALUE);
        verdicts = verdicts();
      }
    }
    return verdicts;
  }

  private Sampled firstWithColumns() {
    return files.stream()
        .filter(file -> !file.columns().isEmpty())
        .findFirst()
        .orElseThrow(
            () ->
                files
                    .get(0)
                    .structure()
                    .body()
                    .file()
                    .error(
                        SqlState.BAD_FILE,
                        "it is empty%s, so it has no columns. To read it as no rows, set columns"
                            .formatted(
                                options.skip != null && options.skip > 0 ? " after skip" : "")));
  }

  private List<CsvLayout> layouts() {
    Map<Evidence, Verdict> verdicts = settledVerdicts();
    Sampled first = firstWithColumns();
    options.all.checkTypesAreAmong(
        verdicts.keySet().stream().map(column -> column.name).toList(),
        first.structure().body().file().path());
    boolean complete = files.stream().allMatch(file -> file.count().exact());
    Set<Long> typedWords = new HashSet<>();
    verdicts.forEach(
        (column, verdict) -> {
          verdict.report(warnings);
          if (!complete && column.profile.isEmpty() && verdict.spelling().guessed()) {
            column.warnOfNoValues(warnings);
          }
          if (verdict.spelling().type().kind() != Kind.STRING) {
            typedWords.addAll(column.profile.missingWords());
          }
        });
    Map<Evidence, Set<Long>> nullWords = new HashMap<>();
    verdicts.forEach(
        (column, verdict) -> {
          Spelling spelling = verdict.spelling();
          boolean guesses =
              spelling.type().kind() == Kind.STRING && options.nullText == null && !options.allText;
          nullWords.put(column, guesses ? column.nullWords(typedWords, warnings) : Set.of());
        });
    List<CsvLayout> layouts = new ArrayList<>();
    for (Sampled file : files) {
      List<Evidence> own = file.columns().isEmpty() ? first.columns() : file.columns();
      List<CsvColumn> read = new ArrayList<>();
      for (Evidence column : own) {
        Verdict verdict = requireNonNull(verdicts.get(column));
        boolean text = verdict.spelling().type().kind() == Kind.STRING;
        read.add(
            new CsvColumn(
                column.name,
                verdict.spelling(),
                text && trims(file.structure(), read.size(), column.name),
                List.copyOf(requireNonNull(nullWords.get(column))),
                verdict.refusal()));
      }
      layouts.add(layout(file, own, read));
    }
    return layouts;
  }

  private boolean trims(Structure structure, int column, String name) {
    if (options.trim != null) {
      return options.trim;
    }
    Padding padding = structure.padding();
    String stray = padding.strays().get(column);
    if (stray != null) {
      warnings.aboutColumn(
          structure.body().file(),
          name,
          "stray spaces",
          "has spaces around '%s', which were kept. To drop them, set trim => TRUE"
              .formatted(Texts.shortened(stray)));
    }
    return padding.columns().get(column);
  }

  private CsvLayout layout(Sampled file, List<Evidence> own, List<CsvColumn> read) {
    Structure structure = file.structure();
    List<Field> fields = read.stream().map(c -> new Field(c.name(), c.type(), true)).toList();
    return new CsvLayout(
        structure.body(),
        structure.dialect(),
        structure.shape().narrowed(fields.size()),
        structure.quotesAll() && options.nullText == null,
        fields,
        List.copyOf(read),
        file.count().statistics(fields, i -> own.get(i).bytes() / Math.max(1, sampledRows)),
        options,
        warnings);
  }
}
