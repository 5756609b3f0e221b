package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DecimalType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A file's top-level columns with their SQL types, and the number of chunks in a row group. */
record Schema(List<ParquetColumn> columns, int leaves) {
  private record Mapping(Type type, Conversion conversion) {}

  static Schema of(List<SchemaElement> elements) {
    List<ParquetColumn> columns = new ArrayList<>();
    int next = 1;
    int leaves = 0;
    int count = elements.isEmpty() ? 0 : elements.get(0).getNum_children();
    while (columns.size() < count) {
      int first = next;
      int leaf = leaves;
      for (long open = 1; open > 0; open--) {
        if (next == elements.size() || elements.get(next).getNum_children() < 0) {
          throw ParquetFault.damaged("the schema is incomplete");
        }
        SchemaElement element = elements.get(next++);
        open += element.getNum_children();
        leaves += element.getNum_children() == 0 && element.isSetType() ? 1 : 0;
      }
      columns.add(column(elements.get(first), leaf));
    }
    if (columns.isEmpty() || next != elements.size()) {
      throw ParquetFault.damaged("the schema has no columns, or miscounts them");
    }
    return new Schema(List.copyOf(columns), leaves);
  }

  private static ParquetColumn column(SchemaElement element, int leaf) {
    String name = element.getName();
    if (element.getNum_children() > 0
        || !element.isSetType()
        || element.getRepetition_type() == FieldRepetitionType.REPEATED) {
      return ParquetColumn.refused(name, "a nested column (a list, struct or map)");
    }
    Physical physical = Physical.valueOf(element.getType().name());
    int width = physical.width == 0 ? element.getType_length() : physical.width;
    if (width <= 0 || !element.isSetRepetition_type()) {
      throw ParquetFault.damaged("column '" + name + "' is not fully described");
    }
    if (element.getConverted_type() == ConvertedType.INTERVAL) {
      return ParquetColumn.refused(name, "the type INTERVAL");
    }
    Annotation annotation = new Annotation(element);
    DecimalType decimal = annotation.decimal();
    Mapping mapping;
    if (decimal == null) {
      mapping = map(physical, width, annotation);
    } else if (decimal.precision < 1
        || decimal.precision > Type.MAX_PRECISION
        || decimal.scale < 0
        || decimal.scale > decimal.precision) {
      return ParquetColumn.refused(
          name, "the type DECIMAL(" + decimal.precision + "," + decimal.scale + ")");
    } else {
      mapping = mapDecimal(physical, Type.decimal(decimal.precision, decimal.scale), name);
    }
    boolean optional = element.getRepetition_type() == FieldRepetitionType.OPTIONAL;
    Field field = new Field(name, mapping.type(), optional);
    return new ParquetColumn(
        field, leaf, physical, width, mapping.conversion(), annotation.isUnsigned(), null);
  }

  private static Mapping mapDecimal(Physical physical, Type type, String name) {
    return switch (physical) {
      case INT32, INT64 -> new Mapping(type, Conversion.NONE);
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> new Mapping(type, Conversion.BIG_ENDIAN_DECIMAL);
      default -> throw ParquetFault.damaged("decimal '" + name + "' is stored as " + physical);
    };
  }

  private static Mapping map(Physical physical, int width, Annotation annotation) {
    Type bytes = annotation.isText() ? Type.STRING : Type.BYTES;
    return switch (physical) {
      case BOOLEAN -> new Mapping(Type.BOOL, Conversion.NONE);
      case INT32, INT64 -> mapInteger(physical, annotation);
      case INT96 -> new Mapping(Type.DATETIME, Conversion.INT96);
      case FLOAT -> new Mapping(Type.FLOAT64, Conversion.FLOAT_32);
      case DOUBLE -> new Mapping(Type.FLOAT64, Conversion.NONE);
      case BYTE_ARRAY -> new Mapping(bytes, Conversion.NONE);
      case FIXED_LEN_BYTE_ARRAY -> {
        if (width == 16 && annotation.logical.isSetUUID()) {
          yield new Mapping(Type.STRING, Conversion.UUID);
        }
        yield width == 2 && annotation.logical.isSetFLOAT16()
            ? new Mapping(Type.FLOAT64, Conversion.FLOAT_16)
            : new Mapping(bytes, Conversion.FIXED_BYTES);
      }
    };
  }

  private static Mapping mapInteger(Physical physical, Annotation annotation) {
    LogicalType logical = annotation.logical;
    if (logical.isSetTIMESTAMP()) {
      Type type = logical.getTIMESTAMP().isAdjustedToUTC ? Type.TIMESTAMP : Type.DATETIME;
      return new Mapping(type, fromUnit(logical.getTIMESTAMP().unit));
    } else if (logical.isSetTIME()) {
      return new Mapping(Type.TIME, fromUnit(logical.getTIME().unit));
    } else if (physical == Physical.INT32
        && (logical.isSetDATE() || annotation.is(ConvertedType.DATE))) {
      return new Mapping(Type.DATE, Conversion.IN_RANGE);
    } else if (annotation.is(ConvertedType.TIME_MILLIS)) {
      return new Mapping(Type.TIME, Conversion.MILLIS);
    } else if (annotation.is(ConvertedType.TIME_MICROS)) {
      return new Mapping(Type.TIME, Conversion.IN_RANGE);
    } else if (annotation.is(ConvertedType.TIMESTAMP_MILLIS)) {
      return new Mapping(Type.TIMESTAMP, Conversion.MILLIS);
    } else if (annotation.is(ConvertedType.TIMESTAMP_MICROS)) {
      return new Mapping(Type.TIMESTAMP, Conversion.IN_RANGE);
    } else if (annotation.isUnsigned()) {
      return physical == Physical.INT32
          ? new Mapping(Type.INT64, Conversion.UNSIGNED_32)
          : new Mapping(Type.decimal(20, 0), Conversion.UNSIGNED_64);
    }
    return new Mapping(Type.INT64, Conversion.NONE);
  }

  private static Conversion fromUnit(TimeUnit unit) {
    if (unit.isSetMILLIS()) {
      return Conversion.MILLIS;
    } else if (unit.isSetMICROS()) {
      return Conversion.IN_RANGE;
    } else if (unit.isSetNANOS()) {
      return Conversion.NANOS;
    }
    throw ParquetFault.unsupported("a unit of time that it uses");
  }

  /** A column's meaning, which writers give as a logical type, an older converted type, or both. */
  private static final class Annotation {
    private final SchemaElement element;
    private final LogicalType logical;

    Annotation(SchemaElement element) {
      this.element = element;
      this.logical = element.isSetLogicalType() ? element.getLogicalType() : new LogicalType();
    }

    boolean is(ConvertedType... types) {
      return Arrays.asList(types).contains(element.getConverted_type());
    }

    boolean isText() {
      return logical.isSetSTRING()
          || logical.isSetENUM()
          || logical.isSetJSON()
          || is(ConvertedType.UTF8, ConvertedType.ENUM, ConvertedType.JSON);
    }

    boolean isUnsigned() {
      return logical.isSetINTEGER()
          ? !logical.getINTEGER().isSigned
          : is(ConvertedType.UINT_8, ConvertedType.UINT_16)
              || is(ConvertedType.UINT_32, ConvertedType.UINT_64);
    }

    @Nullable DecimalType decimal() {
      if (logical.isSetDECIMAL()) {
        return logical.getDECIMAL();
      }
      return is(ConvertedType.DECIMAL)
          ? new DecimalType(element.getScale(), element.getPrecision())
          : null;
    }
  }
}
