package dev.slotwise.internal.explain;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.text.ValueText;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;

/** Writes expressions as SQL, with no more parentheses than they need. */
final class ExprText {
  private static final int MOST_LIST_ITEMS = 12;
  private static final int MOST_LITERAL_CHARACTERS = 48;
  private static final int LONGEST_PLAIN_OR = 60;

  // How tightly each form binds.
  private static final int OR = 1;
  private static final int AND = 2;
  private static final int NOT = 3;
  private static final int COMPARISON = 4;
  private static final int BITS = 5;
  private static final int SUM = 6;
  private static final int PRODUCT = 7;
  private static final int ATOM = 8;

  private record Text(String sql, int binding) {}

  private final List<String> columns;

  ExprText(List<String> columns) {
    this.columns = columns;
  }

  String of(Expr expr) {
    return write(expr).sql();
  }

  /** An expression to stand beside others, joined by AND. A long OR has a line for each branch. */
  String conjunct(Expr expr) {
    String text = operand(expr, AND);
    return Exprs.is(expr, Expr.Form.OR) && text.length() > LONGEST_PLAIN_OR
        ? "(" + joined(Exprs.arguments(expr), "\n  OR ", NOT) + ")"
        : text;
  }

  private String operand(Expr expr, int least) {
    Text text = write(expr);
    return text.binding() < least ? "(" + text.sql() + ")" : text.sql();
  }

  private Text write(Expr expr) {
    if (expr instanceof Expr.Column column) {
      return new Text(columns.get(column.index()), ATOM);
    }
    if (expr instanceof Expr.Literal literal) {
      return new Text(literal(literal), ATOM);
    }
    if (expr instanceof Expr.Parameter parameter) {
      return new Text("?" + (parameter.index() + 1), ATOM);
    }
    return expr instanceof Expr.Call call ? call(call) : special((Expr.Special) expr);
  }

  private Text call(Expr.Call call) {
    String name = call.name();
    List<Expr> arguments = call.arguments();
    if (name.equals("CAST")) {
      return new Text("CAST(" + of(arguments.get(0)) + " AS " + call.type() + ")", ATOM);
    }
    if (name.equals("$UNPACK") || name.equals("$RETYPE")) {
      return write(arguments.get(0));
    }
    if (name.equals("$FIELD")
        && arguments.get(1) instanceof Expr.Literal field
        && field.value() instanceof Long position) {
      return new Text(
          operand(arguments.get(0), ATOM)
              + "."
              + printable(arguments.get(0).type().uniqueName(position.intValue())),
          ATOM);
    }
    if (name.equals("NOT")) {
      return Exprs.is(arguments.get(0), Expr.Form.IS_NULL)
          ? new Text(
              operand(Exprs.arguments(arguments.get(0)).get(0), BITS) + " IS NOT NULL", COMPARISON)
          : new Text("NOT " + operand(arguments.get(0), BITS), NOT);
    }
    int binding = binding(name);
    if (binding < ATOM && arguments.size() == 1) {
      return new Text(name + operand(arguments.get(0), ATOM), PRODUCT);
    }
    if (binding < ATOM && arguments.size() == 2) {
      String left = operand(arguments.get(0), binding >= SUM ? binding : binding + 1);
      return new Text(left + " " + name + " " + operand(arguments.get(1), binding + 1), binding);
    }
    return new Text(name + "(" + list(arguments) + ")", ATOM);
  }

  private static int binding(String operator) {
    return switch (operator) {
      case "=", "<>", "<", "<=", ">", ">=", "LIKE" -> COMPARISON;
      case "&", "|", "^", "~", "<<", ">>", "||" -> BITS;
      case "+", "-" -> SUM;
      case "*", "/", "%" -> PRODUCT;
      default -> ATOM;
    };
  }

  private Text special(Expr.Special special) {
    List<Expr> arguments = special.arguments();
    Expr first = arguments.get(0);
    return switch (special.form()) {
      case AND -> new Text(joined(arguments, " AND ", AND), AND);
      // Parentheses around an AND within an OR are not needed, but they help the eye.
      case OR -> new Text(joined(arguments, " OR ", NOT), OR);
      case IS_NULL -> new Text(operand(first, BITS) + " IS NULL", COMPARISON);
      case NOT_DISTINCT -> new Text(joined(arguments, " IS NOT DISTINCT FROM ", BITS), COMPARISON);
      case EACH ->
          new Text(
              "ARRAY("
                  + of(arguments.get(3))
                  + " FOR EACH "
                  + of(first)
                  + " OF "
                  + of(arguments.get(1))
                  + (arguments.get(2).equals(Expr.TRUE) ? "" : " WHERE " + of(arguments.get(2)))
                  + ")",
              ATOM);
      case NEST ->
          new Text(
              special.type().kind() == Kind.ARRAY
                  ? "[" + list(arguments) + "]"
                  : "STRUCT(" + list(arguments) + ")",
              ATOM);
      case IN ->
          new Text(
              operand(first, BITS) + " IN (" + list(arguments.subList(1, arguments.size())) + ")",
              COMPARISON);
      case CASE -> new Text(branches(arguments), ATOM);
      case COALESCE, SAFE, FAILS -> new Text(special.form() + "(" + list(arguments) + ")", ATOM);
    };
  }

  private String branches(List<Expr> arguments) {
    StringBuilder text = new StringBuilder("CASE");
    for (int i = 0; i + 1 < arguments.size(); i += 2) {
      text.append(" WHEN ").append(of(arguments.get(i)));
      text.append(" THEN ").append(of(arguments.get(i + 1)));
    }
    return text + " ELSE " + of(arguments.get(arguments.size() - 1)) + " END";
  }

  private String joined(List<Expr> operands, String separator, int least) {
    return operands.stream().map(e -> operand(e, least)).collect(Collectors.joining(separator));
  }

  String list(List<Expr> items) {
    int hidden = items.size() - MOST_LIST_ITEMS;
    return hidden > 0
        ? joined(items.subList(0, MOST_LIST_ITEMS), ", ", OR) + " and " + hidden + " more"
        : joined(items, ", ", OR);
  }

  private static String literal(Expr.Literal literal) {
    Object value = literal.value();
    if (value == null) {
      return "NULL";
    }
    Type type = literal.type();
    return switch (type.kind()) {
      case BOOL -> (Boolean) value ? "TRUE" : "FALSE";
      case INT64, FLOAT64 -> value.toString();
      case DECIMAL -> ((BigDecimal) value).toPlainString();
      case BYTES -> shortened(value.toString());
      case ARRAY, STRUCT -> printable(shortened(ValueText.format(type, value, ZoneOffset.UTC)));
      case STRING -> "'" + printable(shortened((String) value).replace("'", "''")) + "'";
      case JSON, INTERVAL, DATE, TIME, DATETIME, TIMESTAMP ->
          type + " '" + ValueText.format(type, value, ZoneOffset.UTC) + "'";
    };
  }

  private static String shortened(String text) {
    return text.codePointCount(0, text.length()) <= MOST_LITERAL_CHARACTERS
        ? text
        : text.substring(0, text.offsetByCodePoints(0, MOST_LITERAL_CHARACTERS)) + "...";
  }

  /** Keeps a user's text on its line, and away from the terminal's controls. */
  static String printable(String text) {
    return text.replace("\n", "\\n").replace("\t", "\\t").replaceAll("\\p{Cc}", "?");
  }
}
