package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.NestedSyntax;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.text.TypeNames;
import dev.slotwise.planner.typing.NestedCalls;
import dev.slotwise.planner.validate.ExpressionRewriter.SelectItem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Rewrites the expressions that make ARRAY and STRUCT values, and those that take them apart. */
final class NestedRewriter {
  private static final Set<String> SUBSCRIPTS =
      Set.of("OFFSET", "ORDINAL", "SAFE_OFFSET", "SAFE_ORDINAL");

  /** In days, or else in months. */
  private static final Map<String, Long> DATE_STEPS =
      Map.of("DAY", 1L, "WEEK", 7L, "MONTH", 1L, "QUARTER", 3L, "YEAR", 12L);

  private static final Map<String, Long> TIMESTAMP_STEPS =
      Map.of(
          "MICROSECOND",
          1L,
          "MILLISECOND",
          1000L,
          "SECOND",
          Civil.SECOND,
          "MINUTE",
          60 * Civil.SECOND,
          "HOUR",
          3600 * Civil.SECOND,
          "DAY",
          86_400 * Civil.SECOND);

  private final ExpressionRewriter expressions;
  private final Syntax syntax;
  private final NestedCalls calls;

  NestedRewriter(ExpressionRewriter expressions) {
    this.expressions = expressions;
    this.syntax = expressions.syntax;
    this.calls = expressions.calls.nested();
  }

  /** The name that a select item or a field has without AS, or "". */
  static String impliedName(SqlNode node) {
    SqlNode last = Syntax.is(node, NestedSyntax.FIELD) ? ((SqlCall) node).operand(1) : node;
    return last instanceof SqlIdentifier column ? Util.last(column.names) : "";
  }

  /**
   * The rewritten call, or null if it is not one of {@link NestedSyntax} or a list in parentheses.
   */
  @Nullable SqlNode rewrite(SqlCall call) {
    if (call.getKind() == SqlKind.ROW) {
      return struct(
          Collections.nCopies(call.operandCount(), ""),
          expressions.rewrite(call.getOperandList()),
          call);
    }
    String name = call.getOperator().getName();
    if (!Syntax.is(call, name)) {
      return null;
    }
    return switch (name) {
      case NestedSyntax.ARRAY -> array(call);
      case NestedSyntax.STRUCT -> struct(call);
      case NestedSyntax.SUBSCRIPT -> subscript(call);
      case NestedSyntax.FIELD ->
          field(expressions.rewrite(call.<SqlNode>operand(0)), impliedName(call), call.operand(1));

      case NestedSyntax.ARRAY_QUERY ->
          expressions.subquery(Operators.Use.ARRAY, "", List.of(), call.operand(0), call);
      default -> null;
    };
  }

  /** The argument of an UNNEST, in which a path may go through arrays of structs. */
  SqlNode unnested(SqlNode node) {
    return expressions.call(
        "UNNEST", node, List.of(path(node)), a -> calls.asArray(a.get(0), "UNNEST"));
  }

  /** {@code value IN UNNEST(array)}. */
  SqlNode contains(SqlNode value, SqlCall unnest) {
    return expressions.call(
        "IN UNNEST",
        unnest,
        List.of(expressions.rewrite(value), path(unnest.operand(0))),
        a -> calls.contains(a.get(0), a.get(1)));
  }

  private SqlNode path(SqlNode node) {
    if (node instanceof SqlIdentifier name && !name.isStar()) {
      SqlNode path = name(name, true);
      return path != null ? path : expressions.rewrite(node);
    }
    return Syntax.is(node, NestedSyntax.FIELD)
        ? step(path(((SqlCall) node).operand(0)), impliedName(node), node)
        : expressions.rewrite(node);
  }

  private SqlNode step(SqlNode value, String name, SqlNode origin) {
    return expressions.call(
        "STEP " + identity(value, name),
        origin,
        List.of(value),
        a ->
            a.get(0).type().kind() == Kind.ARRAY
                ? calls.fieldOfEach(a.get(0), name)
                : calls.field(a.get(0), name));
  }

  /**
   * A name that is not a column: the row of a table, or fields of a column. Null if it is neither.
   *
   * @param flattens whether it may go through arrays
   */
  @Nullable SqlNode name(SqlIdentifier identifier, boolean flattens) {
    List<String> names = identifier.names;
    for (int length = Math.min(names.size(), 4); length > 0; length--) {
      SqlNode value = expressions.names().find(identifier.getComponent(0, length));
      if (value != null) {
        for (String name : Util.skip(names, length)) {
          value = flattens ? step(value, name, identifier) : field(value, name, identifier);
        }
        return value;
      }
    }
    for (Scope level : expressions.scope.chain()) {
      List<Scope.Entry> columns = identifier.isSimple() ? level.entries(names) : List.of();
      if (!columns.isEmpty()) {
        return row(columns, level != expressions.scope, identifier);
      }
    }
    return null;
  }

  /** Some columns as a struct. */
  SqlNode row(List<Scope.Entry> columns, boolean outer, SqlNode origin) {
    return struct(
        columns.stream().map(Scope.Entry::name).toList(),
        columns.stream().map(entry -> expressions.reference(entry, outer, origin)).toList(),
        origin);
  }

