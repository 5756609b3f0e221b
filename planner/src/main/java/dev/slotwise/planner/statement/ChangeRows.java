package dev.slotwise.planner.statement;

import dev.slotwise.planner.catalog.Name;

/**
 * {@code UPDATE}, {@code DELETE} or {@code MERGE}. For DELETE the query gives the ids of the rows.
 * For the others it gives every column, the id of the row to remove or NULL, and whether the
 * columns are a row to add. The table is among the query's lookups.
 */
public record ChangeRows(Verb verb, Name table, PlannedQuery query) implements Statement {
  /** The statement's first word. */
  public enum Verb {
    UPDATE,
    DELETE,
    MERGE
  }

  @Override
  public String destination() {
    return table.toString();
  }

  @Override
  public String type() {
    return verb.name();
  }
}
