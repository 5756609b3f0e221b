package dev.slotwise.planner.validate;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.Literals;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.typing.LibraryCalls;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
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
            tokens.accept("DEFAULT")
                ? ColumnValues.direct(values.defaultOf(target))
                : cell(target.type());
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

  private @Nullable Expr cell(Type target) {
    if (target.kind() == Kind.DECIMAL && tokens.text().dialect() == Dialect.GOOGLESQL) {
      Expr exact = digits(target);
      if (exact != null) {
        return exact;
      }
    }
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

  /** A number with a point, which GoogleSQL would otherwise round to a FLOAT64 first; or null. */
  private @Nullable Expr digits(Type decimal) {
    Tokens ahead = new Tokens(tokens.rest());
    boolean negative = ahead.accept("-");
    Token number = ahead.take();
    if (number.category() != Token.Category.NUMBER
        || !Set.of(",", ")").contains(ahead.word())
        || !Literals.value(tokens.text(), number).type().equals(Type.FLOAT64)) {
      return null;
    }
    tokens.accept("-");
    Expr text = LibraryCalls.text((negative ? "-" : "") + tokens.source(tokens.take()));
    return tokens.text().at(number.start(), () -> calls.coercion().convert(text, decimal));
  }

  private boolean at(Token.Category category) {
    return tokens.peek().category() == category;
  }

  private Expr literal() {
    return Literals.value(tokens.text(), tokens.take());
  }
}
