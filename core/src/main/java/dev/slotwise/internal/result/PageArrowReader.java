package dev.slotwise.internal.result;

import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.BaseVariableWidthVector;
import org.apache.arrow.vector.BitVectorHelper;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/** Gives pages as Arrow batches, in the plain layouts that every Arrow library reads. */
public final class PageArrowReader extends ArrowReader {
  private final List<Field> fields;
  private final Supplier<@Nullable Page> pages;
  private final Runnable closeSource;
  private long bytesRead;

  public PageArrowReader(List<Field> fields, Supplier<@Nullable Page> pages, Runnable closeSource) {
    super(CollectedMemory.newAllocator());
    this.fields = fields;
    this.pages = pages;
    this.closeSource = closeSource;
  }

  @Override
  public boolean loadNextBatch() throws IOException {
    Page page = pages.get();
    VectorSchemaRoot root = getVectorSchemaRoot();
    if (page == null) {
      root.setRowCount(0);
      return false;
    }
    for (int i = 0; i < fields.size(); i++) {
      if (fields.get(i).type().kind().isNested()) {
        NestedVectors.fill(root.getVector(i), fields.get(i).type(), page.column(i), page.count());
      } else {
        fill(root.getVector(i), page.column(i), page.count());
      }
    }
    root.setRowCount(page.count());
    bytesRead += page.bytes();
    return true;
  }

  @Override
  public long bytesRead() {
    return bytesRead;
  }

  @Override
  protected void closeReadSource() {
    closeSource.run();
  }

  @Override
  protected Schema readSchema() {
    return new Schema(
        fields.stream()
            .map(field -> arrowField(field.name(), field.type(), field.nullable()))
            .toList());
  }

  private static org.apache.arrow.vector.types.pojo.Field arrowField(
      String name, Type type, boolean nullable) {
    return new org.apache.arrow.vector.types.pojo.Field(
        name,
        new FieldType(nullable, arrowType(type), null),
        IntStream.range(0, type.fields().size())
            .mapToObj(
                i ->
                    arrowField(
                        type.kind() == Kind.ARRAY ? "item" : type.uniqueName(i),
                        type.item(i),
                        true))
            .toList());
  }

  private static ArrowType arrowType(Type type) {
    return switch (type.kind()) {
      case BOOL -> ArrowType.Bool.INSTANCE;
      case INT64 -> new ArrowType.Int(64, true);
      case FLOAT64 -> new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE);
      case DECIMAL -> new ArrowType.Decimal(type.precision(), type.scale(), 128);
      case STRING, JSON, INTERVAL -> ArrowType.Utf8.INSTANCE;
      case BYTES -> ArrowType.Binary.INSTANCE;
      case ARRAY -> ArrowType.List.INSTANCE;
      case STRUCT -> ArrowType.Struct.INSTANCE;
      case DATE -> new ArrowType.Date(DateUnit.DAY);
      case TIME -> new ArrowType.Time(TimeUnit.MICROSECOND, 64);
      case DATETIME -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, null);
      case TIMESTAMP -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, "UTC");
    };
  }

  private static void fill(FieldVector vector, PageColumn column, int count) {
    // A caller who unloaded the last batch shares its buffers, which must then be left alone.
    boolean shared = Arrays.stream(vector.getBuffers(false)).anyMatch(PageArrowReader::isShared);
    if (shared || vector.getValueCapacity() < count) {
      vector.setInitialCapacity(count);
      vector.allocateNew();
    } else {
      vector.reset();
    }
    if (vector instanceof BaseVariableWidthVector strings) {
      for (int row = 0; row < count; row++) {
        if (!column.isNull(row)) {
          int start = column.start(row);
          strings.setSafe(row, column.allBytes(), start, column.end(row) - start);
        }
      }
      return;
    }
    ArrowBuf validity = vector.getValidityBuffer();
    ArrowBuf data = vector.getDataBuffer();
    for (int row = 0; row < count; row++) {
      if (!column.isNull(row)) {
        BitVectorHelper.setBit(validity, row);
        put(data, column, row);
      }
    }
  }

  private static void put(ArrowBuf data, PageColumn column, int row) {
    long value = column.stored(row);
    switch (column.kind()) {
      case BOOL -> BitVectorHelper.setValidityBit(data, row, (int) value);
      case DATE -> data.setInt(4L * row, (int) value);
      case DECIMAL -> {
        data.setLong(16L * row, value);
        data.setLong(16L * row + 8, column.upperHalf(row));
      }
      default -> data.setLong(8L * row, value);
    }
  }

  /** A vector itself holds two references at most: its validity shares an allocation. */
  private static boolean isShared(ArrowBuf buffer) {
    return buffer.refCnt() > 2;
  }
}
