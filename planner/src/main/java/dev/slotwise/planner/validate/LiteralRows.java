package dev.slotwise.planner.validate;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.text.Literals;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the VALUES of an INSERT when every cell is a literal, a parameter or DEFAULT. Scripts are
 * full of these, and they need none of Calcite's work.
 */
final class LiteralRows {
  private final Tokens tokens;
  private final Calls calls;
  private final ColumnValues values;
  private int parameters;

  LiteralRows(SqlText text, Calls calls, ColumnValues values) {
    this.values = values;
    this.tokens = new Tokens(text);
    this.calls = calls;
  }

  /** The rows, in the types of {@code targets}; null if the text is anything else. */
  @Nullable List<List<Expr>> read(List<TableColumn> targets) {
    if (!tokens.accept("VALUES")) {
      return null;
    }
    List<List<Expr>> rows = new ArrayList<>();
    do {
      List<Expr> row = new ArrayList<>(targets.size());
      for (TableColumn target : targets) {
        if (!tokens.accept(row.isEmpty() ? "(" : ",")) {
          return null;
        }
        int start = tokens.peek().start();
        Expr cell =
            tokens.accept("DEFAULT") ? ColumnValues.direct(values.defaultOf(target)) : cell();
        if (cell == null || !(tokens.word().equals(",") || tokens.word().equals(")"))) {
          return null;
        }
        row.add(tokens.text().at(start, () -> calls.coercion().assign(cell, target.field())));
      }
      if (!tokens.accept(")")) {
        return null;
      }
      rows.add(row);
    } while (tokens.accept(","));
    return tokens.peek().category() == Token.Category.END ? rows : null;
  }

  private @Nullable Expr cell() {
    if (at(Token.Category.NUMBER) || at(Token.Category.STRING)) {
      return literal();
    }
    String word = tokens.word();
    int start = tokens.take().start();
    return switch (word) {
      case "NULL" -> Coercion.NULL;
      case "TRUE" -> Expr.TRUE;
      case "FALSE" -> Expr.FALSE;
      case "?" -> calls.coercion().parameter(parameters++);
      case "-" -> at(Token.Category.NUMBER) ? calls.bind("NEGATE", literal()) : null;
      case "DATE", "TIME", "DATETIME", "TIMESTAMP" -> {
        Expr text = at(Token.Category.STRING) ? literal() : Coercion.NULL;
        yield text.type().equals(Type.STRING)
            ? tokens.text().at(start, () -> calls.coercion().convert(text, Kind.valueOf(word)))
            : null;
      }
      default -> null;
    };
  }

  private boolean at(Token.Category category) {
    return tokens.peek().category() == category;
  }

  private Expr literal() {
    return Literals.value(tokens.text(), tokens.take());
  }
}
