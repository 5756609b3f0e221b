package dev.slotwise.planner.statement;

import java.util.Map;

/**
 * {@code COPY ... TO}. Option names are in lower case, and neither they nor the path are checked.
 */
public record CopyTo(@Override PlannedQuery query, String path, Map<String, Object> options)
    implements Statement {
  @Override
  public String destination() {
    return path;
  }

  @Override
  public String type() {
    return "EXPORT_DATA";
  }
}
