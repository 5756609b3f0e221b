package dev.slotwise.exec.format.parquet.write;

import dev.slotwise.exec.format.file.ColumnNames;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DateType;
import org.apache.parquet.format.DecimalType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.JsonType;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.ListType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.MicroSeconds;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.TimeType;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.TimestampType;

/** The Parquet schema of some columns, with its leaves and {@link Hints}. */
final class FileSchema {
  private static final int MOST_DIGITS_IN_32_BITS = 9;

  final List<SchemaElement> elements = new ArrayList<>();
  final List<Leaf> leaves = new ArrayList<>();
  final List<KeyValue> hints = new ArrayList<>();

  private final List<String> path = new ArrayList<>();
  private final List<Integer> steps = new ArrayList<>();

  FileSchema(List<Field> fields, List<Integer> ids) {
    elements.add(new SchemaElement("schema").setNum_children(fields.size()));
    List<String> names = ColumnNames.distinct(fields.stream().map(Field::name).toList());
    for (int i = 0; i < fields.size(); i++) {
      Field field = fields.get(i);
      SchemaElement element = add(i, names.get(i), field.type(), field.nullable() ? 1 : 0, 0);
      if (!field.nullable()) {
        element.setRepetition_type(FieldRepetitionType.REQUIRED);
      }
      if (!ids.isEmpty()) {
        element.setField_id(ids.get(i));
      }
    }
  }

  private SchemaElement add(int column, String name, Type type, int definition, int repetition) {
    SchemaElement element = enter(name, FieldRepetitionType.OPTIONAL);
    if (type.kind() == Kind.ARRAY) {
      element.setNum_children(1).setConverted_type(ConvertedType.LIST);
      element.setLogicalType(LogicalType.LIST(new ListType()));
      enter("list", FieldRepetitionType.REPEATED).setNum_children(1);
      steps.add(Leaf.ELEMENT);
      add(column, "element", type.element(), definition + 2, repetition + 1);
      steps.remove(steps.size() - 1);
      path.remove(path.size() - 1);
    } else if (type.kind() == Kind.STRUCT) {
      element.setNum_children(Math.max(1, type.fields().size()));
      addFields(column, type, definition, repetition);
    } else {
      describe(element, type);
      leaves.add(
          new Leaf(
              column,
              List.copyOf(path),
              List.copyOf(steps),
              type,
              element.getType(),
              definition,
              repetition));
    }
    path.remove(path.size() - 1);
    return element;
  }

  private SchemaElement enter(String name, FieldRepetitionType repetition) {
    SchemaElement element = new SchemaElement(name).setRepetition_type(repetition);
    elements.add(element);
    path.add(name);
    return element;
  }

  private void addFields(int column, Type struct, int definition, int repetition) {
    boolean empty = struct.fields().isEmpty();
    if (empty) {
      hint(Hints.typeKey(elements.size() - 1), Hints.EMPTY_STRUCT);
    }
    List<String> names =
        empty
            ? List.of("_empty")
            : ColumnNames.distinct(
                IntStream.range(0, struct.fields().size()).mapToObj(struct::uniqueName).toList());
    for (int i = 0; i < names.size(); i++) {
      if (!empty && !names.get(i).equals(struct.fields().get(i).name())) {
        hint(Hints.nameKey(elements.size()), struct.fields().get(i).name());
      }
      steps.add(i);
      add(column, names.get(i), empty ? Type.BOOL : struct.item(i), definition + 1, repetition);
      steps.remove(steps.size() - 1);
    }
  }

  private void hint(String key, String value) {
    hints.add(new KeyValue(key).setValue(value));
  }

  private void describe(SchemaElement element, Type type) {
    element.setType(physical(type));
    TimeUnit micros = TimeUnit.MICROS(new MicroSeconds());
    switch (type.kind()) {
      case DECIMAL -> {
        element.setConverted_type(ConvertedType.DECIMAL);
        element.setPrecision(type.precision()).setScale(type.scale());
        element.setLogicalType(
            LogicalType.DECIMAL(new DecimalType(type.scale(), type.precision())));
        if (type.maxWidth() == 16) {
          element.setType_length(16);
        }
      }
      case STRING, INTERVAL ->
          element
              .setConverted_type(ConvertedType.UTF8)
              .setLogicalType(LogicalType.STRING(new StringType()));
      case JSON ->
          element
              .setConverted_type(ConvertedType.JSON)
              .setLogicalType(LogicalType.JSON(new JsonType()));
      case DATE ->
          element
              .setConverted_type(ConvertedType.DATE)
              .setLogicalType(LogicalType.DATE(new DateType()));
      case TIME -> element.setLogicalType(LogicalType.TIME(new TimeType(false, micros)));
      case DATETIME ->
          element.setLogicalType(LogicalType.TIMESTAMP(new TimestampType(false, micros)));
      case TIMESTAMP ->
          element
              .setConverted_type(ConvertedType.TIMESTAMP_MICROS)
              .setLogicalType(LogicalType.TIMESTAMP(new TimestampType(true, micros)));
      default -> {}
    }
    if (type.kind() == Kind.INTERVAL) {
      hint(Hints.typeKey(elements.size() - 1), Hints.INTERVAL);
    }
  }

  private static org.apache.parquet.format.Type physical(Type type) {
    return org.apache.parquet.format.Type.valueOf(
        switch (type.kind()) {
          case BOOL -> "BOOLEAN";
          case FLOAT64 -> "DOUBLE";
          case STRING, JSON, BYTES, INTERVAL, ARRAY, STRUCT -> "BYTE_ARRAY";
          case INT64, DECIMAL, DATE, TIME, DATETIME, TIMESTAMP ->
              widthOf(type) == 16 ? "FIXED_LEN_BYTE_ARRAY" : "INT" + 8 * widthOf(type);
        });
  }

  /** The stored bytes of a number. */
  static int widthOf(Type type) {
    boolean small = type.kind() == Kind.DECIMAL && type.precision() <= MOST_DIGITS_IN_32_BITS;
    return small ? 4 : type.maxWidth();
  }
}
