package dev.slotwise.exec.function;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;

/** A regular expression in RE2's syntax, which matches in time linear in the text. */
public class Regex {
  private static final int MOST_REPEATS = 1000;
  private static final int MOST_NESTING = 200;

  final boolean binary;
  private final Pattern pattern;
  private final String quoted;

  Regex(long view, boolean binary) {
    String text = Texts.read(view, binary);
    this.binary = binary;
    this.quoted = binary ? "of bytes" : Failures.quote(view);
    checkSize(text);
    try {
      this.pattern = Pattern.compile(text);
    } catch (PatternSyntaxException e) {
      throw new QueryException(
          SqlState.BAD_ARGUMENT,
          "The regular expression " + quoted + " is not valid: " + e.getDescription(),
          e);
    } catch (StackOverflowError e) {
      throw tooLarge();
    }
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

  boolean occursIn(long view) {
    return search(pattern.matcher(Texts.read(view, binary)), 0);
  }

  /** RE2/J recurses once for each optional part in a row. */
  private static boolean search(Matcher matcher, int from) {
    try {
      return matcher.find(from);
    } catch (StackOverflowError e) {
      throw tooLarge();
    }
  }

  private static QueryException tooLarge() {
    return new QueryException(SqlState.LIMIT_EXCEEDED, "A regular expression has too many parts");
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

  Matches matches(String text) {
    return new Matches(pattern.matcher(text), text);
  }

  /** The matches in one text, which do not overlap. */
  static final class Matches {
    final Matcher matcher;
    private final String text;
    private int from;
    private int lastEnd = -1;

    private Matches(Matcher matcher, String text) {
      this.matcher = matcher;
      this.text = text;
    }

    /** Moves to the next match. An empty one does not count just after another match. */
    boolean next() {
      while (find(0)) {
        boolean repeated = matcher.end() == lastEnd;
        lastEnd = matcher.end();
        if (!repeated) {
          return true;
        }
      }
      return false;
    }

    /**
     * Moves to the next match for extraction. The search after it starts where {@code group} ends.
     */
    boolean nextExtracted(int group) {
      return (from < text.length() || from == 0) && find(group);
    }

    private boolean find(int group) {
      if (from > text.length() || !search(matcher, from)) {
        return false;
      }
      int end = matcher.start(group) < 0 ? matcher.end() : matcher.end(group);
      from =
          end > from
              ? end
              : end + (end < text.length() ? Character.charCount(text.codePointAt(end)) : 1);
      return true;
    }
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
