package dev.slotwise.planner.validate;

import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.table.Table;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.parse.Syntax;
import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/**
 * A parsed UPDATE, DELETE or MERGE. The first two are a single clause for the matched rows.
 *
 * @param rows what is scanned for the target, with its row ids
 * @param source what follows FROM or USING
 * @param condition what follows WHERE or ON, or the list of columns after a second USING
 */
public record RowChange(
    Syntax syntax,
    Target target,
    Table rows,
    @Nullable SqlNode source,
    @Nullable SqlNode condition,
    List<Clause> clauses) {

  /** The table that is changed, named at an offset into the script. */
  public record Target(Name name, @Nullable String alias, int offset, StoredTable table) {}

  /** Which rows of the join of target and source a clause is for. */
  public enum Rows {
    MATCHED,
    SOURCE_ONLY,
    TARGET_ONLY
  }

  /** What a clause does with a row. */
  public enum Verb {
    UPDATE,
    DELETE,
    INSERT,
    /** Inserts the source's columns, in their order, into those that the assignments name. */
    INSERT_ROW,
    NOTHING
  }

  /** One WHEN of a MERGE. */
  public record Clause(
      Rows rows,
      @Nullable SqlNode condition,
      Verb verb,
      List<Assignment> assignments,
      int offset) {}

  /**
   * A value for a column, or for a field inside it.
   *
   * @param fields the positions of the fields that lead from the column to what is set
   * @param value null for DEFAULT
   */
  public record Assignment(int column, List<Integer> fields, @Nullable SqlNode value, int offset) {}
}
