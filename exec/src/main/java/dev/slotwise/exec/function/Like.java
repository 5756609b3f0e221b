package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.text.LikePattern;
import dev.slotwise.exec.text.Utf8;
import org.jspecify.annotations.Nullable;

/** LIKE. Preparing a pattern never fails, so a bad one matters only if a row reaches it. */
public final class Like {
  private Like() {}

  @SqlFunction(
      value = "LIKE(STRING, STRING) -> BOOL",
      fails = true,
      doc =
          "Whether text matches a pattern, in which `%` is any characters, `_` is one, and a backslash, or the character after `ESCAPE`, makes the next one literal.")
  public static boolean like(long view, LikePattern pattern) {
    if (pattern.endsWithEscape()) {
      throw Failures.badArgument("A LIKE pattern must not end with its escape character");
    }
    return pattern.matches(view);
  }

  @SqlFunction(value = "LIKE(STRING, STRING, STRING) -> BOOL", fails = true)
  public static boolean likeEscaped(long view, EscapedPattern pattern, long escape) {
    int length = Views.length(escape);
    long data = Views.data(escape);
    if (length > 0 && length != Utf8.width(data)) {
      throw Failures.badArgument("ESCAPE takes one character, not " + Failures.quote(escape));
    }
    return like(view, pattern.with(length == 0 ? LikePattern.NO_ESCAPE : Utf8.codePoint(data)));
  }

  @SqlFunction(value = "LIKE(BYTES, BYTES) -> BOOL", fails = true)
  public static boolean likeBytes(long view, BytesPattern pattern) {
    return like(view, pattern.compiled());
  }

  /** A pattern on BYTES. */
  public record BytesPattern(LikePattern compiled) {
    public static BytesPattern prepare(long view) {
      return new BytesPattern(new LikePattern(Views.toBytes(view), LikePattern.BACKSLASH, true));
    }
  }

  /** A pattern that is compiled once its escape character is known. */
  public static final class EscapedPattern {
    private record Compiled(int escape, LikePattern pattern) {}

    private final byte[] text;
    private @Nullable Compiled last;

    private EscapedPattern(byte[] text) {
      this.text = text;
    }

    public static EscapedPattern prepare(long view) {
      return new EscapedPattern(Views.toBytes(view));
    }

    private LikePattern with(int escape) {
      Compiled compiled = last;
      if (compiled == null || compiled.escape() != escape) {
        compiled = new Compiled(escape, new LikePattern(text, escape, false));
        last = compiled;
      }
      return compiled.pattern();
    }
  }
}
