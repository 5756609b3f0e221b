package dev.slotwise.exec.function;

import dev.slotwise.exec.nested.NestedBuilder;
import dev.slotwise.exec.type.Type;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The REGEXP_ functions. Each has a twin for BYTES, which differs only in its pattern's class. */
public final class RegularExpressions {
  private RegularExpressions() {}

  @SqlFunction(
      value = "REGEXP_CONTAINS(STRING, STRING) -> BOOL",
      fails = true,
      doc = "Whether any part of the value matches a regular expression.")
  public static boolean contains(long view, Regex regex) {
    return regex.occursIn(view);
  }

  @SqlFunction(
      value = "REGEXP_EXTRACT_ALL(STRING, STRING) -> ARRAY<STRING>",
      fails = true,
      doc = "Every match, or the one group of each.")
  public static long extractAll(FunctionContext context, long view, Regex regex) {
    int group = regex.extracted();
    NestedBuilder out = context.builder().startArray(Type.STRING);
    for (Regex.Matches matches = regex.matches(Texts.read(view, regex.binary));
        matches.nextExtracted(0); ) {
      out.addView(
          Texts.write(
              context,
              "REGEXP_EXTRACT_ALL",
              Objects.toString(matches.matcher.group(group), ""),
              regex.binary));
    }
    return out.finish();
  }

  @SqlFunction(value = "REGEXP_EXTRACT_ALL(BYTES, BYTES) -> ARRAY<BYTES>", fails = true)
  public static long extractAllBytes(FunctionContext context, long view, Regex.OfBytes regex) {
    return extractAll(context, view, regex);
  }

  @SqlFunction(value = "REGEXP_CONTAINS(BYTES, BYTES) -> BOOL", fails = true)
  public static boolean containsBytes(long view, Regex.OfBytes regex) {
    return contains(view, regex);
  }

  @SqlFunction(
      value = {
        "REGEXP_EXTRACT(STRING, STRING) -> STRING",
        "REGEXP_SUBSTR(STRING, STRING) -> STRING"
      },
      fails = true,
      nullable = true,
      doc =
          "The match, or its one group; NULL if there is none. The third argument is where to start, and the fourth is which match.")
  public static long extract(FunctionContext context, long view, Regex regex) {
    return extract(context, view, regex, 1, 1);
  }

  @SqlFunction(
      value = {
        "REGEXP_EXTRACT(STRING, STRING, INT64) -> STRING",
        "REGEXP_SUBSTR(STRING, STRING, INT64) -> STRING"
      },
      fails = true,
      nullable = true)
  public static long extract(FunctionContext context, long view, Regex regex, long position) {
    return extract(context, view, regex, position, 1);
  }

  @SqlFunction(
      value = {
        "REGEXP_EXTRACT(STRING, STRING, INT64, INT64) -> STRING",
        "REGEXP_SUBSTR(STRING, STRING, INT64, INT64) -> STRING"
      },
      fails = true,
      nullable = true)
  public static long extract(
      FunctionContext context, long view, Regex regex, long position, long occurrence) {
    Regex.Matches found = find(Texts.read(view, regex.binary), regex, position, occurrence);
    return Texts.writeOrNull(
        context,
        "REGEXP_EXTRACT",
        found == null ? null : found.matcher.group(regex.extracted()),
        regex.binary);
  }

  @SqlFunction(
      value = {"REGEXP_EXTRACT(BYTES, BYTES) -> BYTES", "REGEXP_SUBSTR(BYTES, BYTES) -> BYTES"},
      fails = true,
      nullable = true)
  public static long extractBytes(FunctionContext context, long view, Regex.OfBytes regex) {
    return extract(context, view, regex);
  }

  @SqlFunction(
      value = {
        "REGEXP_EXTRACT(BYTES, BYTES, INT64) -> BYTES",
        "REGEXP_SUBSTR(BYTES, BYTES, INT64) -> BYTES"
      },
      fails = true,
      nullable = true)
  public static long extractBytes(
      FunctionContext context, long view, Regex.OfBytes regex, long position) {
    return extract(context, view, regex, position);
  }

  @SqlFunction(
      value = {
        "REGEXP_EXTRACT(BYTES, BYTES, INT64, INT64) -> BYTES",
        "REGEXP_SUBSTR(BYTES, BYTES, INT64, INT64) -> BYTES"
      },
      fails = true,
      nullable = true)
  public static long extractBytes(
      FunctionContext context, long view, Regex.OfBytes regex, long position, long occurrence) {
    return extract(context, view, regex, position, occurrence);
  }

  @SqlFunction(
      value = "REGEXP_INSTR(STRING, STRING) -> INT64",
      fails = true,
      doc =
          "Where the match, or its one group, starts; 0 if there is none. Further arguments are where to start, which match, and 1 for the position after it.")
  public static long instr(long view, Regex regex) {
    return instr(view, regex, 1, 1, 0);
  }

