package dev.slotwise.exec.format.file;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Makes a file's column names usable in SQL, where letter case does not tell names apart. */
public final class ColumnNames {
  private ColumnNames() {}

  /** Names a blank column by its position, and gives a repeated name a suffix. */
  public static List<String> distinct(List<String> names) {
    Set<String> given = new HashSet<>();
    names.forEach(name -> given.add(fold(name)));
    Set<String> taken = new HashSet<>();
    Map<String, Integer> suffixes = new HashMap<>();
    List<String> result = new ArrayList<>();
    for (String name : names) {
      String base = name.isBlank() ? "column" + result.size() : name;
      String unique = base;
      while ((!unique.equals(name) && given.contains(fold(unique))) || !taken.add(fold(unique))) {
        unique = base + "_" + suffixes.merge(fold(base), 1, Integer::sum);
      }
      result.add(unique);
    }
    return result;
  }

  private static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
