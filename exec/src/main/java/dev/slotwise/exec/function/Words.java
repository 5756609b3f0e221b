package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Needle;
import dev.slotwise.exec.text.Utf8;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Functions that search, compare and respell text. */
public final class Words {
  private static final String DELIMITERS = " \t\n\r\f\u000B[](){}/|\\<>!?@\"^#$&~_,.:;*%+-";
  private static final String SOUNDS = "0123012-02245501262301-202";
  private static final long MOST_EDIT_STEPS = 1L << 30;

  private Words() {}

  @SqlFunction(
      value = {"ASCII(STRING) -> INT64"},
      fails = true,
      doc =
          "The code of the first character, which must be ASCII, or of the first byte; 0 if there is none.")
  public static long ascii(long view) {
    if (asciiOfBytes(view) > Byte.MAX_VALUE) {
      throw Failures.badArgument(Failures.quote(view) + " does not start with an ASCII character");
    }
    return asciiOfBytes(view);
  }

  @SqlFunction("ASCII(BYTES) -> INT64")
  public static long asciiOfBytes(long view) {
    return Views.length(view) == 0 ? 0 : OffHeap.getByte(Views.data(view)) & 0xFF;
  }

  @SqlFunction(
      value = "INSTR(STRING, STRING) -> INT64",
      doc =
          "Where the second value occurs in the first, or 0. The third argument is where to start, backward if negative, and the fourth is which occurrence.")
  public static long instr(long view, Needle needle) {
    return Slicing.strpos(view, needle);
  }

  @SqlFunction("INSTR(BYTES, BYTES) -> INT64")
  public static long instrOfBytes(long view, Needle needle) {
    return Slicing.strposOfBytes(view, needle);
  }

  @SqlFunction(value = "INSTR(STRING, STRING, INT64) -> INT64", fails = true)
  public static long instr(long view, Needle needle, long position) {
    return find(view, needle, position, 1, false);
  }

  @SqlFunction(value = "INSTR(BYTES, BYTES, INT64) -> INT64", fails = true)
  public static long instrOfBytes(long view, Needle needle, long position) {
    return find(view, needle, position, 1, true);
  }

  @SqlFunction(value = "INSTR(STRING, STRING, INT64, INT64) -> INT64", fails = true)
  public static long instr(long view, Needle needle, long position, long occurrence) {
    return find(view, needle, position, occurrence, false);
  }

  @SqlFunction(value = "INSTR(BYTES, BYTES, INT64, INT64) -> INT64", fails = true)
  public static long instrOfBytes(long view, Needle needle, long position, long occurrence) {
    return find(view, needle, position, occurrence, true);
  }

  /** Occurrences may overlap. Backward, the position is the last at which one may start. */
  private static long find(
      long view, Needle needle, long position, long occurrence, boolean binary) {
    if (position == 0 || occurrence <= 0) {
      throw Failures.badArgument(
          "INSTR takes a position other than 0 and an occurrence of 1 or more");
    }
    long start = Views.data(view);
    long end = Slicing.end(view);
    long length = binary ? end - start : Slicing.length(view);
    long index = position > 0 ? position - 1 : length + position;
    if (index < 0 || index > length) {
      return 0;
    }
    int step = Long.signum(position);
    long left = occurrence;
    long at = binary ? start + index : Utf8.forward(start, end, index);
    for (; at >= start && at <= end; at += step) {
      if (binary || at == end || (OffHeap.getByte(at) & 0xC0) != 0x80) {
        if (at + needle.length() <= end && needle.isAt(at) && --left == 0) {
          return index + 1;
        }
        index += step;
      }
    }
    return 0;
  }

  @SqlFunction(
      value = "INITCAP(STRING) -> STRING",
      fails = true,
      doc =
          "Each word with a capital and then small letters. Words end at white space and punctuation, or at any of the given characters.")
  public static long initcap(FunctionContext context, long view) {
    return initcap(context, view, DELIMITERS);
  }

  @SqlFunction(value = "INITCAP(STRING, STRING) -> STRING", fails = true)
  public static long initcap(FunctionContext context, long view, long delimiters) {
    return initcap(context, view, Views.toText(delimiters));
  }

  private static long initcap(FunctionContext context, long view, String delimiters) {
    StringBuilder result = new StringBuilder();
    boolean first = true;
    for (int point : Views.toText(view).codePoints().toArray()) {
      boolean delimiter = delimiters.indexOf(point) >= 0;
      result.appendCodePoint(
          delimiter ? point : first ? Character.toUpperCase(point) : Character.toLowerCase(point));
      first = delimiter;
    }
    return Texts.write(context, "INITCAP", result);
  }

  @SqlFunction(
      value = "TRANSLATE(STRING, STRING, STRING) -> STRING",
      fails = true,
      doc =
          "Replaces each character of the second value by the one at its place in the third, or drops it if there is none.")
  public static long translate(FunctionContext context, long view, long from, long to) {
    return translate(context, view, from, to, false);
  }

  @SqlFunction(value = "TRANSLATE(BYTES, BYTES, BYTES) -> BYTES", fails = true)
  public static long translateBytes(FunctionContext context, long view, long from, long to) {
    return translate(context, view, from, to, true);
  }

