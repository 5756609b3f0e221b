package dev.slotwise.exec.format.arrow;

import static org.apache.arrow.flatbuf.Type.Binary;
import static org.apache.arrow.flatbuf.Type.BinaryView;
import static org.apache.arrow.flatbuf.Type.LargeBinary;
import static org.apache.arrow.flatbuf.Type.LargeList;
import static org.apache.arrow.flatbuf.Type.LargeListView;
import static org.apache.arrow.flatbuf.Type.LargeUtf8;
import static org.apache.arrow.flatbuf.Type.ListView;
import static org.apache.arrow.flatbuf.Type.Null;
import static org.apache.arrow.flatbuf.Type.RunEndEncoded;
import static org.apache.arrow.flatbuf.Type.Struct_;
import static org.apache.arrow.flatbuf.Type.Utf8;
import static org.apache.arrow.flatbuf.Type.Utf8View;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.arrow.flatbuf.Date;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.DictionaryEncoding;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FixedSizeBinary;
import org.apache.arrow.flatbuf.FixedSizeList;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Interval;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.TimeUnit;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Union;
import org.apache.arrow.flatbuf.UnionMode;
import org.jspecify.annotations.Nullable;

/** Gives the fields of an Arrow schema their SQL types. */
public final class SchemaReader {
  /** Keys of a field's metadata: our type of a string, and a struct field's own name. */
  static final String TYPE_KEY = "slotwise.type";

  static final String NAME_KEY = "slotwise.name";

  private static final long[] UNIT_NANOS = {1_000_000_000, 1_000_000, 1_000, 1};

  private record Shape(Type type, Layout layout, int width, long unit, @Nullable String refusal) {
    Shape(Type type, Layout layout, int width) {
      this(type, layout, width, 0, null);
    }
  }

  /** Fields can share children and names, so a few bytes could otherwise describe any number. */
  private long budget;

  private SchemaReader(long bytes) {
    this.budget = 16 * bytes;
  }

  /** Throws a {@link FileFault}, or whatever FlatBuffers throws for bytes that are not valid. */
  public static List<ArrowField> read(Schema schema) {
    if (schema.endianness() != Endianness.Little) {
      throw FileFault.unsupported("big-endian data");
    }
    SchemaReader reader = new SchemaReader(schema.getByteBuffer().capacity());
    List<ArrowField> fields = new ArrayList<>();
    while (fields.size() < schema.fieldsLength()) {
      fields.add(reader.field(schema.fields(fields.size()), 0));
    }
    if (fields.isEmpty()) {
      throw new FileFault(SqlState.BAD_FILE, "it has no columns");
    }
    return List.copyOf(fields);
  }

  private ArrowField field(Field field, int depth) {
    if (depth > Type.MAX_DEPTH) {
      throw FileFault.unsupported("nesting more than " + Type.MAX_DEPTH + " deep");
    }
    String name =
        spend(
            Objects.requireNonNullElse(
                metadata(field, NAME_KEY), Objects.requireNonNullElse(field.name(), "")));
    List<ArrowField> children = new ArrayList<>();
    while (children.size() < field.childrenLength()) {
      children.add(field(field.children(children.size()), depth + 1));
    }
    Shape shape = shape(field, children);
    String refusal =
        children.stream()
            .map(ArrowField::refusal)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(shape.refusal);
    return new ArrowField(
        name,
        refusal == null ? shape.type : Type.BYTES,
        shape.layout,
        shape.width,
        shape.unit,
        List.copyOf(children),
        coding(field.dictionary()),
        refusal);
  }

  private String spend(String text) {
    budget -= 16 + text.length();
    if (budget < 0) {
      throw FileFault.damaged("its schema describes more than it holds");
    }
    return text;
  }

  private @Nullable String metadata(Field field, String key) {
    for (int i = 0; i < field.customMetadataLength(); i++) {
      if (key.equals(spend(String.valueOf(field.customMetadata(i).key())))) {
        return field.customMetadata(i).value();
      }
    }
    return null;
  }

  private static ArrowField.@Nullable Coding coding(@Nullable DictionaryEncoding encoding) {
    if (encoding == null) {
      return null;
    }
    Shape index =
        encoding.indexType() == null
            ? new Shape(Type.INT64, Layout.SIGNED, 4)
            : integer(encoding.indexType());
    return new ArrowField.Coding(
        encoding.id(),
        new ArrowField("", index.type, index.layout, index.width, 0, List.of(), null, null));
  }

  private Shape shape(Field field, List<ArrowField> children) {
    return switch (field.typeType()) {
      case Utf8 -> new Shape(text(field), Layout.BINARY, 4);
      case LargeUtf8 -> new Shape(text(field), Layout.BINARY, 8);
      case Utf8View -> new Shape(text(field), Layout.VIEW, 16);
      case Binary -> new Shape(Type.BYTES, Layout.BINARY, 4);
      case LargeBinary -> new Shape(Type.BYTES, Layout.BINARY, 8);
      case BinaryView -> new Shape(Type.BYTES, Layout.VIEW, 16);
      case Null -> new Shape(Type.INT64, Layout.NULL, 0);
      case Struct_ -> new Shape(struct(children), Layout.STRUCT, 0);
      case RunEndEncoded -> runs(children);
      case LargeList -> new Shape(array(children), Layout.LIST, 8);
      case ListView -> new Shape(array(children), Layout.LIST_VIEW, 4);
      case LargeListView -> new Shape(array(children), Layout.LIST_VIEW, 8);
      case org.apache.arrow.flatbuf.Type.List -> new Shape(array(children), Layout.LIST, 4);
      case org.apache.arrow.flatbuf.Type.Map -> new Shape(map(children), Layout.LIST, 4);
      case org.apache.arrow.flatbuf.Type.FixedSizeList ->
          new Shape(
              array(children),
              Layout.FIXED_LIST,
              size(typeOf(field, new FixedSizeList()).listSize()));
      case org.apache.arrow.flatbuf.Type.FixedSizeBinary ->
          new Shape(
              Type.BYTES,
              Layout.FIXED_BINARY,
              size(typeOf(field, new FixedSizeBinary()).byteWidth()));
      case org.apache.arrow.flatbuf.Type.Union -> {
        boolean dense = typeOf(field, new Union()).mode() == UnionMode.Dense;
        yield new Shape(
            Type.BYTES, dense ? Layout.DENSE_UNION : Layout.SPARSE_UNION, 0, 0, "a union");
      }
      default -> number(field);
    };
  }

