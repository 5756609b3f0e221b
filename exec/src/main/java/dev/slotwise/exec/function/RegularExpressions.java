package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.NestedBuilder;
import dev.slotwise.exec.text.Utf8;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The REGEXP_ functions. Each has a twin for BYTES, which differs only in its pattern's class. */
public final class RegularExpressions {
  private RegularExpressions() {}

  @SqlFunction(
      value = "REGEXP_CONTAINS(STRING, STRING) -> BOOL",
      fails = true,
      doc = "Whether any part of the value matches a regular expression.")
  public static boolean contains(long view, Regex regex) {
    return regex.matches(view, 0).any();
  }

  @SqlFunction(
      value = "REGEXP_EXTRACT_ALL(STRING, STRING) -> ARRAY<STRING>",
      fails = true,
      doc = "Every match, or the one group of each.")
  public static long extractAll(FunctionContext context, long view, Regex regex) {
    int group = regex.extracted();
    NestedBuilder out = context.builder().startArray(Type.STRING);
    for (Matches matches = regex.matches(view, 0); matches.nextExtracted(0); ) {
      out.addView(matches.view(group, context.arena()));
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
    Matches found = find(view, regex, position, occurrence);
    int group = regex.extracted();
    return found == null || found.start(group) < 0
        ? Texts.writeOrNull(context, "REGEXP_EXTRACT", null, regex.binary)
        : found.view(group, context.arena());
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
    Matches found = find(view, regex, position, occurrence);
    int group = regex.extracted();
    if (found == null || regex.isEmpty() || found.start(group) < 0) {
      return 0;
    }
    int offset = after == 0 ? found.start(group) : found.end(group);
    return position + (regex.binary ? offset : Utf8.count(found.at(0), offset));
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
  private static @Nullable Matches find(long view, Regex regex, long position, long occurrence) {
    int group = regex.extracted();
    if (position <= 0 || occurrence <= 0) {
      throw Failures.badArgument("The position and the occurrence of a match count from 1");
    }
    long data = Views.data(view);
    int length = Views.length(view);
    if (position > 1 && position > (regex.binary ? length : Utf8.count(data, length))) {
      return null;
    }
    long skipped =
        regex.binary || position == 1
            ? position - 1
            : Utf8.forward(data, data + length, position - 1) - data;
    Matches matches = regex.matches(view, (int) skipped);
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
    long replacement = Views.data(replacementView);
    long replacementEnd = replacement + Views.length(replacementView);
    for (long at = replacement; at < replacementEnd; at++) {
      if (OffHeap.getByte(at) == '\\') {
        int next = ++at < replacementEnd ? OffHeap.getByte(at) : ' ';
        if (next != '\\' && (next < '0' || next > '0' + Math.min(9, regex.groups()))) {
          throw Failures.badArgument(
              "In a replacement, a backslash comes before another or before the number of a group");
        }
      }
    }
    Matches matches = regex.matches(view, 0);
    if (!matches.next()) {
      return view;
    }
    Replaced result = new Replaced(Views.length(view));
    int done = 0;
    do {
      result.append(matches.at(done), matches.start(0) - done);
      for (long at = replacement; at < replacementEnd; at++) {
        if (OffHeap.getByte(at) == '\\' && OffHeap.getByte(++at) != '\\') {
          int group = OffHeap.getByte(at) - '0';
          result.append(
              matches.at(matches.start(group)), matches.end(group) - matches.start(group));
        } else {
          result.append(at, 1);
        }
      }
      done = matches.end(0);
    } while (matches.next());
    result.append(matches.at(done), Views.length(view) - done);
    return result.view(context.arena());
  }

  /** A value that is put together from pieces. */
  private static final class Replaced {
    private byte[] bytes;
    private int size;

    Replaced(int expected) {
      this.bytes = new byte[expected];
    }

    void append(long address, int length) {
      Texts.check("REGEXP_REPLACE", (long) size + length);
      if (size + length > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.max(size + length, 2 * size));
      }
      if (length == 1) {
        bytes[size] = OffHeap.getByte(address);
      } else if (length > 0) {
        OffHeap.copy(address, bytes, size, length);
      }
      size += length;
    }

    long view(Arena arena) {
      long data = arena.allocate(size);
      OffHeap.copy(bytes, 0, data, size);
      return Views.of(data, size, arena);
    }
  }

  @SqlFunction(value = "REGEXP_REPLACE(BYTES, BYTES, BYTES) -> BYTES", fails = true)
  public static long replaceBytes(
      FunctionContext context, long view, Regex.OfBytes regex, long replacement) {
    return replace(context, view, regex, replacement);
  }
}
