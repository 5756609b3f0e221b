package dev.slotwise.cli.shell;

import dev.slotwise.Session;
import dev.slotwise.cli.run.Syntax;
import dev.slotwise.planner.text.Token;
import java.util.Locale;
import java.util.Set;
import org.jline.reader.LineReader;
import org.jline.reader.impl.DefaultHighlighter;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;

/** Shows keywords, literals and comments apart, so that an open quote is seen as it is typed. */
final class SqlHighlighter extends DefaultHighlighter {
  private static final AttributedStyle PLAIN = AttributedStyle.DEFAULT;

  private final Session session;
  private final Set<String> keywords = Words.keywords();

  SqlHighlighter(Session session) {
    this.session = session;
  }

  @Override
  public AttributedString highlight(LineReader reader, String text) {
    AttributedString shown = super.highlight(reader, text);
    // JLine's own marks for a search, a selection or a control character come first.
    if (!shown.equals(new AttributedString(text)) || Commands.isCommand(text)) {
      return shown;
    }
    AttributedStringBuilder styled = new AttributedStringBuilder(text.length());
    int end = 0;
    for (Token token : Syntax.tokens(text, session)) {
      appendBetween(styled, text.substring(end, token.start()));
      String written = text.substring(token.start(), token.end());
      styled.append(written, styleOf(token, written));
      end = token.end();
    }
    appendBetween(styled, text.substring(end));
    return styled.toAttributedString();
  }

  private static void appendBetween(AttributedStringBuilder styled, String blanksAndComments) {
    styled.append(blanksAndComments, blanksAndComments.isBlank() ? PLAIN : PLAIN.faint());
  }

  private AttributedStyle styleOf(Token token, String written) {
    return switch (token.category()) {
      case WORD -> keywords.contains(written.toUpperCase(Locale.ROOT)) ? PLAIN.bold() : PLAIN;
      case STRING, NUMBER -> PLAIN.foreground(AttributedStyle.GREEN);
      case UNCLOSED -> PLAIN.foreground(AttributedStyle.YELLOW);
      default -> PLAIN;
    };
  }
}