  @SqlFunction(value = "REGEXP_INSTR(STRING, STRING, INT64) -> INT64", fails = true)
  public static long instr(long view, Regex regex, long position) {
    return instr(view, regex, position, 1, 0);
  }

  @SqlFunction(value = "REGEXP_INSTR(STRING, STRING, INT64, INT64) -> INT64", fails = true)
  public static long instr(long view, Regex regex, long position, long occurrence) {
    return instr(view, regex, position, occurrence, 0);
  }

  @SqlFunction(value = "REGEXP_INSTR(STRING, STRING, INT64, INT64, INT64) -> INT64", fails = true)
  public static long instr(long view, Regex regex, long position, long occurrence, long after) {
    if (after != 0 && after != 1) {
      throw Failures.badArgument("The last argument of REGEXP_INSTR is 0 or 1, not " + after);
    }
    String text = Texts.read(view, regex.binary);
    Regex.Matches found = find(text, regex, position, occurrence);
    int group = regex.extracted();
    if (found == null || regex.isEmpty() || found.matcher.start(group) < 0) {
      return 0;
    }
    int start = text.offsetByCodePoints(0, (int) position - 1);
    return position
        + text.codePointCount(
            start, start + (after == 0 ? found.matcher.start(group) : found.matcher.end(group)));
  }

  @SqlFunction(value = "REGEXP_INSTR(BYTES, BYTES) -> INT64", fails = true)
  public static long instrOfBytes(long view, Regex.OfBytes regex) {
    return instr(view, regex);
  }

  @SqlFunction(value = "REGEXP_INSTR(BYTES, BYTES, INT64) -> INT64", fails = true)
  public static long instrOfBytes(long view, Regex.OfBytes regex, long position) {
    return instr(view, regex, position);
  }

  @SqlFunction(value = "REGEXP_INSTR(BYTES, BYTES, INT64, INT64) -> INT64", fails = true)
  public static long instrOfBytes(long view, Regex.OfBytes regex, long position, long occurrence) {
    return instr(view, regex, position, occurrence);
  }

  @SqlFunction(value = "REGEXP_INSTR(BYTES, BYTES, INT64, INT64, INT64) -> INT64", fails = true)
  public static long instrOfBytes(
      long view, Regex.OfBytes regex, long position, long occurrence, long after) {
    return instr(view, regex, position, occurrence, after);
  }

  /** A match in the text from a position on, which the expression sees as the whole. */
  private static Regex.@Nullable Matches find(
      String text, Regex regex, long position, long occurrence) {
    int group = regex.extracted();
    if (position <= 0 || occurrence <= 0) {
      throw Failures.badArgument("The position and the occurrence of a match count from 1");
    }
    if (position > Math.max(1, text.codePointCount(0, text.length()))) {
      return null;
    }
    Regex.Matches matches =
        regex.matches(text.substring(text.offsetByCodePoints(0, (int) position - 1)));
    for (long i = 0; i < occurrence; i++) {
      if (!matches.nextExtracted(group)) {
        return null;
      }
    }
    return matches;
  }

  @SqlFunction(
      value = "REGEXP_REPLACE(STRING, STRING, STRING) -> STRING",
      fails = true,
      doc =
          "Replaces every match. In the replacement, `\\0` is the match and `\\1` to `\\9` are its groups.")
  public static long replace(
      FunctionContext context, long view, Regex regex, long replacementView) {
    String text = Texts.read(view, regex.binary);
    String replacement = Texts.read(replacementView, regex.binary);
    for (int i = replacement.indexOf('\\'); i >= 0; i = replacement.indexOf('\\', i + 2)) {
      char next = i + 1 < replacement.length() ? replacement.charAt(i + 1) : ' ';
      if (next != '\\' && (next < '0' || next > '0' + Math.min(9, regex.groups()))) {
        throw Failures.badArgument(
            "In a replacement, a backslash comes before another or before the number of a group");
      }
    }
    StringBuilder result = new StringBuilder();
    int done = 0;
    for (Regex.Matches matches = regex.matches(text);
        matches.next();
        done = matches.matcher.end()) {
      result.append(text, done, matches.matcher.start());
      for (int i = 0; i < replacement.length(); i++) {
        if (replacement.charAt(i) == '\\' && replacement.charAt(++i) != '\\') {
          result.append(Objects.toString(matches.matcher.group(replacement.charAt(i) - '0'), ""));
        } else {
          result.append(replacement.charAt(i));
        }
        Texts.check("REGEXP_REPLACE", result.length());
      }
    }
    return Texts.write(
        context, "REGEXP_REPLACE", result.append(text, done, text.length()), regex.binary);
  }

  @SqlFunction(value = "REGEXP_REPLACE(BYTES, BYTES, BYTES) -> BYTES", fails = true)
  public static long replaceBytes(
      FunctionContext context, long view, Regex.OfBytes regex, long replacement) {
    return replace(context, view, regex, replacement);
  }
}
