package dev.slotwise.planner.catalog;

import java.util.List;

/** A name as it was written, {@code [catalog.][dataset.]table}. Letter case has no meaning. */
public record Name(List<String> parts) {
  public static Name of(String... parts) {
    return new Name(List.of(parts));
  }

  public String last() {
    return parts.get(parts.size() - 1);
  }

  @Override
  public String toString() {
    return String.join(".", parts);
  }
}