  /** The items that {@code value.*} stands for; null for any other node, such as a table's star. */
  @Nullable List<SelectItem> fieldsOfStar(SqlNode node) {
    SqlNode struct;
    if (node instanceof SqlIdentifier star && star.isStar() && star.names.size() > 1) {
      struct = star.skipLast(1);
      if (!expressions.scope.entries(Util.skipLast(star.names)).isEmpty()
          || name(star.skipLast(1), false) == null) {
        return null;
      }
    } else if (Syntax.is(node, NestedSyntax.FIELD)
        && ((SqlCall) node).<SqlIdentifier>operand(1).isStar()) {
      struct = ((SqlCall) node).operand(0);
    } else {
      return null;
    }
    Type type = expressions.typeOf(expressions.rewrite(struct));
    if (type.kind() != Kind.STRUCT || type.fields().isEmpty()) {
      throw syntax.error(
          SqlState.TYPE_MISMATCH, ".* needs a STRUCT with fields, but is given " + type, node);
    }
    return IntStream.range(0, type.fields().size())
        .mapToObj(
            i ->
                new SelectItem(
                    type.fields().get(i).name(),
                    () -> field(expressions.rewrite(struct), type, i, node)))
        .toList();
  }

  /** A field by its position. It is the same call as by its name, if that is its alone. */
  SqlNode field(SqlNode struct, Type type, int position, SqlNode origin) {
    String name = type.fields().get(position).name();
    return !name.isEmpty() && type.fieldNames().stream().filter(name::equalsIgnoreCase).count() == 1
        ? field(struct, name, origin)
        : expressions.call(
            "FIELD AT " + position, origin, List.of(struct), a -> calls.field(a.get(0), position));
  }

  private SqlNode field(SqlNode value, String name, SqlNode origin) {
    if (name.isEmpty()) {
      throw syntax.error(
          SqlState.SYNTAX, "* is allowed only in a select list and in COUNT(*)", origin);
    }
    return expressions.call(
        "FIELD ." + identity(value, name),
        origin,
        List.of(value),
        a -> calls.field(a.get(0), name));
  }

  /** Letter case tells the keys of JSON apart, and not the fields of a struct. */
  private String identity(SqlNode value, String field) {
    return expressions.typeOf(value).equals(Type.JSON) ? field : field.toUpperCase(Locale.ROOT);
  }

  private SqlNode subscript(SqlCall call) {
    SqlNode position = call.operand(1);
    String word =
        position instanceof SqlCall inner && inner.operandCount() == 1
            ? inner.getOperator().getName().toUpperCase(Locale.ROOT)
            : "";
    if (SUBSCRIPTS.contains(word)) {
      position = ((SqlCall) position).operand(0);
    }
    int base = SUBSCRIPTS.contains(word) && word.endsWith("ORDINAL") ? 1 : 0;
    boolean safe = SUBSCRIPTS.contains(word) && word.startsWith("SAFE_");
    return expressions.call(
        "SUBSCRIPT " + base + safe,
        call,
        expressions.rewrite(List.of(call.operand(0), position)),
        a -> calls.subscript(a.get(0), a.get(1), base, safe));
  }

  /** An array of dates or timestamps whose step is an interval; null for any other call. */
  @Nullable SqlNode generated(SqlCall call, String name) {
    if (!name.equals("GENERATE_TIMESTAMP_ARRAY")
        && !(name.equals("GENERATE_DATE_ARRAY") && call.operandCount() == 3)) {
      return null;
    }
    if (call.operandCount() != 3 || !Syntax.is(call.operand(2), Syntax.INTERVAL)) {
      throw syntax.error(
          SqlState.TYPE_MISMATCH,
          name + " takes a start, an end and a step such as INTERVAL 1 DAY",
          call);
    }
    DateRewriter.Interval step = new DateRewriter(expressions).interval(call.operand(2));
    boolean dates = name.contains("DATE");
    Long size = (dates ? DATE_STEPS : TIMESTAMP_STEPS).get(step.part());
    if (size == null) {
      throw syntax.error(
          SqlState.INVALID_STATEMENT, name + " cannot step by " + step.part(), call.operand(2));
    }
    String function =
        !dates
            ? "$GENERATE_MICROSECONDS"
            : Set.of("DAY", "WEEK").contains(step.part()) ? "$GENERATE_DAYS" : "$GENERATE_MONTHS";
    List<SqlNode> operands = expressions.rewrite(call.getOperandList().subList(0, 2));
    operands.add(
        expressions.call(
            "*",
            call,
            List.of(step.amount(), ExpressionRewriter.constant(Plans.integer(size), call))));
    return expressions.call(
        function, call, operands, a -> expressions.calls.builtIn(function, name, a));
  }

  private SqlNode array(SqlCall call) {
    Type type = writtenType(call);
    return expressions.call(
        "ARRAY " + type,
        call,
        new ExactNumbers(expressions)
            .together(expressions.rewrite(Util.skip(call.getOperandList()))),
        a -> calls.array(type, a));
  }

  private SqlNode struct(SqlCall call) {
    Type type = writtenType(call);
    List<String> names = new ArrayList<>();
    List<SqlNode> values = new ArrayList<>();
    for (SqlNode field : Util.skip(call.getOperandList())) {
      boolean named = field.getKind() == SqlKind.AS;
      if (named && type != null) {
        throw syntax.error(
            SqlState.SYNTAX, "The type of this STRUCT names its fields, so they take no AS", field);
      }
      names.add(impliedName(named ? ((SqlCall) field).operand(1) : field));
      values.add(expressions.rewrite(named ? ((SqlCall) field).<SqlNode>operand(0) : field));
    }
    return type == null
        ? struct(names, values, call)
        : expressions.call(type.toString(), call, values, a -> calls.nest(type, a));
  }

  SqlNode struct(List<String> names, List<SqlNode> values, SqlNode origin) {
    return expressions.call(
        "STRUCT " + String.join("\0", names), origin, values, a -> calls.struct(names, a));
  }

  private @Nullable Type writtenType(SqlCall constructor) {
    SqlIdentifier type = constructor.operand(0);
    return type.getSimple().endsWith(">") ? TypeNames.parse(syntax.source(type)) : null;
  }
}
