package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.parquet.write.Hints;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DecimalType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Gives the leaves of a schema their SQL types. */
final class LeafTypes {
  private record Mapping(Type type, Conversion conversion) {}

  private LeafTypes() {}

  /** What keeps a leaf from being read, if anything does. */
  static @Nullable String refusal(SchemaElement element) {
    DecimalType decimal = new Annotation(element).decimal();
    if (!element.isSetType()) {
      return "a group with no columns";
    } else if (decimal != null
        && (decimal.precision < 1
            || decimal.precision > Type.MAX_PRECISION
            || decimal.scale < 0
            || decimal.scale > decimal.precision)) {
      return "the type DECIMAL(" + decimal.precision + "," + decimal.scale + ")";
    }
    return null;
  }

  /**
   * @param ours whether we wrote the file, so that its JSON is in our normal form
   * @param hint the type that our writer noted for the leaf
   */
  static ParquetColumn column(
      SchemaElement element,
      int leaf,
      int definition,
      int repetition,
      boolean ours,
      @Nullable String hint) {
    String name = element.getName();
    Physical physical = Physical.valueOf(element.getType().name());
    int width = physical.width == 0 ? element.getType_length() : physical.width;
    if (width <= 0) {
      throw FileFault.damaged("column '" + name + "' is not fully described");
    }
    Annotation annotation = new Annotation(element);
    DecimalType decimal = annotation.decimal();
    Mapping mapping;
    if (decimal != null) {
      mapping = mapDecimal(physical, Type.decimal(decimal.precision, decimal.scale), name);
    } else if (physical == Physical.BYTE_ARRAY && Hints.INTERVAL.equals(hint)) {
      mapping = new Mapping(Type.INTERVAL, Conversion.INTERVAL_TEXT);
    } else if (physical == Physical.BYTE_ARRAY && ours && annotation.logical.isSetJSON()) {
      mapping = new Mapping(Type.JSON, Conversion.NONE);
    } else {
      mapping = map(physical, width, annotation);
    }
    return new ParquetColumn(
        name,
        mapping.type(),
        leaf,
        physical,
        width,
        mapping.conversion(),
        annotation.isUnsigned(),
        definition,
        repetition);
  }

  private static Mapping mapDecimal(Physical physical, Type type, String name) {
    return switch (physical) {
      case INT32, INT64 -> new Mapping(type, Conversion.NONE);
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> new Mapping(type, Conversion.BIG_ENDIAN_DECIMAL);
      default -> throw FileFault.damaged("decimal '" + name + "' is stored as " + physical);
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
        } else if (width == 12 && annotation.is(ConvertedType.INTERVAL)) {
          yield new Mapping(Type.INTERVAL, Conversion.INTERVAL);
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
    throw FileFault.unsupported("a unit of time that it uses");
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
