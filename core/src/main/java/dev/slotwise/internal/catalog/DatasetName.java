package dev.slotwise.internal.catalog;

import dev.slotwise.planner.catalog.Name;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The first two parts of a full name, with defaults filled in. */
public record DatasetName(String catalog, String dataset) {
  /** The dataset of the system views, in every catalog. */
  public static final String INFORMATION_SCHEMA = "information_schema";

  public static final DatasetName DEFAULT = new DatasetName("slotwise", "main");
  public static final Comparator<DatasetName> ORDER =
      Comparator.comparing((DatasetName name) -> fold(name.catalog))
          .thenComparing(name -> fold(name.dataset));

  /** From {@code [[catalog.]dataset]}; null if there are more parts than that. */
  public static @Nullable DatasetName of(List<String> parts) {
    return switch (parts.size()) {
      case 0 -> DEFAULT;
      case 1 -> new DatasetName(DEFAULT.catalog, parts.get(0));
      case 2 -> new DatasetName(parts.get(0), parts.get(1));
      default -> null;
    };
  }

  /** The form in which names that differ only in letter case are equal. */
  public static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** All but the last part of a name. */
  static Name qualifier(Name name) {
    return new Name(name.parts().subList(0, name.parts().size() - 1));
  }

  /** The shortest name for a table of this dataset. */
  public Name qualify(String table) {
    if (!fold(catalog).equals(DEFAULT.catalog)) {
      return Name.of(catalog, dataset, table);
    }
    return fold(dataset).equals(DEFAULT.dataset) ? Name.of(table) : Name.of(dataset, table);
  }
}
