package dev.slotwise.exec.operator.join;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.RowTarget;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.operator.KeyFilter;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.Task;
import dev.slotwise.exec.operator.Teamwork;
import dev.slotwise.exec.plan.JoinSpec;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.ShuffleReader;
import dev.slotwise.exec.type.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The rows of a join's build side, or of a part of it, and their index. Read-only once built. */
public final class JoinTable implements AutoCloseable {
  /** Row numbers are ints, and a hash index has up to 2.5 buckets for each. */
  public static final long MOST_ROWS = 1 << 28;

  /** What an index, filters and match flags take for a row, at most and roughly. */
  private static final int INDEX_BYTES = 28;

  private static final int FEWEST_SORTED = 8;
  private static final int ROWS_PER_WORKER = 1 << 14;

  final JoinShape shape;

  /** Whether the whole build side, of which this may be a part, has rows, and NULL keys. */
  final BuildFacts facts;

  private final Range range;
  private final Set<Integer> filtered;
  private final long bitmapAllowance;
  private final StageContext stage;
  private final BuildRows rows;
  private final Buffer matched;
  private final List<Structure> structures = new ArrayList<>();
  private final Map<Integer, KeyColumn> keyColumns = new HashMap<>();
  private final Map<Integer, KeyFilter> filters = new HashMap<>();
  private JoinIndex index = new AllRowsIndex(0);
  private Vector[] columns = new Vector[0];
  private @Nullable Dictionary[] dictionaries = new Dictionary[0];

  /** What a NULL-aware join needs to know of its whole build side. */
  record BuildFacts(boolean hasRows, boolean hasNullKey) {
    static BuildFacts of(JoinShape shape, Shuffle build) {
      return new BuildFacts(
          build.sizes().rows() > 0,
          shape.nullAware() && build.sizes().nullCount(shape.buildKeys()[0]) > 0);
    }
  }

  /**
   * A table of a whole shuffle, to be built by {@link #construction}.
   *
   * @param filtered the build columns that scans want a {@link KeyFilter} of
   * @param expectedProbes about how many rows will be looked up, which decides what an index may
   *     cost
   */
  public JoinTable(
      JoinShape shape,
      Shuffle build,
      Set<Integer> filtered,
      long expectedProbes,
      StageContext stage) {
    this(shape, build.all(), BuildFacts.of(shape, build), filtered, expectedProbes, stage);
  }

  JoinTable(
      JoinShape shape,
      Range range,
      BuildFacts facts,
      Set<Integer> filtered,
      long expectedProbes,
      StageContext stage) {
    this.shape = shape;
    this.range = range;
    this.facts = facts;
    this.filtered = filtered;
    this.stage = stage;
    this.bitmapAllowance =
        Math.max(
            16 * range.rows() + 4096, Math.min(expectedProbes, stage.budgets().operator() / 4));
    this.rows = new BuildRows(shape.spec().buildTypes(), range, stage.account());
    this.matched = new Buffer(stage.account());
  }

  /** About the memory that a table of these rows takes. */
  public static long bytesFor(Range range) {
    return range.bytes() * 9 / 8 + range.rows() * INDEX_BYTES;
  }

  /** The memory that it holds once it is built. */
  public long heldBytes() {
    return rows.heldBytes()
        + matched.size()
        + structures.stream().mapToLong(Structure::heldBytes).sum();
  }

  /** How many workers can usefully build it. */
  public int usefulWorkers() {
    return (int) Math.max(1, Math.min(stage.slots(), range.rows() / ROWS_PER_WORKER));
  }

  public Teamwork construction(int workers) {
    List<Supplier<List<Task>>> phases = new ArrayList<>();
    phases.add(() -> loading(workers));
    for (int number = 0; number < Structure.PHASES; number++) {
      int phase = number;
      phases.add(
          () -> {
            List<Task> tasks = new ArrayList<>(phase == 0 ? chooseStructures() : List.of());
            structures.forEach(structure -> tasks.addAll(structure.tasks(phase, workers)));
            return tasks;
          });
    }
    return new Teamwork(phases);
  }

  /** Loads the rows in sections, and finds the bounds of the keys that may get a bitmap. */
  private List<Task> loading(int workers) {
    rows.allocate();
    filtered.forEach(column -> keyColumns.put(column, new KeyColumn(rows, column)));
    if (hasOneIntegerKey()) {
      keyColumns.computeIfAbsent(shape.buildKeys()[0], column -> new KeyColumn(rows, column));
    }
    int zones = (rows.count() + Batch.CAPACITY - 1) / Batch.CAPACITY;
    int sections = Math.min(zones, workers == 1 ? 1 : 2 * workers);
    List<Task> tasks = new ArrayList<>();
    for (long section = 0; section < sections; section++) {
      int from = (int) (zones * section / sections);
      int to = (int) (zones * (section + 1) / sections);
      List<Task> steps = new ArrayList<>();
      steps.add(copying(from * Batch.CAPACITY, Math.min(rows.count(), to * Batch.CAPACITY)));
      keyColumns.values().forEach(keys -> steps.add(keys.measuring(from, to)));
      tasks.add(Task.inOrder(steps.toArray(Task[]::new)));
    }
    return tasks;
  }

