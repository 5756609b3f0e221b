package dev.slotwise.cli.run;

import dev.slotwise.Session;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.Lexer;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Gives each statement of a stream as soon as its semicolon has arrived. */
public final class PipedStatements {
  private static final int READ_BYTES = 1 << 13;
  private static final String GOOGLESQL_MARK = "#standardSQL\n";

  private final InputStream in;
  private final Session session;
  private final CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
  private final ByteBuffer bytes = ByteBuffer.allocate(READ_BYTES);
  private final StringBuilder pending = new StringBuilder();

  /** The start of the last token seen, which more input may lengthen. No semicolon is before it. */
  private int settled;

  /** How much of the pending text is known to end no statement. */
  private int searched;

  private boolean ended;
  private boolean malformed;
  private boolean marked;
  private boolean first = true;
  private long lines;
  private long columns;
  private long statements;

  public PipedStatements(InputStream in, Session session) {
    this.in = in;
    this.session = session;
  }

  /** The next statement, to be run before the one after it is asked for; null at the end. */
  public @Nullable Script next() throws IOException, Script.Unreadable {
    int end = endOfStatement();
    for (; end < 0 && !ended && !malformed; end = endOfStatement()) {
      read();
    }
    if (end < 0 && malformed) {
      pass(pending);
      throw Script.Unreadable.notUtf8("The input", lines + 1);
    }
    return pending.isEmpty() ? null : take(end < 0 ? pending.length() : end);
  }

  private Script take(int end) {
    String text = pending.substring(0, end);
    pending.delete(0, end);
    settled = 0;
    searched = 0;
    // The mark on the input's first line holds for all its statements.
    boolean repeatMark = marked && !first;
    Script.Start start = new Script.Start(lines, columns, statements, repeatMark ? 1 : 0);
    first = false;
    statements += text.strip().equals(";") ? 0 : 1;
    pass(text);
    return new Script(repeatMark ? GOOGLESQL_MARK + text : text, "", start);
  }

  private int endOfStatement() {
    boolean possible = pending.indexOf(";", searched) >= 0;
    searched = pending.length();
    if (!possible) {
      return -1;
    }
    if (first) {
      marked |= Dialect.STANDARD.forText(pending.toString()) == Dialect.GOOGLESQL;
    }
    int offset = settled;
    String rest = pending.substring(offset);
    Dialect dialect = marked ? Dialect.GOOGLESQL : Syntax.dialect(session);
    Lexer lexer = new Lexer(new SqlText(rest, 0, rest.length(), dialect));
    for (Token token = lexer.next(); token.category() != Token.Category.END; token = lexer.next()) {
      if (Syntax.isSemicolon(rest, token)) {
        return offset + token.end();
      }
      settled = offset + token.start();
    }
    return -1;
  }

  private void read() throws IOException {
    int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = count < 0;
    bytes.position(bytes.position() + Math.max(0, count)).flip();
    CharBuffer text = CharBuffer.allocate(bytes.remaining());
    malformed = decoder.decode(bytes, text, ended).isError();
    bytes.compact();
    boolean beginning = first && pending.isEmpty();
    pending.append(text.flip());
    if (beginning && !pending.isEmpty() && pending.charAt(0) == '\uFEFF') {
      pending.deleteCharAt(0);
    }
  }

  private void pass(CharSequence text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\n' || (c == '\r' && (i + 1 == text.length() || text.charAt(i + 1) != '\n'))) {
        lines++;
        columns = 0;
      } else if (!Character.isLowSurrogate(c)) {
        columns++;
      }
    }
  }
}
