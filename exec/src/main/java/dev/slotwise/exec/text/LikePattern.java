package dev.slotwise.exec.text;

import dev.slotwise.exec.batch.Views;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A LIKE pattern made ready for matching. Immutable.
 *
 * <p>Its {@code %}s divide it into segments of a fixed number of characters. The first must start
 * the text and the last must end it. Taking the earliest match of each one between is never wrong,
 * so there is no backtracking.
 */
public final class LikePattern {
  /** The escape character when a query names none. */
  public static final int BACKSLASH = '\\';

  public static final int NO_ESCAPE = -1;

  private static final long NO_MATCH = Needle.NOT_FOUND;

  private final @Nullable Segment head;
  private final Segment[] middle;
  private final @Nullable Segment tail;
  private final boolean open;
  private final boolean endsWithEscape;

  /**
   * Compiles a pattern.
   *
   * @param binary whether {@code _} stands for a byte, and not for a code point
   */
  public LikePattern(byte[] pattern, int escape, boolean binary) {
    Charset charset = binary ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8;
    List<Segment> segments = new ArrayList<>();
    List<Needle> literals = new ArrayList<>();
    ByteArrayOutputStream literal = new ByteArrayOutputStream();
    int characters = 0;
    boolean escaped = false;
    for (int point : new String(pattern, charset).codePoints().toArray()) {
      if (!escaped && point == escape) {
        escaped = true;
      } else if (escaped || (point != '%' && point != '_')) {
        literal.writeBytes(Character.toString(point).getBytes(charset));
        characters++;
        escaped = false;
      } else {
        literals.add(new Needle(literal.toByteArray()));
        literal.reset();
        if (point == '_') {
          characters++;
        } else {
          segments.add(new Segment(literals, characters, binary));
          literals.clear();
          characters = 0;
        }
      }
    }
    literals.add(new Needle(literal.toByteArray()));
    segments.add(new Segment(literals, characters, binary));
    endsWithEscape = escaped;
    open = segments.size() > 1;
    head = segments.remove(0).orNull();
    tail = open ? segments.remove(segments.size() - 1).orNull() : null;
    middle = segments.stream().filter(segment -> segment.characters > 0).toArray(Segment[]::new);
  }

  /** A pattern on STRING, with the usual escape character. */
  public static LikePattern prepare(long view) {
    return new LikePattern(Views.toBytes(view), BACKSLASH, false);
  }

  /** Whether the pattern is malformed, its last character escaping nothing. */
  public boolean endsWithEscape() {
    return endsWithEscape;
  }

  public boolean matches(long view) {
    long at = Views.data(view);
    long end = at + Views.length(view);
    if (head != null && (at = head.matchAt(at, end)) == NO_MATCH) {
      return false;
    }
    if (tail != null && (end = tail.matchBefore(at, end)) == NO_MATCH) {
      return false;
    }
    for (Segment segment : middle) {
      if ((at = segment.find(at, end)) == NO_MATCH) {
        return false;
      }
    }
    return open || at == end;
  }

  /** Literals, which may be empty, with one {@code _} between each two. */
  private static final class Segment {
    private final Needle first;
    private final Needle[] others;
    private final int characters;
    private final boolean binary;

    Segment(List<Needle> literals, int characters, boolean binary) {
      this.first = literals.get(0);
      this.others = literals.subList(1, literals.size()).toArray(new Needle[0]);
      this.characters = characters;
      this.binary = binary;
    }

    @Nullable Segment orNull() {
      return characters == 0 ? null : this;
    }

    /** The end of a match that starts at {@code start}. */
    long matchAt(long start, long end) {
      long at = start + first.length();
      if (at > end || !first.isAt(start)) {
        return NO_MATCH;
      }
      return others.length == 0 ? at : matchOthers(at, end);
    }

    /** The start of a match that ends at {@code end}. */
    long matchBefore(long start, long end) {
      long at;
      if (others.length == 0) {
        at = end - first.length();
      } else {
        at = binary ? end - characters : Utf8.backward(start, end, characters);
      }
      return at >= start && matchAt(at, end) == end ? at : NO_MATCH;
    }

    /** The end of the earliest match. */
    long find(long start, long end) {
      if (others.length > 0) {
        return findWithGaps(start, end);
      }
      long at = first.find(start, end);
      return at == NO_MATCH ? NO_MATCH : at + first.length();
    }

    private long findWithGaps(long start, long end) {
      for (long at = start; at < end && (at = first.find(at, end)) != NO_MATCH; at = next(at)) {
        long matched = matchOthers(at + first.length(), end);
        if (matched != NO_MATCH) {
          return matched;
        }
      }
      return NO_MATCH;
    }

    private long matchOthers(long start, long end) {
      long at = start;
      for (Needle literal : others) {
        if (at == end || (at = next(at)) + literal.length() > end || !literal.isAt(at)) {
          return NO_MATCH;
        }
        at += literal.length();
      }
      return at;
    }

    private long next(long at) {
      return at + (binary ? 1 : Utf8.width(at));
    }
  }
}
