package dev.slotwise.exec.format.arrow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.format.Mutations;
import dev.slotwise.exec.format.RandomRows;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Type;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.NullVector;
import org.apache.arrow.vector.TinyIntVector;
import org.apache.arrow.vector.ValueVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VariableWidthFieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.VectorUnloader;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.complex.LargeListVector;
import org.apache.arrow.vector.complex.ListViewVector;
import org.apache.arrow.vector.complex.MapVector;
import org.apache.arrow.vector.complex.RunEndEncodedVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.compression.CompressionUtil.CodecType;
import org.apache.arrow.vector.dictionary.Dictionary;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowWriter;
import org.apache.arrow.vector.ipc.WriteChannel;
import org.apache.arrow.vector.ipc.message.ArrowDictionaryBatch;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.IntervalUnit;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.UnionMode;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Types that we read and never write. Each column has a value, a NULL and another value. */
final class ArrowTypesTest {
  @TempDir Path folder;

  private final BufferAllocator allocator = ArrowFiles.allocator();
  private final List<FieldVector> vectors = new ArrayList<>();
  private final List<String> expected = new ArrayList<>();
  private final DictionaryProvider.MapDictionaryProvider dictionaries =
      new DictionaryProvider.MapDictionaryProvider();

  @AfterEach
  void free() {
    vectors.forEach(FieldVector::close);
    dictionaries.close();
    allocator.close();
  }

  private static Field field(String name, ArrowType type, Field... children) {
    return new Field(name, FieldType.nullable(type), List.of(children));
  }

  private <V extends FieldVector> V add(
      Class<V> kind, String shown, ArrowType type, Field... children) {
    return add(kind, shown, field("c" + vectors.size(), type, children));
  }

  private <V extends FieldVector> V add(Class<V> kind, String shown, Field field) {
    FieldVector vector = field.createVector(allocator);
    vector.allocateNew();
    vectors.add(vector);
    expected.add(shown);
    return kind.cast(vector);
  }

