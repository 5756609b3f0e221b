package dev.slotwise.exec.format.file;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;

/** Checked access to the options of a function or statement, which errors call {@code owner}. */
public record FileOptions(String owner, Map<String, Object> values) {
  public void allowOnly(List<String> names) {
    for (String name : new TreeSet<>(values.keySet())) {
      if (!names.contains(name)) {
        throw new QueryException(
            SqlState.BAD_ARGUMENT,
            "%s has no option '%s', only %s".formatted(owner, name, String.join(", ", names)));
      }
    }
  }

  public boolean flag(String name, boolean otherwise) {
    if (values.getOrDefault(name, otherwise) instanceof Boolean flag) {
      return flag;
    }
    throw wrong(name, "TRUE or FALSE");
  }

  public long positive(String name, long otherwise) {
    if (values.getOrDefault(name, otherwise) instanceof Long number && number > 0) {
      return number;
    }
    throw wrong(name, "a whole number above 0");
  }

  /** What a word, in any letter case, stands for. */
  public <T> T choice(String name, Map<String, T> choices, T otherwise) {
    Object word = values.get(name);
    T chosen = word == null ? otherwise : choices.get(word.toString().toLowerCase(Locale.ROOT));
    if (chosen == null) {
      throw wrong(name, "one of " + String.join(", ", new TreeSet<>(choices.keySet())));
    }
    return chosen;
  }

  public QueryException wrong(String name, String expected) {
    return new QueryException(
        SqlState.BAD_ARGUMENT,
        "The option %s of %s takes %s, not %s".formatted(name, owner, expected, values.get(name)));
  }
}
