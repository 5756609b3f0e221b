package dev.slotwise.internal.result;

import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;

/** The Arrow types of a page's columns. */
final class ArrowSchemas {
  private ArrowSchemas() {}

  static Schema of(List<Field> fields) {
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
}
