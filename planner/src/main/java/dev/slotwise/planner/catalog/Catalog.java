package dev.slotwise.planner.catalog;

import dev.slotwise.exec.table.Table;
import dev.slotwise.planner.text.Dialect;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The tables, views and files that a statement can see. Used by one thread during one plan. */
public interface Catalog {
  /** What a name stands for. Entries are equal only if a plan over one is right for the other. */
  sealed interface Entry {}

  /** A snapshot of a table. A field that is not nullable is a NOT NULL column. */
  record TableEntry(Table table) implements Entry {}

  /**
   * A view: the text of its query, and the names of its columns.
   *
   * @param selected the names that the query gave those columns when the view was made
   */
  record ViewEntry(String sql, Dialect dialect, List<String> columns, List<String> selected)
      implements Entry {}

  /** A schema and its catalog, or a table or view and its table_type. */
  record Listed(String name, String detail) {}

  /**
   * What SHOW lists, in order: for null the schemas, for a name of no parts all tables and views,
   * and otherwise those of that schema.
   */
  default List<Listed> listed(@Nullable Name schema) {
    return List.of();
  }

  /** The table or view of that name, in any letter case; null if there is none. */
  @Nullable Entry find(Name name);

  /** The user's function of that name, in any letter case; null if there is none. */
  default @Nullable Routine function(Name name) {
    return null;
  }

  /** The names of all tables and views, as a user would write them, to suggest in errors. */
  List<Name> names();

  /**
   * Opens files as a table, or throws a QueryException.
   *
   * @param format "parquet", "csv", "json" or "arrow"; null to go by the file's name
   * @param paths one or more files, folders or patterns
   * @param options by lower-case name; each a String, Boolean, Long, Double or BigDecimal
   */
  Table open(@Nullable String format, List<String> paths, Map<String, Object> options);
}
