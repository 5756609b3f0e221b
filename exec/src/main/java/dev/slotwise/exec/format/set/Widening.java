package dev.slotwise.exec.format.set;

import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.nested.NestedBuilder;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** Converts one file's values to the {@link CommonType} of their column. One thread's. */
final class Widening {
  private final Type from;
  private final Type to;
  private final String place;
  private final Arena arena;
  private final NestedBuilder builder;

  /** For each field of the wider type, or for its elements: where it is read, or -1, and how. */
  private final int[] sources;

  private final @Nullable Widening[] items;

  /** {@code place} names the column and the file, for errors. */
  Widening(Type from, Type to, String place, Arena arena) {
    this.from = from;
    this.to = to;
    this.place = place;
    this.arena = arena;
    this.builder = new NestedBuilder(arena);
    this.sources = new int[to.fields().size()];
    this.items = new Widening[sources.length];
    for (int i = 0; i < sources.length; i++) {
      sources[i] = to.kind() == Kind.ARRAY ? 0 : CommonType.match(to, i, from);
      items[i] =
          sources[i] < 0 ? null : new Widening(from.item(sources[i]), to.item(i), place, arena);
    }
  }

  /** A boxed bound in the wider type, or null if it is not one there. */
  static @Nullable Object bound(@Nullable Object value, Type from, Type to) {
    if (value == null || from.equals(to)) {
      return value;
    }
    return switch (to.kind()) {
      case DECIMAL ->
          (value instanceof Long whole ? BigDecimal.valueOf(whole) : (BigDecimal) value)
              .setScale(to.scale());
      case FLOAT64 -> ((Long) value).doubleValue();
      case DATETIME -> ((LocalDate) value).atStartOfDay();
      default -> null;
    };
  }

  /** The result lives in the arena. */
  Vector apply(Vector vector, int rows, int @Nullable [] selection, int selected) {
    int width = to.kind() == Kind.DECIMAL ? 16 : to.maxWidth();
    long values = arena.allocate((long) rows * width);
    long validity = vector.mayHaveNulls() ? arena.allocate(Validity.bytes(rows)) : 0;
    if (validity != 0) {
      Validity.setAllValid(validity, rows);
    }
    for (int i = 0; i < (selection == null ? rows : selected); i++) {
      int row = selection == null ? i : selection[i];
      long target = values + (long) row * width;
      if (vector.isNull(row)) {
        Validity.setNull(validity, row);
      } else if (from.kind().isView()) {
        long view = vector.address(row);
        Views.copy(from.kind().isNested() ? nested(Views.data(view)) : view, target);
      } else {
        number(vector.address(row), vector.valueWidth(), target);
      }
    }
    if (width > to.maxWidth()) {
      for (int row = 0; row < rows; row++) {
        OffHeap.putLong(values + 8L * row, OffHeap.getLong(values + 16L * row));
      }
    }
    return Vector.flat(to, to.maxWidth(), values, validity);
  }

  /** Writes a number or time in the bytes that {@link Nested#widthOf} gives. */
  private void number(long address, int width, long target) {
    long value = OffHeap.getInteger(address, width);
    switch (to.kind()) {
      case DATETIME -> OffHeap.putLong(target, value * Civil.DAY);
      case FLOAT64 -> {
        if ((long) (double) value != value || value == Long.MAX_VALUE) {
          throw new QueryException(
              SqlState.OUT_OF_RANGE,
              "%s holds %d, which a FLOAT64 cannot hold exactly, and is FLOAT64 in other files. Read the files apart"
                  .formatted(place, value));
        }
        OffHeap.putDouble(target, (double) value);
      }
      default -> {
        Int128 scaled =
            scaleUp(
                width == 16 ? new Int128(OffHeap.getLong(address + 8), value) : Int128.of(value));
        OffHeap.putLong(target, scaled.low());
        OffHeap.putLong(target + 8, scaled.high());
      }
    }
  }

  /** The common type has the digits for it, so it cannot overflow. */
  private Int128 scaleUp(Int128 value) {
    long high = value.high();
    long low = value.low();
    for (int digits = to.scale() - from.scale(); digits > 0; digits--) {
      high = high * 10 + Math.multiplyHigh(low, 10) + (low < 0 ? 10 : 0);
      low *= 10;
    }
    return new Int128(high, low);
  }

  private long nested(long value) {
    boolean array = to.kind() == Kind.ARRAY;
    int count = array ? Nested.count(value) : sources.length;
    builder.start(Nested.widthIn(to), count);
    for (int i = 0; i < count; i++) {
      int source = array ? i : sources[i];
      Widening item = items[array ? 0 : i];
      if (item == null || Nested.isNull(value, source)) {
        builder.addNull();
      } else if (item.from.kind().isNested()) {
        builder.addView(item.nested(Nested.address(value, source)));
      } else if (item.from.kind().isView() || item.from.equals(item.to)) {
        builder.addItem(value, source);
      } else {
        long number = arena.allocate(16);
        item.number(Nested.address(value, source), Nested.length(value, source), number);
        builder.addBytes(number, Nested.widthOf(item.to));
      }
    }
    return builder.finish();
  }
}
