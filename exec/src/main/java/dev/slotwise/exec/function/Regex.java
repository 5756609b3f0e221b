package dev.slotwise.exec.function;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.util.regex.MatchResult;

/** A regular expression in RE2's syntax, which matches in time linear in the text. One thread's. */
public class Regex {
  private static final int MOST_REPEATS = 1000;
  private static final int MOST_NESTING = 200;

  private static final int FIRST_UNFOLDABLE = 0x1C80;
  private static final int LAST_UNFOLDABLE = 0x1C88;
  private static final java.util.regex.Pattern IGNORES_CASE =
      java.util.regex.Pattern.compile("\\(\\?[msU]*+i");
  private static final java.util.regex.Pattern ESCAPE =
      java.util.regex.Pattern.compile("\\\\(?:x\\{0*(\\p{XDigit}{1,6})}|\\\\)");

  final boolean binary;
  private final Pattern pattern;
  private final String quoted;
  private final Matches matches;

  Regex(long view, boolean binary) {
    String text = Texts.read(view, binary);
    this.binary = binary;
    this.quoted = binary ? "of bytes" : Failures.quote(view);
    checkSize(text);
    checkFolding(text);
    try {
      this.pattern = Pattern.compile(text);
    } catch (PatternSyntaxException e) {
      throw new QueryException(
          SqlState.BAD_ARGUMENT,
          "The regular expression " + quoted + " is not valid: " + e.getDescription(),
          e);
    } catch (StackOverflowError e) {
      throw Matches.tooLarge();
    }
    this.matches = new Matches(pattern, binary);
  }

  public static Regex prepare(long view) {
    return new Regex(view, false);
  }

  /** A regular expression over BYTES, each of which is one character. */
  public static final class OfBytes extends Regex {
    private OfBytes(long view) {
      super(view, true);
    }

    public static OfBytes prepare(long view) {
      return new OfBytes(view);
    }
  }

  boolean isEmpty() {
    return pattern.pattern().isEmpty();
  }

  int groups() {
    return pattern.groupCount();
  }

  /** The group that the extracting functions give: the only one, or else the whole match. */
  int extracted() {
    if (groups() > 1) {
      throw Failures.badArgument(
          "The regular expression "
              + quoted
              + " may have only one capturing group; write others as (?:...)");
    }
    return groups();
  }

  /** Starts a search of a value from a number of bytes on. It ends any earlier search. */
  Matches matches(long view, int skipped) {
    return matches.in(Views.data(view) + skipped, Views.length(view) - skipped);
  }

  /** RE2/J never returns from finding the other cases of nine old Cyrillic letters. */
  private void checkFolding(String text) {
    if (!IGNORES_CASE.matcher(text).find()) {
      return;
    }
    int[] points = ESCAPE.matcher(text).replaceAll(Regex::unescaped).codePoints().toArray();
    for (int i = 0; i < points.length; i++) {
      int low =
          i >= 2 && points[i - 1] == '-' && text.contains("[")
              ? Math.min(points[i - 2], points[i])
              : points[i];
      if (low <= LAST_UNFOLDABLE && points[i] >= FIRST_UNFOLDABLE) {
        throw new QueryException(
            SqlState.UNSUPPORTED,
            "The regular expression "
                + quoted
                + " ignores case and names U+1C80 to U+1C88, which is not supported; leave those out of its ranges");
      }
    }
  }

  private static String unescaped(MatchResult escape) {
    int point = escape.group(1) == null ? ' ' : Integer.parseInt(escape.group(1), 16);
    return point >= FIRST_UNFOLDABLE && point <= Character.MAX_CODE_POINT
        ? Character.toString(point)
        : " ";
  }

  /** RE2/J writes counted repeats out, so nested ones would fill the heap. RE2 has this limit. */
  private void checkSize(String text) {
    long[] largest = new long[MOST_NESTING + 1];
    int depth = 0;
    long last = 1;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '{') {
        long count = 0;
        long most = 1;
        for (; i + 1 < text.length() && "0123456789,".indexOf(text.charAt(i + 1)) >= 0; i++) {
          count =
              text.charAt(i + 1) == ','
                  ? 0
                  : Math.min(count * 10 + text.charAt(i + 1) - '0', Integer.MAX_VALUE);
          most = Math.max(most, count);
        }
        last *= text.startsWith("}", i + 1) ? most : 1;
      } else if (c == ')' && depth > 0) {
        last = Math.max(1, largest[depth]);
        largest[depth--] = 0;
      } else if ("}?*+".indexOf(c) < 0) {
        last = 1;
        depth += c == '(' ? 1 : 0;
        i = endOfAtom(text, i);
      }
      if (depth > MOST_NESTING || last > MOST_REPEATS) {
        throw Failures.badArgument(
            "The regular expression "
                + quoted
                + " nests too deeply or repeats more than 1,000 times");
      }
      largest[depth] = Math.max(largest[depth], last);
    }
  }

  /** The last character of the escape, quotation or class that starts at an index. */
  private static int endOfAtom(String text, int start) {
    if (text.startsWith("\\Q", start) || text.startsWith("\\x{", start)) {
      int end = text.indexOf(text.charAt(start + 1) == 'Q' ? "\\E" : "}", start);
      return end < 0 ? text.length() : end + (text.charAt(end) == '}' ? 0 : 1);
    }
    if (text.charAt(start) != '[') {
      return text.charAt(start) == '\\' ? start + 1 : start;
    }
    int first = start + (text.startsWith("^", start + 1) ? 2 : 1);
    int at = first;
    while (at < text.length() && (at == first || text.charAt(at) != ']')) {
      int named = text.startsWith("[:", at) ? text.indexOf(":]", at) : -1;
      at = named >= 0 ? named + 2 : at + (text.charAt(at) == '\\' ? 2 : 1);
    }
    return at;
  }
}
