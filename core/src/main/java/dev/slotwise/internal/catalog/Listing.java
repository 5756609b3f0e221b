package dev.slotwise.internal.catalog;

import dev.slotwise.exec.type.Field;
import java.util.List;

/** A dataset and what was in it at one moment, with names as they were written. */
public record Listing(String catalog, String dataset, List<Item> items) {
  /** A table or a view. */
  public record Item(String name, boolean view, List<Field> columns) {}
}
