package dev.slotwise.exec.result;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.text.ValueText;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one column of a page. Only the methods that may return null can be asked for a NULL. */
public final class PageColumn {
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final byte[] page;
  private final Type type;
  private final Kind kind;
  private final boolean hasNulls;
  private final int validity;
  private final int offsets;
  private final int data;
  private final PageColumn[] children;

  private PageColumn(byte[] page, ColumnLayout layout) {
    this.page = page;
    this.type = layout.type();
    this.kind = type.kind();
    this.hasNulls = layout.nulls() > 0;
    this.validity = layout.validity();
    this.offsets = layout.offsets();
    this.data = layout.data();
    this.children = of(page, layout.children());
  }

  static PageColumn[] of(byte[] page, List<ColumnLayout> layouts) {
    PageColumn[] columns = new PageColumn[layouts.size()];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = new PageColumn(page, layouts.get(i));
    }
    return columns;
  }

  public Kind kind() {
    return kind;
  }

  public boolean isNull(int row) {
    return hasNulls && !bit(validity, row);
  }

  public boolean bool(int row) {
    return bit(data, row);
  }

  public long int64(int row) {
    return word(row);
  }

  public double float64(int row) {
    return Double.longBitsToDouble(word(row));
  }

  public BigDecimal decimal(int row) {
    long low = word(2 * row);
    long high = word(2 * row + 1);
    return high == low >> 63
        ? BigDecimal.valueOf(low, type.scale())
        : new BigDecimal(new Int128(high, low).toBigInteger(), type.scale());
  }

  public byte[] bytes(int row) {
    return Arrays.copyOfRange(page, data + offset(row), data + offset(row + 1));
  }

  /** The value as programs get it: bytes in an array, an INTERVAL as text, and items in a list. */
  public @Nullable Object value(int row) {
    if (isNull(row)) {
      return null;
    }
    return switch (kind) {
      case BYTES -> bytes(row);
      case INTERVAL -> string(row);
      case ARRAY, STRUCT -> Collections.unmodifiableList(items(row, false));
      default -> box(row);
    };
  }

  public @Nullable String text(int row, ZoneId zone) {
    if (isNull(row)) {
      return null;
    }
    return switch (kind) {
      case STRING, JSON, INTERVAL -> string(row);
      case INT64 -> Long.toString(word(row));
      case DECIMAL -> decimal(row).toPlainString();
      case BYTES -> Base64.getEncoder().encodeToString(bytes(row));
      default -> ValueText.format(type, box(row), zone);
    };
  }

  /** The value in the boxed form of its kind. */
  @Nullable Object boxed(int row) {
    return isNull(row) ? null : box(row);
  }

  private Object box(int row) {
    return switch (kind) {
      case BOOL -> bool(row);
      case FLOAT64 -> float64(row);
      case DECIMAL -> decimal(row);
      case DATE -> Values.box(type, (int) INTS.get(page, data + Integer.BYTES * row));
      case STRING, JSON -> string(row);
      case BYTES -> new ByteString(bytes(row));
      case INTERVAL -> new ByteString(requireNonNull(Interval.parse(string(row))).toBytes());
      case ARRAY, STRUCT -> BoxedNested.of(type, items(row, true));
      case INT64, TIME, DATETIME, TIMESTAMP -> Values.box(type, word(row));
    };
  }

  private List<@Nullable Object> items(int row, boolean boxed) {
    boolean array = kind == Kind.ARRAY;
    int count = array ? offset(row + 1) - offset(row) : children.length;
    List<@Nullable Object> items = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      PageColumn child = children[array ? 0 : i];
      int position = array ? offset(row) + i : row;
      items.add(boxed ? child.boxed(position) : child.value(position));
    }
    return items;
  }

  private String string(int row) {
    int start = offset(row);
    return new String(page, data + start, offset(row + 1) - start, StandardCharsets.UTF_8);
  }

  private boolean bit(int bitmap, int row) {
    return (page[bitmap + (row >>> 3)] >> (row & 7) & 1) != 0;
  }

  private int offset(int row) {
    return (int) INTS.get(page, offsets + Integer.BYTES * row);
  }

  private long word(int index) {
    return (long) LONGS.get(page, data + Long.BYTES * index);
  }
}
