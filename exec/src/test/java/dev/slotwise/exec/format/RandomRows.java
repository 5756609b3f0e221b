package dev.slotwise.exec.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.spill.RandomColumns;
import dev.slotwise.exec.table.TableWriter;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded rows of every type, with extreme values, given to writers in every form of vector. */
public final class RandomRows {
  public static final List<Type> FLAT =
      List.of(
          Type.BOOL,
          Type.INT64,
          Type.FLOAT64,
          Type.decimal(9, 2),
          Type.decimal(18, 0),
          Type.decimal(19, 19),
          Type.NUMERIC,
          Type.STRING,
          Type.BYTES,
          Type.DATE,
          Type.TIME,
          Type.DATETIME,
          Type.TIMESTAMP,
          Type.JSON,
          Type.INTERVAL);

  private RandomRows() {}

  public static List<Field> fields(List<Type> types) {
    return IntStream.range(0, types.size())
        .mapToObj(i -> new Field("c" + i, types.get(i), true))
        .toList();
  }

  /** Each flat type, and some nested ones. */
  public static List<Field> everyKind(Random random) {
    return fields(
        Stream.concat(FLAT.stream(), Stream.generate(() -> nestedType(3, true, random)).limit(8))
            .toList());
  }

  /** An ARRAY or STRUCT. With {@code oddNames}, fields may be nameless, alike or missing. */
  public static Type nestedType(int depth, boolean oddNames, Random random) {
    Supplier<Type> item =
        () ->
            depth > 1 && random.nextBoolean()
                ? nestedType(depth - 1, oddNames, random)
                : FLAT.get(random.nextInt(FLAT.size()));
    if (random.nextBoolean()) {
      return Type.array(item.get());
    }
    int count = oddNames ? random.nextInt(4) : 1 + random.nextInt(3);
    List<String> odd = List.of("", "a", "A", "a.b", "é");
    return Type.struct(
        IntStream.range(0, count)
            .mapToObj(i -> oddNames ? odd.get(random.nextInt(odd.size())) : "f" + i)
            .toList(),
        Stream.generate(item).limit(count).toList());
  }

  /** Each column has few or many distinct values, or few and then many, and its share of NULLs. */
  public static List<List<Object>> rows(List<Field> fields, int count, Random random) {
    List<List<Object>> rows = Stream.<List<Object>>generate(ArrayList::new).limit(count).toList();
    for (Field field : fields) {
      List<Object> few =
          Stream.generate(() -> value(field.type(), random))
              .limit(1 + random.nextInt(1 << random.nextInt(9)))
              .toList();
      int fewUntil = count * random.nextInt(3) / 2;
      double nulls = field.nullable() ? new double[] {0, 0, 0.001, 0.3, 1}[random.nextInt(5)] : 0;
      int run = random.nextBoolean() ? 1 : 50;
      Object value = null;
      for (int i = 0; i < count; i++) {
        if (random.nextInt(run) == 0 || i == 0) {
          value =
              random.nextDouble() < nulls
                  ? null
                  : i < fewUntil
                      ? few.get(random.nextInt(few.size()))
                      : value(field.type(), random);
        }
        rows.get(i).add(value);
      }
    }
    return rows;
  }