  private static Shape number(Field field) {
    return switch (field.typeType()) {
      case org.apache.arrow.flatbuf.Type.Bool -> new Shape(Type.BOOL, Layout.BOOL, 0);
      case org.apache.arrow.flatbuf.Type.Int -> integer(typeOf(field, new Int()));
      case org.apache.arrow.flatbuf.Type.FloatingPoint ->
          new Shape(
              Type.FLOAT64,
              Layout.FLOAT,
              bytes(16 << typeOf(field, new FloatingPoint()).precision(), 2, 8));
      case org.apache.arrow.flatbuf.Type.Decimal -> decimal(typeOf(field, new Decimal()));
      case org.apache.arrow.flatbuf.Type.Date ->
          typeOf(field, new Date()).unit() == DateUnit.DAY
              ? new Shape(Type.DATE, Layout.TIME, 4, 1000 * Civil.DAY, null)
              : new Shape(Type.DATE, Layout.TIME, 8, UNIT_NANOS[TimeUnit.MILLISECOND], null);
      case org.apache.arrow.flatbuf.Type.Time -> {
        Time time = typeOf(field, new Time());
        yield new Shape(
            Type.TIME, Layout.TIME, bytes(time.bitWidth(), 4, 8), UNIT_NANOS[time.unit()], null);
      }
      case org.apache.arrow.flatbuf.Type.Timestamp -> {
        Timestamp time = typeOf(field, new Timestamp());
        boolean local = time.timezone() == null || time.timezone().isEmpty();
        yield new Shape(
            local ? Type.DATETIME : Type.TIMESTAMP, Layout.TIME, 8, UNIT_NANOS[time.unit()], null);
      }
      case org.apache.arrow.flatbuf.Type.Duration ->
          new Shape(
              Type.INTERVAL,
              Layout.DURATION,
              8,
              UNIT_NANOS[typeOf(field, new Duration()).unit()],
              null);
      case org.apache.arrow.flatbuf.Type.Interval ->
          new Shape(
              Type.INTERVAL,
              Layout.INTERVAL,
              bytes(32 << typeOf(field, new Interval()).unit(), 4, 16));
      default -> throw FileFault.unsupported("the type number " + field.typeType());
    };
  }

  private static <T extends com.google.flatbuffers.Table> T typeOf(Field field, T type) {
    if (field.type(type) == null) {
      throw FileFault.damaged("a column's type is not described");
    }
    return type;
  }

  private Type text(Field field) {
    String own = metadata(field, TYPE_KEY);
    return "JSON".equals(own) ? Type.JSON : "INTERVAL".equals(own) ? Type.INTERVAL : Type.STRING;
  }

  private static Shape integer(Int type) {
    int width = bytes(type.bitWidth(), 1, 8);
    return type.isSigned()
        ? new Shape(Type.INT64, Layout.SIGNED, width)
        : new Shape(width == 8 ? Type.decimal(20, 0) : Type.INT64, Layout.UNSIGNED, width);
  }

  private static Shape decimal(Decimal type) {
    int width = bytes(type.bitWidth(), 4, 32);
    int precision = type.precision();
    int scale = type.scale();
    return precision < 1 || precision > Type.MAX_PRECISION || scale < 0 || scale > precision
        ? new Shape(
            Type.BYTES,
            Layout.DECIMAL,
            width,
            0,
            "the type DECIMAL(" + precision + "," + scale + ")")
        : new Shape(Type.decimal(precision, scale), Layout.DECIMAL, width);
  }

  private static int bytes(int bits, int least, int most) {
    if (Integer.bitCount(bits) != 1 || bits < 8 * least || bits > 8 * most) {
      throw FileFault.damaged("a type has " + bits + " bits");
    }
    return bits / 8;
  }

  private static int size(int size) {
    if (size < 0) {
      throw FileFault.damaged("a type has a negative size");
    }
    return size;
  }

  private static Type array(List<ArrowField> children) {
    if (children.size() != 1) {
      throw FileFault.damaged("a list does not have one type of element");
    }
    return Type.array(children.get(0).type());
  }

  private static Type map(List<ArrowField> children) {
    Type entry = array(children).element();
    return Type.array(
        entry.fields().size() == 2
            ? Type.struct(List.of("key", "value"), List.of(entry.item(0), entry.item(1)))
            : entry);
  }

  private static Type struct(List<ArrowField> children) {
    return Type.struct(
        children.stream().map(ArrowField::name).toList(),
        children.stream().map(ArrowField::type).toList());
  }

  private static Shape runs(List<ArrowField> children) {
    if (children.size() != 2
        || children.get(0).layout() != Layout.SIGNED
        || children.get(0).coding() != null) {
      throw FileFault.damaged("a run-end encoded column does not have ends and values");
    }
    return new Shape(children.get(1).type(), Layout.RUNS, 0);
  }
}
