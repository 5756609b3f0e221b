package dev.slotwise.exec.function;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.regex.Automaton;
import dev.slotwise.exec.text.Utf8;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The matches of one regular expression in one text after another, as offsets in bytes. */
final class Matches {
  /** Making an automaton costs about as much as RE2/J takes for this many bytes. */
  private static final int BYTES_BEFORE_AUTOMATON = 4096;

  private final Pattern pattern;
  private final boolean binary;
  private final int[] bounds;
  private @Nullable Automaton automaton;
  private long bytesSeen;
  private long text;
  private int length;
  private int from;
  private int lastEnd;

  /** RE2/J on the current text, once it has been needed there. */
  private @Nullable Matcher matcher;

  /** The offset of each of RE2/J's characters, or none if each is one byte. */
  private int[] offsets = new int[0];

  Matches(Pattern pattern, boolean binary) {
    this.pattern = pattern;
    this.binary = binary;
    this.bounds = new int[2 * pattern.groupCount() + 2];
  }

  /** Starts on a text, which the expression sees as the whole. */
  Matches in(long address, int bytes) {
    boolean early = bytesSeen < BYTES_BEFORE_AUTOMATON;
    bytesSeen += bytes + 1L;
    if (early && bytesSeen >= BYTES_BEFORE_AUTOMATON) {
      automaton = Automaton.of(pattern.pattern(), binary);
    }
    text = address;
    length = bytes;
    from = 0;
    lastEnd = -1;
    matcher = null;
    return this;
  }

  boolean any() {
    Automaton.Outcome outcome =
        automaton == null ? Automaton.Outcome.UNDECIDED : automaton.occursIn(text, length);
    return outcome == Automaton.Outcome.UNDECIDED
        ? searchWithLibrary()
        : outcome == Automaton.Outcome.FOUND;
  }

  /** Moves to the next match. An empty one does not count just after another match. */
  boolean next() {
    while (find(0)) {
      boolean repeated = end(0) == lastEnd;
      lastEnd = end(0);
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
    return (from < length || from == 0) && find(group);
  }

  /** Where a group starts, or -1 if it took no part. */
  int start(int group) {
    return bounds[2 * group];
  }

  int end(int group) {
    return bounds[2 * group + 1];
  }

  /** The address of an offset. */
  long at(int offset) {
    return text + offset;
  }

  /** A view of a group, which shares the text's bytes. It is empty if the group took no part. */
  long view(int group, Arena arena) {
    return Views.of(at(Math.max(0, start(group))), end(group) - start(group), arena);
  }

  private boolean find(int group) {
    if (from > length || !search()) {
      return false;
    }
    int end = start(group) < 0 ? end(0) : end(group);
    from = end > from ? end : end + (end < length && !binary ? Utf8.width(text + end) : 1);
    return true;
  }

  private boolean search() {
    Automaton.Outcome outcome =
        automaton == null || matcher != null
            ? Automaton.Outcome.UNDECIDED
            : automaton.find(text, from, length, bounds);
    return outcome == Automaton.Outcome.UNDECIDED
        ? searchWithLibrary()
        : outcome == Automaton.Outcome.FOUND;
  }

  private boolean searchWithLibrary() {
    Matcher current = matcher == null ? newMatcher() : matcher;
    matcher = current;
    try {
      if (!current.find(offsets.length == 0 ? from : Arrays.binarySearch(offsets, from))) {
        return false;
      }
      for (int bound = 0; bound < bounds.length; bound++) {
        int index = bound % 2 == 0 ? current.start(bound / 2) : current.end(bound / 2);
        bounds[bound] = index < 0 || offsets.length == 0 ? index : offsets[index];
      }
      return true;
    } catch (StackOverflowError e) {
      // RE2/J recurses once for each optional part in a row.
      throw tooLarge();
    }
  }

  static QueryException tooLarge() {
    return new QueryException(SqlState.LIMIT_EXCEEDED, "A regular expression has too many parts");
  }

  private Matcher newMatcher() {
    byte[] bytes = new byte[length];
    OffHeap.copy(text, bytes, 0, length);
    String characters =
        new String(bytes, binary ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8);
    offsets = new int[characters.length() == length ? 0 : characters.length() + 1];
    for (int index = 1; index < offsets.length; index++) {
      char previous = characters.charAt(index - 1);
      offsets[index] =
          offsets[index - 1]
              + (previous < 0x80 ? 1 : previous < 0x800 || Character.isSurrogate(previous) ? 2 : 3);
    }
    return pattern.matcher(characters);
  }
}
