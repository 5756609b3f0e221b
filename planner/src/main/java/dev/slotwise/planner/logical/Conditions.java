package dev.slotwise.planner.logical;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.typing.Folder;
import dev.slotwise.planner.typing.NestedCalls;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What may be concluded from a condition, and whether it may be moved. */
public final class Conditions {
  /** These fail only on overflow, which those who move them up front leave to {@link Overflows}. */
  private static final Set<String> ONLY_OVERFLOW =
      Set.of("+", "-", "*", "NEGATE", "ABS", "ROUND", "CONCAT");

  /** These fail only because of the arguments after the first. */
  private static final Set<String> FAIL_BY_LATER_ARGUMENTS =
      Set.of("/", "MOD", "DIV", "LIKE", "SUBSTR", "SUBSTRING", "LEFT", "RIGHT");

  private Conditions() {}

  /**
   * Whether an expression may be evaluated early, on rows that joins or other conditions would have
   * removed, or more than once.
   */
  public static boolean isMovable(Expr expr) {
    return !mayReject(expr) && !Functions.isVolatile(expr);
  }

  /** Whether a condition may be checked, just as it is, before those that it was written after. */
  public static boolean mayGoFirst(Expr expr) {
    return isMovable(expr) && !Overflows.isPossible(expr);
  }

  /** Whether any of some expressions can fail other than by overflow. */
  static boolean mayReject(List<? extends Expr> exprs) {
    return exprs.stream().anyMatch(Conditions::mayReject);
  }