  private static long translate(
      FunctionContext context, long view, long from, long to, boolean binary) {
    int[] sources = points(from, binary);
    int[] targets = points(to, binary);
    Map<Integer, Integer> replacements = new HashMap<>();
    for (int i = 0; i < sources.length; i++) {
      if (replacements.put(sources[i], i < targets.length ? targets[i] : -1) != null) {
        throw Failures.badArgument(
            "TRANSLATE is given '" + Character.toString(sources[i]) + "' to replace twice");
      }
    }
    StringBuilder result = new StringBuilder();
    for (int point : points(view, binary)) {
      int replacement = replacements.getOrDefault(point, point);
      if (replacement >= 0) {
        result.appendCodePoint(replacement);
      }
    }
    return Texts.write(context, "TRANSLATE", result, binary);
  }

  @SqlFunction(value = "SOUNDEX(STRING) -> STRING", doc = "The Soundex code of the Latin letters.")
  public static long soundex(FunctionContext context, long view) {
    StringBuilder code = new StringBuilder();
    char last = '0';
    for (byte letter : Views.toBytes(view)) {
      int index = (letter | 0x20) - 'a';
      if (index < 0 || index >= SOUNDS.length() || code.length() == 4) {
        continue;
      }
      char sound = SOUNDS.charAt(index);
      if (code.isEmpty()) {
        code.append((char) letter);
      } else if (sound > '0' && sound != last) {
        code.append(sound);
      }
      last = sound == '-' ? last : sound;
    }
    return Views.of(code.isEmpty() ? "" : code + "0".repeat(4 - code.length()), context.arena());
  }

  @SqlFunction(
      value = "EDIT_DISTANCE(STRING, STRING, INT64) -> INT64",
      fails = true,
      doc = "The Levenshtein distance, or the optional `max_distance` if that is less.")
  public static long editDistance(long left, long right, long most) {
    return distance(points(left, false), points(right, false), most);
  }

  @SqlFunction(value = "EDIT_DISTANCE(BYTES, BYTES, INT64) -> INT64", fails = true)
  public static long editDistanceOfBytes(long left, long right, long most) {
    return distance(points(left, true), points(right, true), most);
  }

  /** Fills only the band of the table that is within {@code most} of its diagonal. */
  private static long distance(int[] left, int[] right, long most) {
    int band =
        (int) Math.min(Slicing.count("EDIT_DISTANCE", most), Math.max(left.length, right.length));
    if (Math.abs(left.length - right.length) >= band) {
      return band;
    }
    if (left.length * Math.min(2L * band, right.length) > MOST_EDIT_STEPS) {
      throw Failures.badArgument(
          "These values are too long for EDIT_DISTANCE; give a max_distance");
    }
    int[] row = new int[right.length + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 1; i <= left.length; i++) {
      int first = Math.max(1, i - band);
      int diagonal = row[first - 1];
      row[first - 1] = i;
      for (int j = first; j <= Math.min(right.length, i + band); j++) {
        int replaced = diagonal + (left[i - 1] == right[j - 1] ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return Math.min(band, row[right.length]);
  }

  @SqlFunction(
      value = "NORMALIZE(STRING) -> STRING",
      fails = true,
      doc = "The text in a Unicode normal form: NFC, or the NFKC, NFD or NFKD written after it.")
  public static long normalize(FunctionContext context, long view) {
    return normalize(context, view, new Form(Normalizer.Form.NFC));
  }

  @SqlFunction(value = "NORMALIZE(STRING, STRING) -> STRING", fails = true)
  public static long normalize(FunctionContext context, long view, Form form) {
    return Texts.write(context, "NORMALIZE", Normalizer.normalize(Views.toText(view), form.form()));
  }

  @SqlFunction(
      value = "NORMALIZE_AND_CASEFOLD(STRING) -> STRING",
      fails = true,
      doc = "As NORMALIZE, and without differences of letter case.")
  public static long casefold(FunctionContext context, long view) {
    return casefold(context, view, new Form(Normalizer.Form.NFC));
  }

  @SqlFunction(value = "NORMALIZE_AND_CASEFOLD(STRING, STRING) -> STRING", fails = true)
  public static long casefold(FunctionContext context, long view, Form form) {
    return Texts.write(context, "NORMALIZE_AND_CASEFOLD", fold(view, form.form()));
  }

  @SqlFunction(
      value = "CONTAINS_SUBSTR(STRING, STRING) -> BOOL",
      doc = "Whether the first value holds the second, in normal form NFKC and in any letter case.")
  public static boolean containsSubstr(long view, long part) {
    return fold(view, Normalizer.Form.NFKC).contains(fold(part, Normalizer.Form.NFKC));
  }

  /** Folds character by character, since lowering a whole word treats a final sigma apart. */
  private static String fold(long view, Normalizer.Form form) {
    StringBuilder folded = new StringBuilder();
    for (int point : Normalizer.normalize(Views.toText(view), form).codePoints().toArray()) {
      if (point < 0x80 || point == 'ı') {
        folded.appendCodePoint(Character.toLowerCase(point));
      } else {
        Character.toString(point)
            .toLowerCase(Locale.ROOT)
            .toUpperCase(Locale.ROOT)
            .codePoints()
            .forEach(upper -> folded.appendCodePoint(Character.toLowerCase(upper)));
      }
    }
    return folded.toString();
  }

  private static int[] points(long view, boolean binary) {
    return Texts.read(view, binary).codePoints().toArray();
  }

  /** A Unicode normal form. */
  public record Form(Normalizer.Form form) {
    public static Form prepare(long view) {
      for (Normalizer.Form form : Normalizer.Form.values()) {
        if (form.name().equalsIgnoreCase(Views.toText(view))) {
          return new Form(form);
        }
      }
      throw Failures.badArgument(
          "A normal form is NFC, NFKC, NFD or NFKD, not " + Failures.quote(view));
    }
  }
}
