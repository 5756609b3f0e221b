package dev.slotwise.internal.catalog;

import dev.slotwise.exec.type.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A dataset and what was in it at one moment, with names as they were written. */
public record Listing(String catalog, String dataset, List<Item> items) {
  /** A table, or a view with the text of its query. */
  public record Item(String name, @Nullable String definition, List<Field> columns) {
    static Item of(Member member) {
      String definition = member instanceof Member.View view ? view.entry().sql() : null;
      return new Item(member.name(), definition, member.columns());
    }

    public boolean view() {
      return definition != null;
    }
  }
}
