package dev.slotwise.cli.run;

import dev.slotwise.cli.print.TerminalText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fits the engine's messages to the input that the user gave and the terminal that shows them. */
final class ErrorText {
  private static final Pattern PLACE = Pattern.compile("Line (\\d+), column (\\d+)");
  private static final Pattern CARET = Pattern.compile(" +\\^");
  private static final String INDENT = "  ";
  private static final String CUT = "...";

  private ErrorText() {}

  static boolean hasPlace(String message) {
    return message.endsWith("^");
  }

  /** Counts a leading place from the start of the whole input. */
  static String placed(String message, Script.Start start) {
    Matcher place = PLACE.matcher(message);
    if (!place.lookingAt()) {
      return message;
    }
    long line = Long.parseLong(place.group(1)) - start.addedLines();
    long column = Long.parseLong(place.group(2)) + (line == 1 ? start.columns() : 0);
    return "Line " + (line + start.lines()) + ", column " + column + message.substring(place.end());
  }

  /**
   * Spells out control characters, and keeps a caret under its place: the engine counts characters,
   * but some take two cells, and a quoted line that wrapped would move away from it.
   */
  static String shown(String message, int width) {
    String[] written = message.split("\n", -1);
    List<String> lines = new ArrayList<>();
    for (String next : written) {
      int previous = lines.size() - 1;
      String line = previous < 0 ? "" : written[previous];
      int caret = next.length() - 1;
      if (!CARET.matcher(next).matches() || caret > line.codePointCount(0, line.length())) {
        lines.add(TerminalText.visible(next));
        continue;
      }
      int at = line.offsetByCodePoints(0, caret);
      String before = TerminalText.visible(line.substring(0, at));
      String after = TerminalText.visible(line.substring(at));
      if (TerminalText.width(before + after) > width) {
        before = tail(before, Math.max(width / 2, width - TerminalText.width(after) - 1));
        after = TerminalText.cut(after, Math.max(1, width - TerminalText.width(before)));
      }
      lines.set(previous, before + after);
      lines.add(" ".repeat(TerminalText.width(before)) + "^");
    }
    return String.join("\n", lines);
  }

  private static String tail(String text, int width) {
    int excess = TerminalText.width(text) - width;
    if (excess <= 0) {
      return text;
    }
    // One more, in case a wide character straddles the cut.
    int dropped = excess + INDENT.length() + CUT.length() + 1;
    return INDENT + CUT + text.substring(TerminalText.endOfFit(text, 0, dropped));
  }
}
