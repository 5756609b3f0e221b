package dev.slotwise.bench.changes;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A table's present name and columns, and random statements that change those. */
final class RandomTable {
  private static final int MOST_COLUMNS = 7;

  /** A column other than {@code id}, which every table has and no statement changes. */
  record Column(String name, ValueKind kind, boolean required) {}

  private final Random random;
  private final String stem;
  private final List<Column> columns = new ArrayList<>();
  private String name;
  private int serial;

  RandomTable(String name, Random random) {
    this.stem = name;
    this.name = name;
    this.random = random;
  }

  String name() {
    return name;
  }

  List<Column> columns() {
    return List.copyOf(columns);
  }

  Column anyColumn() {
    return columns.get(random.nextInt(columns.size()));
  }

  String each(Function<Column, String> text) {
    return columns.stream().map(text).collect(Collectors.joining(", "));
  }

  String create() {
    StringJoiner definitions = new StringJoiner(", ");
    for (int i = 0; i < 4; i++) {
      definitions.add(newColumn());
    }
    return "CREATE TABLE %s (id BIGINT NOT NULL, %s)".formatted(name, definitions);
  }

  /** Statements to run in order. */
  List<String> alter() {
    Column column = anyColumn();
    int position = columns.indexOf(column);
    String table = "ALTER TABLE " + name;
    String alter = table + " ALTER COLUMN " + column.name;
    ValueKind kind = column.kind;
    switch (random.nextInt(8)) {
      case 0 -> {
        name = stem + serial++;
        return List.of(table + " RENAME TO " + name);
      }
      case 1 -> {
        String renamed = "c" + serial++;
        columns.set(position, new Column(renamed, kind, column.required));
        return List.of(table + " RENAME COLUMN " + column.name + " TO " + renamed);
      }
      case 2 -> {
        return List.of(
            alter + (column.required ? " SET DEFAULT " + kind.of("9") : " DROP DEFAULT"));
      }
      case 3 -> {
        columns.set(position, new Column(column.name, kind, !column.required));
        return column.required
            ? List.of(alter + " DROP NOT NULL")
            : List.of(
                "UPDATE %s SET %s = %s WHERE %2$s IS NULL"
                    .formatted(name, column.name, kind.of("1")),
                alter + " SET DEFAULT " + kind.defaultValue,
                alter + " SET NOT NULL");
      }
      case 4 -> {
        ValueKind next = anyKind();
        columns.set(position, new Column(column.name, next, column.required));
        String using =
            kind == ValueKind.INTEGER && next != ValueKind.DATE
                ? ""
                : " USING " + next.of(kind.integer(column.name));
        return List.of(
            alter + " DROP DEFAULT",
            alter + " SET DATA TYPE " + next.type + using,
            alter + " SET DEFAULT " + next.defaultValue);
      }
      default -> {
        if (random.nextInt(MOST_COLUMNS - 1) < columns.size() - 1) {
          columns.remove(position);
          return List.of(table + " DROP COLUMN " + column.name);
        }
        return List.of(table + " ADD COLUMN " + newColumn());
      }
    }
  }

  private String newColumn() {
    Column column = new Column("c" + serial++, anyKind(), false);
    columns.add(column);
    return column.name
        + " "
        + column.kind.type
        + (random.nextBoolean() ? " DEFAULT " + column.kind.defaultValue : "");
  }

  private ValueKind anyKind() {
    List<ValueKind> kinds = List.of(ValueKind.values());
    return kinds.get(random.nextInt(kinds.size()));
  }
}
