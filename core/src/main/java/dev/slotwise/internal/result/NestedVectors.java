package dev.slotwise.internal.result;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.text.ValueText;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.TimeMicroVector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VarBinaryVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.StructVector;
import org.jspecify.annotations.Nullable;

/** Writes ARRAY and STRUCT values into Arrow's List and Struct vectors and their children. */
final class NestedVectors {
  private NestedVectors() {}

  static void fill(FieldVector vector, Type type, PageColumn column, int count) {
    // New buffers each time, since a caller who unloaded the last batch shares the old ones.
    vector.clear();
    vector.setInitialCapacity(count);
    vector.allocateNew();
    for (int row = 0; row < count; row++) {
      set(vector, row, type, column.boxed(row));
    }
  }

  private static void set(FieldVector vector, int row, Type type, @Nullable Object value) {
    if (value == null) {
      return;
    }
    if (vector instanceof ListVector list) {
      List<@Nullable Object> items = BoxedNested.items(type, value);
      int first = list.startNewValue(row);
      for (int i = 0; i < items.size(); i++) {
        set(list.getDataVector(), first + i, type.element(), items.get(i));
      }
      list.endValue(row, items.size());
    } else if (vector instanceof StructVector struct) {
      List<@Nullable Object> items = BoxedNested.items(type, value);
      struct.setIndexDefined(row);
      for (int i = 0; i < items.size(); i++) {
        set((FieldVector) struct.getChildByOrdinal(i), row, type.item(i), items.get(i));
      }
    } else if (vector instanceof VarBinaryVector bytes) {
      bytes.setSafe(row, ((ByteString) value).toArray());
    } else if (vector instanceof VarCharVector text) {
      text.setSafe(
          row, ValueText.format(type, value, ZoneOffset.UTC).getBytes(StandardCharsets.UTF_8));
    } else if (vector instanceof Float8Vector reals) {
      reals.setSafe(row, (Double) value);
    } else if (vector instanceof DecimalVector decimals) {
      decimals.setSafe(row, (BigDecimal) value);
    } else {
      setInteger(vector, row, Values.unbox(type, value));
    }
  }

  private static void setInteger(FieldVector vector, int row, long stored) {
    if (vector instanceof BitVector flags) {
      flags.setSafe(row, (int) stored);
    } else if (vector instanceof DateDayVector days) {
      days.setSafe(row, (int) stored);
    } else if (vector instanceof TimeMicroVector times) {
      times.setSafe(row, stored);
    } else if (vector instanceof TimeStampVector moments) {
      moments.setSafe(row, stored);
    } else {
      ((BigIntVector) vector).setSafe(row, stored);
    }
  }
}