  /** The first and last of three values, as raw words. */
  private void words(String shown, ArrowType type, long... words) {
    BaseFixedWidthVector vector = add(BaseFixedWidthVector.class, shown, type);
    int width = vector.getTypeWidth();
    ByteBuffer bytes = ByteBuffer.allocate(8 * words.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asLongBuffer().put(words);
    vector.getDataBuffer().setOne(0L, 3L * width);
    for (int row = 0; row < 3; row += 2) {
      vector.setIndexDefined(row);
      vector
          .getDataBuffer()
          .setBytes((long) row * width, bytes.array(), row * 2 * words.length, width);
    }
  }

  private void addNumbers() {
    words("INT64 [-128, null, 127]", new ArrowType.Int(8, true), -128, 127);
    words("INT64 [65535, null, 0]", new ArrowType.Int(16, false), -1, 0);
    words("INT64 [4294967295, null, 1]", new ArrowType.Int(32, false), -1, 1);
    words("DECIMAL(20,0) [18446744073709551615, null, 1]", new ArrowType.Int(64, false), -1, 1);
    words(
        "FLOAT64 [1.5, null, -Infinity]",
        new ArrowType.FloatingPoint(FloatingPointPrecision.HALF),
        0x3E00,
        0xFC00);
    words(
        "FLOAT64 [0.5, null, 0.0]",
        new ArrowType.FloatingPoint(FloatingPointPrecision.SINGLE),
        Float.floatToIntBits(0.5f),
        0);
    words(
        "DECIMAL(30,1) [-0.1, null, 1844674407370955161.6]",
        new ArrowType.Decimal(30, 1, 256),
        -1,
        -1,
        -1,
        -1,
        0,
        1,
        0,
        0);
    words(
        "DATE [1969-12-31, null, 1970-01-02]",
        new ArrowType.Date(DateUnit.MILLISECOND),
        -86_400_000,
        86_400_000);
    words("TIME [00:00:01, null, 23:59:59]", new ArrowType.Time(TimeUnit.SECOND, 32), 1, 86_399);
    words(
        "DATETIME [1969-12-31T23:59:59.999999, null, 1970-01-01T00:00]",
        new ArrowType.Timestamp(TimeUnit.NANOSECOND, null),
        -1,
        999);
    words(
        "TIMESTAMP [1970-01-01T00:00:01Z, null, 1970-01-01T00:00:00Z]",
        new ArrowType.Timestamp(TimeUnit.SECOND, "Asia/Tokyo"),
        1,
        0);
    words(
        "INTERVAL [0-0 0 -0:0:1.500, null, 0-0 0 0:0:0]",
        new ArrowType.Duration(TimeUnit.MILLISECOND),
        -1500,
        0);
    words(
        "INTERVAL [1-2 0 0:0:0, null, 0-0 0 0:0:0]",
        new ArrowType.Interval(IntervalUnit.YEAR_MONTH),
        14,
        0);
    words(
        "INTERVAL [0-0 2 0:0:3, null, 0-0 0 0:0:0]",
        new ArrowType.Interval(IntervalUnit.DAY_TIME),
        3000L << 32 | 2,
        0);
    words(
        "INTERVAL [0-1 2 0:0:3, null, 0-0 0 0:0:0]",
        new ArrowType.Interval(IntervalUnit.MONTH_DAY_NANO),
        2L << 32 | 1,
        3_000_000_000L,
        0,
        0);
    words("BYTES [0x010200, null, 0x000000]", new ArrowType.FixedSizeBinary(3), 0x0201, 0);
    add(NullVector.class, "INT64 [null, null, null]", ArrowType.Null.INSTANCE);
  }

  private void addStrings() {
    for (ArrowType type : List.of(ArrowType.LargeUtf8.INSTANCE, ArrowType.Utf8View.INSTANCE)) {
      var text = add(VariableWidthFieldVector.class, "STRING [größer als zwölf, null, a]", type);
      text.setSafe(0, "größer als zwölf".getBytes(StandardCharsets.UTF_8));
      text.setSafe(2, new byte[] {'a'});
    }
    coded("STRING [b, null, a]", 1, "a", "b");
    coded("STRING [null, null, a]", 2, "a", null);
  }

  private void coded(String shown, long id, String... entries) {
    DictionaryEncoding encoding = new DictionaryEncoding(id, false, new ArrowType.Int(8, true));
    dictionaries.put(new Dictionary(new VarCharVector("entries", allocator), encoding));
    fill(id, entries);
    var codes =
        add(
            TinyIntVector.class,
            shown,
            new Field(
                "c" + vectors.size(),
                new FieldType(true, encoding.getIndexType(), encoding),
                null));
    codes.set(0, 1);
    codes.set(2, 0);
  }

  private void fill(long id, String... entries) {
    VarCharVector vector = (VarCharVector) dictionaries.lookup(id).getVector();
    vector.reset();
    for (int i = 0; i < entries.length; i++) {
      if (entries[i] != null) {
        vector.setSafe(i, entries[i].getBytes(StandardCharsets.UTF_8));
      }
    }
    vector.setValueCount(entries.length);
  }

  private static void integers(ValueVector vector, int... values) {
    for (int i = 0; i < values.length; i++) {
      ((IntVector) vector).setSafe(i, values[i]);
    }
    vector.setValueCount(values.length);
  }

  private void addNested() {
    Field item = field("item", new ArrowType.Int(32, true));
    var large =
        add(
            LargeListVector.class,
            "ARRAY<INT64> [[1, 2], null, []]",
            ArrowType.LargeList.INSTANCE,
            item);
    large.startNewValue(0);
    large.endValue(0, 2);
    large.startNewValue(2);
    integers(large.getDataVector(), 1, 2);
    var fixed =
        add(
            FixedSizeListVector.class,
            "ARRAY<INT64> [[1, 2], null, [5, 6]]",
            new ArrowType.FixedSizeList(2),
            item);
    fixed.setNotNull(0);
    fixed.setNotNull(2);
    integers(fixed.getDataVector(), 1, 2, 3, 4, 5, 6);
    var views =
        add(
            ListViewVector.class,
            "ARRAY<INT64> [[2, 3], null, [1, 2]]",
            ArrowType.ListView.INSTANCE,
            item);
    integers(views.getDataVector(), 1, 2, 3);
    for (int row = 0; row < 3; row += 2) {
      views.setValidity(row, 1);
      views.setOffset(row, 1 - row / 2);
      views.setSize(row, 2);
    }
    Field key = Field.notNullable("k", item.getType());
    Field entry =
        new Field("entries", FieldType.notNullable(ArrowType.Struct.INSTANCE), List.of(key, item));
    var map =
        add(
            MapVector.class,
            "ARRAY<STRUCT<key INT64, value INT64>> [[[7, 8]], null, null]",
            new ArrowType.Map(false),
            entry);
    map.startNewValue(0);
    map.endValue(0, 1);
    StructVector entries = (StructVector) map.getDataVector();
    entries.setIndexDefined(0);
    integers(entries.getChildByOrdinal(0), 7);
    integers(entries.getChildByOrdinal(1), 8);
    var runs =
        add(
            RunEndEncodedVector.class,
            "INT64 [4, 4, 9]",
            ArrowType.RunEndEncoded.INSTANCE,
            key,
            item);
    integers(runs.getRunEndsVector(), 2, 3);
    integers(runs.getValuesVector(), 4, 9);
  }

  private Path write(String name, CodecType codec, Runnable... changes) throws IOException {
    VectorSchemaRoot root = new VectorSchemaRoot(vectors);
    root.setRowCount(3);
    try (ArrowWriter writer =
        ArrowFiles.theirWriter(folder.resolve(name), root, dictionaries, codec)) {
      writer.writeBatch();
      for (Runnable change : changes) {
        change.run();
        writer.writeBatch();
      }
    }
    return folder.resolve(name);
  }

  private static Object shown(Type type, Object value) {
    if (value != null && type.kind().isNested()) {
      List<Object> items = BoxedNested.items(type, value);
      return IntStream.range(0, items.size())
          .mapToObj(i -> shown(type.item(i), items.get(i)))
          .toList();
    }
    return value != null && type.equals(Type.INTERVAL)
        ? Interval.of(((ByteString) value).toArray())
        : value;
  }

  private static List<String> columns(Table table) {
    List<List<Object>> rows = TableRows.of(table);
    List<String> columns = new ArrayList<>();
    for (var field : table.fields()) {
      columns.add(
          field.type()
              + " "
              + rows.stream().map(row -> shown(field.type(), row.get(columns.size()))).toList());
    }
    return columns;
  }

  @ParameterizedTest
  @CsvSource({"t.arrow, NO_COMPRESSION", "t.arrows, ZSTD", "t.arrows, LZ4_FRAME"})
  void everyLayoutIsReadAndSurvivesDamage(String name, CodecType codec) throws IOException {
    addNumbers();
    addStrings();
    addNested();
    Path path = write(name, codec);
    assertThat(columns(ArrowFiles.open(path))).isEqualTo(expected);
    Mutations.assertHarmless(path, ArrowFiles::open);
  }

  @Test
  void aStreamMayReplaceItsDictionary() throws IOException {
    coded("", 1, "a", "b");
    Path path = write("t.arrows", CodecType.NO_COMPRESSION, () -> fill(1, "c", "d"), () -> {});
    assertThat(columns(ArrowFiles.open(path)))
        .containsExactly("STRING [b, null, a, d, null, c, d, null, c]");
  }

  @Test
  void aStreamMayAddToItsDictionary() throws IOException {
    coded("", 1, "a", "b");
    Path path = write("t.arrows", CodecType.NO_COMPRESSION);
    fill(1, "c");
    ((TinyIntVector) vectors.get(0)).set(0, 2);
    try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE);
        var entries =
            new VectorUnloader(VectorSchemaRoot.of(dictionaries.lookup(1).getVector()))
                .getRecordBatch();
        var rows = new VectorUnloader(new VectorSchemaRoot(vectors)).getRecordBatch()) {
      WriteChannel out = new WriteChannel(file.position(file.size() - Long.BYTES));
      MessageSerializer.serialize(out, new ArrowDictionaryBatch(1, entries, true));
      MessageSerializer.serialize(out, rows);
    }
    assertThat(columns(ArrowFiles.open(path))).containsExactly("STRING [b, null, a, c, null, a]");
  }

  @Test
  void aColumnThatCannotBeReadLeavesItsNeighbours() throws IOException {
    add(
        FieldVector.class,
        "",
        new ArrowType.Union(UnionMode.Dense, new int[] {0}),
        field("a", ArrowType.Bool.INSTANCE));
    add(FieldVector.class, "", new ArrowType.Decimal(50, 0, 256));
    words("", new ArrowType.Timestamp(TimeUnit.SECOND, null), Long.MAX_VALUE, 0);
    words("", new ArrowType.Decimal(2, 0, 128), 100, 0, 0, 0);
    words("", new ArrowType.Int(8, true), 1, 2);
    Table table = ArrowFiles.open(write("t.arrow", CodecType.NO_COMPRESSION));
    List<String> reasons =
        List.of("a union", "DECIMAL(50,0)", "outside the years", "too large for DECIMAL(2,0)");
    for (int i = 0; i < reasons.size(); i++) {
      List<Integer> column = List.of(i);
      assertThatThrownBy(() -> TableRows.of(table, column, List.of()))
          .hasMessageContainingAll("'c" + i + "'", "t.arrow", reasons.get(i));
    }
    assertThat(TableRows.of(table, List.of(4), List.of())).hasToString("[[1], [null], [2]]");
  }

  @ParameterizedTest
  @CsvSource({"arrow, none", "arrows, none", "arrow, lz4", "arrows, zstd"})
  void damageToOurFilesIsHarmless(String ending, String codec) throws IOException {
    Random random = new Random(codec.length());
    var fields = RandomRows.everyKind(random);
    Mutations.assertHarmless(
        ArrowFiles.write(
            folder.resolve("t." + ending),
            fields,
            RandomRows.rows(fields, 40, random),
            codec,
            random),
        ArrowFiles::open);
  }
}