  public static Object value(Type type, Random random) {
    int extreme = random.nextInt(20);
    return switch (type.kind()) {
      case BOOL -> random.nextBoolean();
      case INT64 ->
          extreme == 0
              ? Long.MIN_VALUE
              : extreme == 1 ? Long.MAX_VALUE : random.nextLong() >> random.nextInt(64);
      case FLOAT64 ->
          extreme < 6
              ? new double[] {
                    Double.NaN,
                    -0.0,
                    0.0,
                    Double.NEGATIVE_INFINITY,
                    Double.MAX_VALUE,
                    Double.MIN_VALUE
                  }
                  [extreme]
              : random.nextGaussian();
      case DECIMAL -> {
        BigInteger limit = BigInteger.TEN.pow(type.precision());
        BigInteger size =
            extreme == 0
                ? limit.subtract(BigInteger.ONE)
                : new BigInteger(random.nextInt(128), random).mod(limit);
        yield new BigDecimal(random.nextBoolean() ? size : size.negate(), type.scale());
      }
      case STRING ->
          extreme == 0
              ? ""
              : extreme == 1
                  ? "\uD83D\uDE00".repeat(40)
                  : Long.toString(random.nextInt(), 36).repeat(extreme / 4) + "é";
      case BYTES -> {
        byte[] bytes = new byte[extreme == 0 ? 200 : extreme - 1];
        random.nextBytes(bytes);
        yield new ByteString(bytes);
      }
      case DATE -> Values.box(type, between(Civil.MIN_DATE, Civil.MAX_DATE, random));
      case TIME -> Values.box(type, between(0, Civil.DAY - 1, random));
      case DATETIME, TIMESTAMP ->
          Values.box(type, between(Civil.MIN_MICROS, Civil.MAX_MICROS, random));
      case JSON -> extreme == 0 ? "null" : "{\"a\":[" + random.nextInt() + ",\"x\"]}";
      case INTERVAL -> {
        long micros = 100_000 * Civil.DAY;
        yield new ByteString(
            new Interval(
                    between(-120_000, 120_000, random),
                    between(-3_660_000, 3_660_000, random),
                    between(-micros, micros, random))
                .toBytes());
      }
      case ARRAY, STRUCT -> {
        int count =
            type.kind() == Kind.STRUCT ? type.fields().size() : extreme == 0 ? 9 : extreme % 4;
        yield BoxedNested.of(
            type,
            IntStream.range(0, count)
                .mapToObj(i -> random.nextInt(5) == 0 ? null : value(type.item(i), random))
                .toList());
      }
    };
  }

  private static long between(long least, long most, Random random) {
    int extreme = random.nextInt(20);
    return extreme == 0 ? least : extreme == 1 ? most : random.nextLong(least, most);
  }

  /** Writes rows through one part, in batches of random sizes, and returns its peak memory. */
  public static long write(
      TableWriter writer, List<Field> fields, List<List<Object>> rows, Random random) {
    try (MemoryArbiter arbiter = new MemoryArbiter(256 << 20);
        MemoryAccount account = arbiter.newAccount("part");
        MemoryAccount batches = arbiter.newAccount("batches");
        TableWriter.Part part = writer.newPart(account)) {
      for (int from = 0; from < rows.size(); ) {
        int count = Math.min(rows.size() - from, 1 + random.nextInt(Batch.CAPACITY / 2));
        try (Arena arena = new Arena(batches)) {
          part.append(batch(fields, rows.subList(from, from + count), arena, random));
        }
        drain(part);
        from += count;
      }
      part.finish();
      drain(part);
      return account.peakBytes();
    }
  }

  private static void drain(TableWriter.Part part) {
    for (int steps = 0; part.work(); steps++) {
      assertThat(steps).isLessThan(10_000);
    }
  }

  private static Batch batch(
      List<Field> fields, List<List<Object>> rows, Arena arena, Random random) {
    int stride = 1 + random.nextInt(2);
    Vector[] vectors = new Vector[fields.size()];
    for (int column = 0; column < vectors.length; column++) {
      List<Object> values = new ArrayList<>();
      for (List<Object> row : rows) {
        values.addAll(Collections.nCopies(stride, row.get(column)));
      }
      vectors[column] = vector(fields.get(column).type(), values, arena, random);
    }
    return new Batch(
        vectors,
        stride == 1 ? null : IntStream.range(0, rows.size()).map(i -> 2 * i + 1).toArray(),
        rows.size());
  }

  private static Vector vector(Type type, List<Object> values, Arena arena, Random random) {
    if (values.stream().distinct().count() == 1 && random.nextBoolean()) {
      return Values.constant(type, values.get(0), arena);
    }
    Vector flat = RandomColumns.vector(type, values, arena);
    List<Object> entries = values.stream().filter(Objects::nonNull).distinct().toList();
    if (entries.isEmpty() || entries.size() > 256 || random.nextBoolean()) {
      return flat;
    }
    long codes = arena.allocate(values.size());
    for (int i = 0; i < values.size(); i++) {
      OffHeap.putByte(codes + i, (byte) entries.indexOf(values.get(i)));
    }
    long stored = RandomColumns.vector(type, entries, arena).values();
    return Vector.coded(
        new Dictionary(Vector.flat(type, type.maxWidth(), stored, 0), entries.size()),
        1,
        codes,
        flat.validity());
  }
}
