package dev.slotwise.internal.storage;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.store.ColumnDefault;
import dev.slotwise.exec.store.ColumnSummary;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** How types, values and columns are written in the journal, each beside how it is read. */
final class ColumnEntries {
  private ColumnEntries() {}

  static Entry ofType(Type type) {
    Entry entry = new Entry().put("kind", type.kind().name());
    if (type.kind() == Kind.DECIMAL) {
      entry.put("precision", type.precision()).put("scale", type.scale());
    }
    return type.kind().isNested()
        ? entry.put("fields", type.fields(), ColumnEntries::ofField)
        : entry;
  }

  static Type type(Entry entry) {
    Kind kind = Kind.valueOf(entry.text("kind"));
    if (kind == Kind.DECIMAL) {
      return Type.decimal(entry.integer("precision"), entry.integer("scale"));
    }
    return kind.isNested()
        ? new Type(kind, 0, 0, entry.list("fields", ColumnEntries::field))
        : Type.of(kind);
  }

  static Entry ofField(Field field) {
    return new Entry()
        .put("name", field.name())
        .put("type", ofType(field.type()))
        .put("not_null", !field.nullable());
  }

  static Field field(Entry entry) {
    return new Field(entry.text("name"), type(entry.object("type")), !entry.flag("not_null"));
  }

  static Entry ofColumn(TableColumn column) {
    Entry entry = ofField(column.field()).put("id", column.id());
    ColumnDefault fallback = column.defaultValue();
    if (fallback != null) {
      entry.put("default", fallback.sql()).put("default_dialect", fallback.dialect());
    }
    if (column.maxLength() > 0) {
      entry.put("max_length", column.maxLength());
    }
    return entry
        .put("initial", ofValue(column.type(), column.initial()))
        .put("description", column.description());
  }

  static TableColumn column(Entry entry) {
    Field field = field(entry);
    return new TableColumn(
        entry.integer("id"),
        field,
        entry.has("default")
            ? new ColumnDefault(entry.text("default"), entry.text("default_dialect"))
            : null,
        value(field.type(), entry.optionalText("initial")),
        entry.has("max_length") ? entry.integer("max_length") : 0,
        entry.optionalText("description"));
  }

  static Entry ofSummary(TableColumn column, ColumnSummary summary) {
    return new Entry()
        .put("id", column.id())
        .put("nulls", summary.nulls())
        .put("bytes", summary.bytes())
        .put("no_values", !summary.comparable())
        .put("min", ofValue(column.type(), summary.min()))
        .put("max", ofValue(column.type(), summary.max()));
  }

  static ColumnSummary summary(TableColumn column, Entry entry) {
    return new ColumnSummary(
        !entry.flag("no_values"),
        value(column.type(), entry.optionalText("min")),
        value(column.type(), entry.optionalText("max")),
        entry.number("nulls"),
        entry.number("bytes"));
  }

  /** Null also for a type whose bytes are the engine's own affair. */
  private static @Nullable String ofValue(Type type, @Nullable Object value) {
    if (value == null) {
      return null;
    }
    return switch (type.kind()) {
      case BOOL, INT64, DATE, TIME, DATETIME, TIMESTAMP -> Long.toString(Values.unbox(type, value));
      case DECIMAL -> ((BigDecimal) value).toPlainString();
      case FLOAT64, STRING, JSON -> value.toString();
      case BYTES -> Base64.getEncoder().encodeToString(((ByteString) value).toArray());
      case INTERVAL, ARRAY, STRUCT -> null;
    };
  }

  private static @Nullable Object value(Type type, @Nullable String text) {
    if (text == null) {
      return null;
    }
    return switch (type.kind()) {
      case BOOL, INT64, DATE, TIME, DATETIME, TIMESTAMP -> Values.box(type, Long.parseLong(text));
      case DECIMAL -> new BigDecimal(text);
      case FLOAT64 -> Double.valueOf(text);
      case STRING, JSON -> text;
      case BYTES -> new ByteString(Base64.getDecoder().decode(text));
      case INTERVAL, ARRAY, STRUCT -> null;
    };
  }
}
