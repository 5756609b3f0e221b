package dev.slotwise.cli.shell;

import dev.slotwise.Session;
import dev.slotwise.cli.run.Syntax;
import dev.slotwise.planner.text.Script;
import dev.slotwise.planner.text.Token;
import java.util.List;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EOFError;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;

/** Tells the editor whether Enter runs the text, and which part of it Tab completes. */
final class SqlParser implements Parser {
  /** The word is the part of a name or path that lies before the cursor. */
  private record Typed(String line, int cursor, String word) implements CompletingParsedLine {
    @Override
    public int wordCursor() {
      return word.length();
    }

    @Override
    public int wordIndex() {
      return 0;
    }

    @Override
    public List<String> words() {
      return List.of(word);
    }

    @Override
    public CharSequence escape(CharSequence candidate, boolean complete) {
      return candidate;
    }

    /** The editor counts code points. */
    @Override
    public int rawWordCursor() {
      return rawWordLength();
    }

    @Override
    public int rawWordLength() {
      return word.codePointCount(0, word.length());
    }
  }

  private final Session session;

  SqlParser(Session session) {
    this.session = session;
  }

  @Override
  public ParsedLine parse(String line, int codePoints, ParseContext context) {
    if (context == ParseContext.COMPLETE) {
      int cursor =
          line.offsetByCodePoints(0, Math.min(codePoints, line.codePointCount(0, line.length())));
      return new Typed(line, cursor, line.substring(wordStart(line, cursor), cursor));
    }
    if (context == ParseContext.ACCEPT_LINE
        && !line.isBlank()
        && !Commands.isCommand(line)
        && !Script.isComplete(line, Syntax.dialect(session))) {
      throw new EOFError(-1, -1, "The statement has no semicolon yet");
    }
    return new Typed(line, line.length(), "");
  }

  /** The editor would otherwise drop a backslash before a line's end. */
  @Override
  public boolean isEscapeChar(char character) {
    return false;
  }

  private int wordStart(String line, int cursor) {
    String before = line.substring(0, cursor);
    if (Commands.isCommand(before)) {
      return Math.max(before.lastIndexOf(' '), before.lastIndexOf('/')) + 1;
    }
    List<Token> tokens = Syntax.tokens(before, session);
    Token last = tokens.isEmpty() ? null : tokens.get(tokens.size() - 1);
    if (last == null || last.end() < cursor) {
      return cursor;
    }
    return switch (last.category()) {
      case WORD -> last.start();
      case UNCLOSED ->
          line.charAt(last.start()) == '\''
              ? Math.max(last.start(), before.lastIndexOf('/')) + 1
              : last.start();
      default -> cursor;
    };
  }
}
