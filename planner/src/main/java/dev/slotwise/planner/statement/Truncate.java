package dev.slotwise.planner.statement;

import dev.slotwise.planner.catalog.Name;

/** {@code TRUNCATE}, or a DELETE of all rows. Neither has to read them. */
public record Truncate(Name table, String type) implements Statement {
  @Override
  public String destination() {
    return table.toString();
  }
}
