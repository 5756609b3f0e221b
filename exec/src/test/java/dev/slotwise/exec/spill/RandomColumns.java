package dev.slotwise.exec.spill;

import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Seeded columns in the shapes that encodings tell apart, with rubbish under their NULLs. */
public final class RandomColumns {
  public static final List<Type> TYPES =
      List.of(
          Type.BOOL,
          Type.INT64,
          Type.FLOAT64,
          Type.decimal(15, 2),
          Type.NUMERIC,
          Type.STRING,
          Type.BYTES,
          Type.DATE);

  private RandomColumns() {}

  public static List<Object> values(Type type, int count, Random random) {
    int shape = random.nextInt(4);
    int bits = 1 + random.nextInt(64);
    long base = random.nextBoolean() ? 0 : random.nextLong() >> random.nextInt(64);
    double nulls = new double[] {0, 0, 0.3, 1}[random.nextInt(4)];
    List<Object> values = new ArrayList<>();
    long walk = base;
    for (int i = 0; i < count; i++) {
      long noise = random.nextLong() >> (64 - bits);
      walk += noise;
      long seed = shape == 0 ? base : shape == 1 ? walk : shape == 2 ? base + 3L * i : base + noise;
      values.add(random.nextDouble() < nulls ? null : value(type, seed, bits));
    }
    return values;
  }

  private static Object value(Type type, long seed, int bits) {
    return switch (type.kind()) {
      case BOOL -> seed % 2 == 0;
      case FLOAT64 -> Double.longBitsToDouble(seed);
      case DECIMAL ->
          type.maxWidth() == 16
              ? new BigDecimal(
                  BigInteger.valueOf(seed).shiftLeft(bits % 2 == 0 ? 0 : bits % 60), type.scale())
              : BigDecimal.valueOf(seed % 1_000_000_000_000_000L, type.scale());
      case STRING, JSON -> Long.toString(seed, 36).repeat((int) (seed & 3)) + "é".repeat(bits % 3);
      case BYTES, INTERVAL, ARRAY, STRUCT -> {
        byte[] bytes = new byte[(int) (seed & 63)];
        new Random(seed).nextBytes(bytes);
        yield new ByteString(bytes);
      }
      case DATE -> Values.box(type, seed % 700_000);
      default -> Values.box(type, seed);
    };
  }

  /** A flat vector at the type's full width. */
  public static Vector vector(Type type, List<?> values, Arena arena) {
    int width = type.maxWidth();
    long data = arena.allocate((long) width * values.size());
    long validity = arena.allocate(Validity.bytes(values.size()));
    OffHeap.fill(data, (long) width * values.size(), (byte) 0x7B);
    Validity.setAllValid(validity, values.size());
    for (int i = 0; i < values.size(); i++) {
      long to = data + (long) width * i;
      if (values.get(i) == null) {
        Validity.setNull(validity, i);
      } else {
        OffHeap.copy(Values.constant(type, values.get(i), arena).values(), to, width);
      }
    }
    return Vector.flat(type, width, data, validity);
  }

  public static List<Object> read(Vector vector, int count) {
    List<Object> values = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      values.add(Values.get(vector, i));
    }
    return values;
  }
}