  private Task copying(int from, int to) {
    ShuffleReader reader = new ShuffleReader(shape.spec().buildTypes(), stage.shuffles());
    reader.open(
        new Range(
            range.shuffle(),
            range.from() + from,
            range.from() + to,
            range.bytes() / rows.count() * (to - from)));
    RowTarget section = rows.section(from);
    return new Task() {
      @Override
      public boolean step() {
        reader.readInto(section);
        return !reader.hasNext();
      }

      @Override
      public void close() {
        reader.close();
      }
    };
  }

  private boolean hasOneIntegerKey() {
    JoinSpec spec = shape.spec();
    return spec.keys().size() == 1
        && JoinShape.isNarrowInteger(spec.probeTypes().get(shape.probeKeys()[0]))
        && JoinShape.isNarrowInteger(spec.buildTypes().get(shape.buildKeys()[0]));
  }

  private boolean mayRank() {
    return hasOneIntegerKey()
        && (!shape.spec().keys().get(0).nullsMatch() || rows.nullCount(shape.buildKeys()[0]) == 0);
  }

  private List<Task> chooseStructures() {
    MemoryAccount account = stage.account();
    columns = rows.columns();
    keyColumns.keySet().removeIf(column -> !filtered.contains(column) && !mayRank());
    keyColumns.forEach(
        (column, keys) -> {
          if (KeyBitmap.bytes(keys) <= bitmapAllowance) {
            filters.put(column, add(new KeyBitmap(keys, account)));
          } else if (filtered.contains(column)) {
            filters.put(column, add(new KeyBloom(keys, account)));
          }
        });
    if (shape.spec().keys().isEmpty()) {
      index = indexWithNoKeys();
    } else if (mayRank() && filters.get(shape.buildKeys()[0]) instanceof KeyBitmap bitmap) {
      int key = shape.buildKeys()[0];
      index =
          add(
              new RankIndex(
                  bitmap,
                  requireNonNull(keyColumns.get(key)),
                  rows.count() - rows.nullCount(key),
                  shape.probeKeys()[0],
                  !onlyTestsExistence(),
                  account));
    } else {
      index = add(new HashIndex(shape, rows, stage.environment()));
    }
    dictionaries = new Dictionary[columns.length];
    for (int column = 0; column < columns.length; column++) {
      Vector values = columns[column];
      Kind kind = values.type().kind();
      if (kind == Kind.STRING || kind == Kind.BYTES || (kind.isView() && !values.mayHaveNulls())) {
        dictionaries[column] =
            new Dictionary(
                Vector.flat(values.type(), values.width(), values.values(), 0), rows.count());
      }
    }
    if (!shape.kind().tracksBuild()) {
      return List.of();
    }
    long flags = matched.reserve(rows.count());
    return List.of(Task.fill(flags, flags + rows.count(), (byte) 0));
  }

  private JoinIndex indexWithNoKeys() {
    long unclaimed = (long) rows.count() * (RangeIndex.BYTES_PER_ROW - INDEX_BYTES);
    boolean fits =
        unclaimed
            <= Math.max(stage.budgets().operator() / 2, stage.account().arbiter().limit() / 32);
    Band band = rows.count() >= FEWEST_SORTED && fits ? Band.of(shape.spec()) : null;
    if (band == null) {
      return new AllRowsIndex(rows.count());
    }
    stage
        .notes()
        .accept("The join's build side was sorted, so that each row meets only a range of it.");
    return add(new RangeIndex(band, rows, stage.environment()));
  }

  private <S extends Structure> S add(S structure) {
    structures.add(structure);
    return structure;
  }

  /** Whether, given an exact index, it is enough to know that a probe row has a chain. */
  boolean onlyTestsExistence() {
    return shape.matchesOnKeysAlone() && !shape.kind().emitsPairs() && !shape.kind().tracksBuild();
  }

  /** The filter of one of the columns that were asked for. */
  public KeyFilter filter(int column) {
    return requireNonNull(filters.get(column));
  }

  JoinIndex index() {
    return index;
  }

  int rowCount() {
    return rows.count();
  }

  Vector column(int column) {
    return columns[column];
  }

  /** A string column as a dictionary whose codes are row numbers, or else null. */
  @Nullable Dictionary dictionary(int column) {
    return dictionaries[column];
  }

  /** The address of a byte for each row, set once it has matched. Workers only ever write a 1. */
  long matchedFlags() {
    return matched.address();
  }

  @Override
  public void close() {
    structures.forEach(Structure::close);
    matched.close();
    rows.close();
  }
}
