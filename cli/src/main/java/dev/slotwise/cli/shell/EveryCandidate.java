package dev.slotwise.cli.shell;

import java.util.List;
import java.util.Map;
import org.jline.reader.Candidate;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.CompletionMatcher;
import org.jline.reader.LineReader;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the completer's choice. JLine's own matching would drop a name that gains quotes, since it
 * no longer starts with what was typed.
 */
final class EveryCandidate implements CompletionMatcher {
  private String typed = "";
  private List<Candidate> candidates = List.of();

  @Override
  public void compile(
      Map<LineReader.Option, Boolean> options,
      boolean prefix,
      CompletingParsedLine line,
      boolean caseInsensitive,
      int errors,
      String originalGroupName) {
    typed = line.word();
  }

  @Override
  public List<Candidate> matches(List<Candidate> offered) {
    candidates = offered;
    return offered;
  }

  @Override
  public @Nullable Candidate exactMatch() {
    return null;
  }

  @Override
  public String getCommonPrefix() {
    String first = candidates.isEmpty() ? "" : candidates.get(0).value();
    int length = first.length();
    for (Candidate candidate : candidates) {
      while (!first.regionMatches(true, 0, candidate.value(), 0, length)
          || (length > 0 && Character.isHighSurrogate(first.charAt(length - 1)))) {
        length--;
      }
    }
    return length > typed.length() ? first.substring(0, length) : typed;
  }
}
