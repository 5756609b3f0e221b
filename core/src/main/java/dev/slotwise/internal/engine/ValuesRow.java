package dev.slotwise.internal.engine;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.internal.load.StagedRows;
import dev.slotwise.planner.text.Parameters;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The text of an INSERT of one row of VALUES, taken apart around its parameters. */
final class ValuesRow {
  private final String head;

  /** What stands before each parameter, and after the last. */
  private final List<String> pieces = new ArrayList<>();

  private final BitSet wholeValues = new BitSet();

  private ValuesRow(String head) {
    this.head = head;
  }

  static ValuesRow of(SqlText text) {
    Tokens tokens = new Tokens(text);
    if (!tokens.word().equals("INSERT")) {
      throw refusal("it is not an INSERT");
    }
    int depth = 0;
    while (depth > 0 || !tokens.word().equals("VALUES") || !tokens.nextWord().equals("(")) {
      depth += step(tokens);
    }
    ValuesRow row = new ValuesRow(text.script().substring(text.start(), tokens.take().start()));
    row.read(tokens);
    tokens.accept(";");
    if (tokens.peek().category() != Token.Category.END || row.parameters() == 0) {
      throw refusal("it is not one row of VALUES with parameters");
    }
    if (row.parameters() != Parameters.of(text).count()) {
      throw refusal("it uses a parameter twice");
    }
    return row;
  }

  static QueryException refusal(String reason) {
    return new QueryException(
        SqlState.UNSUPPORTED,
        "The statement cannot run for all rows at once, because "
            + reason
            + ". Execute it for each row.");
  }

  int parameters() {
    return pieces.size() - 1;
  }

  boolean isWholeValue(int parameter) {
    return wholeValues.get(parameter);
  }

  /** The same INSERT, with a column of staged rows in the place of each parameter. */
  String selectingFrom(String table) {
    StringBuilder sql = new StringBuilder(head).append(" SELECT ").append(pieces.get(0));
    for (int i = 0; i < parameters(); i++) {
      sql.append(' ').append(StagedRows.columnName(i)).append(' ').append(pieces.get(i + 1));
    }
    return sql.append(" FROM ").append(table).toString();
  }

  private void read(Tokens tokens) {
    String script = tokens.text().script();
    int pieceStart = tokens.take().end();
    boolean startsValue = true;
    for (int depth = 0; depth > 0 || !tokens.word().equals(")"); depth += step(tokens)) {
      String word = tokens.word();
      if (startsValue && word.equals("DEFAULT")) {
        throw refusal("a value is DEFAULT");
      }
      if (word.equals("?") || word.startsWith("@")) {
        wholeValues.set(
            pieces.size(), startsValue && List.of(",", ")").contains(tokens.nextWord()));
        pieces.add(script.substring(pieceStart, tokens.peek().start()));
        pieceStart = tokens.peek().end();
      }
      startsValue = depth == 0 && word.equals(",");
    }
    pieces.add(script.substring(pieceStart, tokens.take().start()));
  }

  /** Takes a token, and returns by how much it deepens the brackets. */
  private static int step(Tokens tokens) {
    String word = tokens.word();
    // A subquery could read the table, and so depend on the rows inserted before its own.
    if (tokens.take().category() == Token.Category.END || word.equals("SELECT")) {
      throw refusal("it is not one row of VALUES without a subquery");
    }
    return switch (word) {
      case "(", "[" -> 1;
      case ")", "]" -> -1;
      default -> 0;
    };
  }
}