  private static boolean mayReject(Expr expr) {
    if (Exprs.is(expr, Expr.Form.EACH)) {
      return Functions.mayFail(expr);
    }
    List<Expr> arguments =
        Exprs.arguments(Exprs.is(expr, Expr.Form.SAFE) ? Exprs.arguments(expr).get(0) : expr);
    if (expr instanceof Expr.Call call && Functions.resolve(call).fails() && !isHarmless(call)) {
      return true;
    }
    for (Expr argument : arguments) {
      if (mayReject(argument)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isHarmless(Expr.Call call) {
    String name = call.name();
    List<Expr> arguments = call.arguments();
    if (name.equals("CAST")) {
      Type from = arguments.get(0).type();
      Type common = Coercion.common(from, call.type());
      return (common != null && common.kind() == call.type().kind()) || Plans.ids(call).isEmpty();
    }
    return ONLY_OVERFLOW.contains(name)
        || name.startsWith("$DATE_")
        || name.startsWith("$EXTRACT_")
        || (FAIL_BY_LATER_ARGUMENTS.contains(name)
            && Plans.ids(arguments.subList(1, arguments.size())).isEmpty());
  }

  /** The conjuncts of a condition, with those common to all branches of an OR taken out of it. */
  public static List<Expr> split(Expr condition, Folder folder) {
    List<Expr> result = new ArrayList<>();
    for (Expr conjunct : Exprs.conjuncts(condition)) {
      if (!Exprs.is(conjunct, Expr.Form.OR)) {
        result.add(hashable(conjunct));
        continue;
      }
      List<List<Expr>> branches =
          Exprs.arguments(conjunct).stream().map(b -> split(b, folder)).toList();
      List<Expr> common =
          branches.get(0).stream()
              .filter(
                  c ->
                      branches.stream().allMatch(branch -> contains(branch, c))
                          && (isCall(c, "=") ? isMovable(c) : mayGoFirst(c)))
              .toList();
      result.addAll(common);
      result.addAll(
          Exprs.conjuncts(
              anyOf(
                  folder,
                  branches.stream()
                      .map(
                          branch ->
                              folder.and(
                                  branch.stream().filter(c -> !contains(common, c)).toList()))
                      .toList())));
    }
    return result;
  }

  /**
   * Where only TRUE matters, an equality of nested values is one of bytes, which a join can hash.
   */
  public static Expr hashable(Expr condition) {
    List<Expr> sides = Exprs.arguments(condition);
    return isCall(condition, NestedCalls.EQUAL)
            && sides.stream().noneMatch(side -> Plans.ids(side).isEmpty())
        ? Exprs.call(
            "=",
            Type.BOOL,
            Exprs.call("$KEY", Type.BYTES, sides.get(0)),
            Exprs.call("$KEY", Type.BYTES, sides.get(1)))
        : condition;
  }

  /** An OR, or an IN if every branch compares one column with a literal. */
  private static Expr anyOf(Folder folder, List<Expr> branches) {
    Set<Expr> operands = new LinkedHashSet<>();
    for (Expr branch : branches) {
      List<Expr> sides = Exprs.arguments(branch);
      if (!isCall(branch, "=")
          || !(sides.get(0) instanceof Expr.Column && sides.get(1) instanceof Expr.Literal)
          || !sides.get(0).equals(Exprs.arguments(branches.get(0)).get(0))
          || sides.get(0).type().scale() != sides.get(1).type().scale()) {
        return folder.or(branches);
      }
      operands.addAll(sides);
    }
    return operands.size() < 3
        ? folder.or(branches)
        : new Expr.Special(Expr.Form.IN, List.copyOf(operands), Type.BOOL);
  }

  private static boolean contains(List<Expr> conditions, Expr condition) {
    List<Expr> sides = Exprs.arguments(condition);
    return conditions.contains(condition)
        || (isCall(condition, "=")
            && conditions.contains(Exprs.call("=", Type.BOOL, sides.get(1), sides.get(0))));
  }

  /** The strongest movable condition on just some columns that follows from {@code condition}. */
  public static Expr implied(Expr condition, BitSet columns, Folder folder) {
    boolean and = Exprs.is(condition, Expr.Form.AND);
    if (and || Exprs.is(condition, Expr.Form.OR)) {
      List<Expr> parts =
          Exprs.arguments(condition).stream().map(part -> implied(part, columns, folder)).toList();
      return and ? folder.and(parts) : folder.or(parts);
    }
    return Plans.readsOnly(condition, columns) && isMovable(condition) ? condition : Expr.TRUE;
  }

  /** Whether a condition cannot be TRUE when all of some columns are NULL. */
  public static boolean rejectsNulls(Expr condition, BitSet columns, Folder folder) {
    if (!Plans.reads(condition, columns)) {
      return false;
    }
    List<Expr> parts = Exprs.arguments(condition);
    if (Exprs.is(condition, Expr.Form.AND)) {
      return parts.stream().anyMatch(part -> rejectsNulls(part, columns, folder));
    }
    if (Exprs.is(condition, Expr.Form.OR)) {
      return parts.stream().allMatch(part -> rejectsNulls(part, columns, folder));
    }
    return isNeverTrue(
        folder.substitute(
            condition, c -> columns.get(c.index()) ? new Expr.Literal(null, c.type()) : c));
  }

  public static boolean isNeverTrue(Expr condition) {
    return condition instanceof Expr.Literal && !condition.equals(Expr.TRUE);
  }

  public static boolean isCall(Expr expr, String name) {
    return expr instanceof Expr.Call call && call.name().equals(name);
  }

  /** An equality whose operands each read only one side. */
  public record Equality(Expr left, Expr right, boolean nullsMatch) {}

  /** The condition as an equality of something from {@code left} with something that is not. */
  public static @Nullable Equality equality(Expr condition, BitSet left) {
    boolean nullsMatch = Exprs.is(condition, Expr.Form.NOT_DISTINCT);
    if ((!nullsMatch && !isCall(condition, "=")) || Functions.isVolatile(condition)) {
      return null;
    }
    for (int i = 0; i < 2; i++) {
      Expr one = Exprs.arguments(condition).get(i);
      Expr other = Exprs.arguments(condition).get(1 - i);
      if (Plans.reads(one, left)
          && Plans.readsOnly(one, left)
          && !Plans.reads(other, left)
          && !Plans.ids(other).isEmpty()) {
        return new Equality(one, other, nullsMatch);
      }
    }
    return null;
  }
}
