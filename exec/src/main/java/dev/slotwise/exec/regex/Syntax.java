package dev.slotwise.exec.regex;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a pattern that RE2/J has accepted. It leaves to RE2/J word boundaries, Unicode and POSIX
 * classes, flags other than a leading {@code i} or {@code s}, rare escapes, and repeats of what can
 * be empty.
 */
final class Syntax {
  private static final int MOST_COPIES = 64;
  private static final Term NOTHING = new Term.Sequence(List.of());
  private static final Pattern FLAGS = Pattern.compile("\\(\\?[is]{1,2}\\)");
  private static final Pattern GROUP = Pattern.compile("\\((\\?:|\\?P?<\\w+>)?");
  private static final Pattern COUNT =
      Pattern.compile("\\{(0|[1-9]\\d{0,2})(,(0|[1-9]\\d{0,2})?)?}");

  private final String text;
  private final boolean binary;
  private boolean ignoresCase;
  private boolean dotMatchesAll;
  private boolean understood = true;
  private int at;
  private int groups;

  private Syntax(String text, boolean binary) {
    this.text = text;
    this.binary = binary;
  }

  /** The pattern as group 0, or null if it is left to RE2/J. */
  static @Nullable Term read(String text, boolean binary) {
    Syntax syntax = new Syntax(text, binary);
    Matcher flags = syntax.take(FLAGS);
    syntax.ignoresCase = flags != null && flags.group().contains("i");
    syntax.dotMatchesAll = flags != null && flags.group().contains("s");
    Term term = syntax.choice();
    return syntax.understood && syntax.at == text.length() ? new Term.Group(0, term) : null;
  }

  private Term choice() {
    List<Term> choices = new ArrayList<>();
    do {
      List<Term> parts = new ArrayList<>();
      while (understood && at < text.length() && !sees("|") && !sees(")")) {
        parts.add(part());
      }
      choices.add(new Term.Sequence(parts));
    } while (understood && take("|"));
    return new Term.Choice(choices);
  }

  private Term part() {
    Matcher open = take(GROUP);
    if (open != null) {
      int number = "?:".equals(open.group(1)) ? 0 : ++groups;
      Term body = choice();
      understood &= take(")");
      return repeated(number == 0 ? body : new Term.Group(number, body), null);
    }
    if (take("^") || take("\\A")) {
      return repeated(new Term.Edge(true), null);
    }
    if (take("$") || take("\\z")) {
      return repeated(new Term.Edge(false), null);
    }
    Characters set = characters();
    return repeated(set.one(binary), set);
  }

  private Term repeated(Term body, @Nullable Characters set) {
    int least = sees("+") ? 1 : 0;
    int most = sees("?") ? 1 : -1;
    Matcher count = take(COUNT);
    if (count != null) {
      least = Integer.parseInt(count.group(1));
      most =
          count.group(2) == null
              ? least
              : count.group(3) == null ? -1 : Integer.parseInt(count.group(3));
    } else if (!take("*") && !take("+") && !take("?")) {
      return body;
    }
    boolean greedy = !take("?");
    understood &= !body.canBeEmpty() && most != 0 && Math.max(least, most) <= MOST_COPIES;
    Term rest =
        most >= 0
            ? NOTHING
            : set != null && greedy ? set.many(binary) : new Term.Loop(body, greedy);
    for (int copy = least; understood && copy < most; copy++) {
      Term more = new Term.Sequence(List.of(body, rest));
      rest = new Term.Choice(greedy ? List.of(more, NOTHING) : List.of(NOTHING, more));
    }
    List<Term> parts = new ArrayList<>(Collections.nCopies(least, body));
    parts.add(rest);
    return new Term.Sequence(parts);
  }

  private Characters characters() {
    Characters set = new Characters();
    if (take(".")) {
      return dotMatchesAll ? set.negate() : set.add('\n', '\n').negate();
    }
    if (take("\\D") || take("\\S") || take("\\W")) {
      set.addNamed(Character.toLowerCase(text.charAt(at - 1))).negate();
    } else if (take("[")) {
      members(take("^") ? set.negate() : set);
    } else if (!named(set)) {
      understood &= "*+?{".indexOf(text.charAt(at)) < 0;
      int point = literal();
      set.add(point, point);
    }
    if (ignoresCase) {
      understood &= set.isAscii();
      set.addOtherCases();
    }
    return set;
  }

  private void members(Characters set) {
    do {
      understood &= !sees("[:");
      if (!named(set)) {
        int low = literal();
        int high = !sees("-]") && take("-") ? literal() : low;
        set.add(low, Math.max(low, high));
      }
    } while (understood && !take("]"));
  }

  private boolean named(Characters set) {
    boolean found = take("\\d") || take("\\s") || take("\\w");
    if (found) {
      set.addNamed(text.charAt(at - 1));
    }
    return found;
  }

  private int literal() {
    boolean escaped = take("\\");
    if (at >= text.length()) {
      understood = false;
      return 0;
    }
    int point = text.codePointAt(at);
    at += Character.charCount(point);
    int control = escaped ? "tnvfr".indexOf(point) : -1;
    understood &= !escaped || control >= 0 || (point < 128 && !Character.isLetterOrDigit(point));
    return control < 0 ? point : '\t' + control;
  }

  private boolean sees(String expected) {
    return text.startsWith(expected, at);
  }

  private boolean take(String expected) {
    boolean seen = sees(expected);
    at += seen ? expected.length() : 0;
    return seen;
  }

  private @Nullable Matcher take(Pattern expected) {
    Matcher matcher = expected.matcher(text).region(at, text.length());
    if (!matcher.lookingAt()) {
      return null;
    }
    at = matcher.end();
    return matcher;
  }
}
