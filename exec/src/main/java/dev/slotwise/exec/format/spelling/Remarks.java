package dev.slotwise.exec.format.spelling;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.spelling.Profile.Example;
import dev.slotwise.exec.format.text.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What there is to say about one column. A message is made only when it is wanted. */
final class Remarks {
  private record Remark(Example example, String kind, Supplier<String> message) {}

  final String name;
  private final List<Remark> warnings = new ArrayList<>();
  private @Nullable Remark doubt;

  Remarks(String name) {
    this.name = name;
  }

  String quotedName() {
    return Spelling.quoted(name);
  }

  /** The message continues a sentence that names the column. */
  void add(Example example, String kind, Supplier<String> message) {
    warnings.add(new Remark(example, kind, message));
  }

  /** {@code why} may quote the example as %s, and {@code advice} the column's name. */
  void keptAsText(Example example, String why, String advice) {
    add(
        example,
        "text",
        () ->
            why.replace("%s", example.text())
                + ", so it was read as STRING"
                + (advice.isEmpty() ? "" : ". " + advice.formatted(quotedName())));
  }

  /** {@code how} quotes the example as %s. */
  void converted(Example example, String how) {
    add(
        example,
        how,
        () ->
            how.formatted(example.text())
                + ". To keep the text, set types => '%s STRING'".formatted(quotedName()));
  }

  /** Says that the column cannot be read. */
  void doubt(Example example, Supplier<String> message) {
    doubt = new Remark(example, "doubt", message);
  }

  boolean hasDoubt() {
    return doubt != null;
  }

  /** Forgets what was concluded of a column that turns out to be text. */
  void clear() {
    doubt = null;
    warnings.clear();
  }

  @Nullable Function<String, QueryException> refusal() {
    if (doubt == null) {
      return null;
    }
    Example example = doubt.example();
    String message = doubt.message().get();
    return column -> example.file().errorAt(SqlState.BAD_FILE, example.offset(), column, message);
  }

  void report(Warnings to) {
    for (Remark remark : warnings) {
      to.aboutColumn(remark.example().file(), name, remark.kind(), remark.message().get());
    }
  }
}
