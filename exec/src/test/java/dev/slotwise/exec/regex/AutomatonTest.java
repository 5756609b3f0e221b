package dev.slotwise.exec.regex;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random patterns and texts against RE2/J. */
final class AutomatonTest {
  private static final int PATTERNS = Integer.getInteger("seeds", 3000);
  private static final List<String> ATOMS =
      List.of(
          "a", "b", "k", "S", "é", "€", "😀", ".", ".", "[ab]", "[^a]", "[^é]", "[a-é]", "[é-😀]",
          "[]a]", "[a-]", "[\\d-z]", "\\d", "\\w", "\\W", "\\s", "\\S", "\\.", "\\n", "^", "$",
          "\\z", "\\b", "-", "}", "[^\\w/]");
  private static final List<String> REPEATS =
      List.of("*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{1,}", "{1,3}?", "{0}");
  private static final List<String> LETTERS =
      List.of(
          "a", "a", "b", "b", "A", "k", "\u212A", "s", "ſ", "é", "€", "😀", "1", " ", "\n", ".",
          "-", "/");

  private static String pick(Random random, List<String> from) {
    return from.get(random.nextInt(from.size()));
  }

  private static String pattern(Random random, int depth) {
    StringBuilder text = new StringBuilder();
    for (int parts = 1 + random.nextInt(3); parts > 0; parts--) {
      text.append(
          depth > 0 && random.nextInt(3) == 0
              ? (random.nextBoolean() ? "(" : "(?:") + pattern(random, depth - 1) + ")"
              : pick(random, ATOMS));
      text.append(random.nextInt(5) < 2 ? pick(random, REPEATS) : "")
          .append(random.nextInt(7) == 0 ? "|" : "");
    }
    return text.toString();
  }

  @Test
  void findsWhatTheLibraryFinds() {
    int run = 0;
    try (MemoryArbiter arbiter = new MemoryArbiter(64 << 20);
        MemoryAccount account = arbiter.newAccount("test");
        Arena arena = new Arena(account)) {
      for (int seed = 0; seed < PATTERNS; seed++) {
        Random random = new Random(seed * 7919L);
        String text = pick(random, List.of("", "", "", "(?i)", "(?s)")) + pattern(random, 2);
        // RE2/J cannot find the other cases of all that lies in this range.
        text = text.startsWith("(?i)") ? text.replace("[é-😀]", "é") : text;
        boolean binary = seed % 5 == 0;
        Charset charset = binary ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8;
        String source = new String(text.getBytes(StandardCharsets.UTF_8), charset);
        Pattern library;
        try {
          library = Pattern.compile(source);
        } catch (PatternSyntaxException e) {
          continue;
        }
        Automaton automaton = Automaton.of(source, binary);
        for (int i = 0; automaton != null && i < 12; i++) {
          compare(automaton, library, random, charset, arena);
        }
        run += automaton == null ? 0 : 1;
      }
    }
    assertThat(run).isGreaterThan(PATTERNS / 2);
  }

  private static void compare(
      Automaton automaton, Pattern library, Random random, Charset charset, Arena arena) {
    List<String> letters =
        Stream.generate(() -> pick(random, LETTERS)).limit(random.nextInt(9)).toList();
    byte[] bytes = String.join("", letters).getBytes(StandardCharsets.UTF_8);
    byte[] skipped =
        String.join(
                "",
                letters.subList(0, random.nextInt(3) > 0 ? 0 : random.nextInt(letters.size() + 1)))
            .getBytes(StandardCharsets.UTF_8);
    String text = new String(bytes, charset);
    long address = Views.data(Views.of(bytes, arena));
    Matcher matcher = library.matcher(text);
    String place = library.pattern() + " in '" + text + "' from " + skipped.length;
    assertThat(automaton.occursIn(address, bytes.length))
        .as(place)
        .isEqualTo(outcome(matcher.find()));
    int[] bounds = new int[2 * library.groupCount() + 2];
    boolean found = matcher.find(new String(skipped, charset).length());
    assertThat(automaton.find(address, skipped.length, bytes.length, bounds))
        .as(place)
        .isEqualTo(outcome(found));
    for (int bound = 0; found && bound < bounds.length; bound++) {
      int index = bound % 2 == 0 ? matcher.start(bound / 2) : matcher.end(bound / 2);
      assertThat(bounds[bound])
          .as("bound %d of %s", bound, place)
          .isEqualTo(index < 0 ? -1 : text.substring(0, index).getBytes(charset).length);
    }
  }

  private static Automaton.Outcome outcome(boolean found) {
    return found ? Automaton.Outcome.FOUND : Automaton.Outcome.ABSENT;
  }
}
