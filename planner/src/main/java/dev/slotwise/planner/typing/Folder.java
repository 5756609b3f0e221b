package dev.slotwise.planner.typing;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.FunctionContext;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.function.Interpreter;
import dev.slotwise.exec.function.Volatility;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Folds constants and simplifies expressions, by rules that hold for NULL and NaN. An expression
 * that fails is left for the query to evaluate, since no row may ever reach it. One plan's.
 */
public final class Folder implements AutoCloseable {
  private static final long MEMORY_BYTES = 16 << 20;
  private static final Map<String, String> MIRRORED =
      Map.of("=", "=", "<>", "<>", "<", ">", "<=", ">=", ">", "<", ">=", "<=");
  private static final Map<String, String> NEGATED =
      Map.of("=", "<>", "<>", "=", "<", ">=", "<=", ">", ">", "<=", ">=", "<");

  private final MemoryArbiter arbiter = new MemoryArbiter(MEMORY_BYTES);
  private final MemoryAccount account = arbiter.newAccount("constants");
  private final Arena arena = new Arena(account);
  private final FunctionContext context = new FunctionContext(arena, ZoneOffset.UTC, Instant.EPOCH);

  public static boolean isComparison(String name) {
    return MIRRORED.containsKey(name);
  }

  public static boolean isNull(Expr expr) {
    return expr instanceof Expr.Literal literal && literal.value() == null;
  }

  /** The comparison that is TRUE where this one is FALSE, NaN aside. */
  public static String negated(String comparison) {
    return requireNonNull(NEGATED.get(comparison));
  }

  /** Replaces columns, and simplifies what that changes. */
  public Expr substitute(Expr expr, Function<Expr.Column, Expr> replacement) {
    if (expr instanceof Expr.Column column) {
      return replacement.apply(column);
    }
    return fold(Exprs.mapArguments(expr, argument -> substitute(argument, replacement)));
  }

  /** As {@link #fold}, but an expression of literals that fails, fails now. */
  public Expr require(Expr expr) {
    Expr folded = fold(expr);
    if (!(folded instanceof Expr.Literal) && hasLiteralOperands(folded)) {
      evaluate(folded);
    }
    return folded;
  }

  /** Simplifies an expression whose operands are already simple. */
  public Expr fold(Expr expr) {
    if (hasLiteralOperands(expr)
        && !Functions.anyCall(expr, overload -> overload.volatility() != Volatility.IMMUTABLE)) {
      try {
        return evaluate(expr);
      } catch (QueryException e) {
        return expr;
      }
    }
    if (expr instanceof Expr.Call call) {
      return foldCall(call);
    }
    if (expr instanceof Expr.Special special) {
      List<Expr> operands = special.arguments();
      return switch (special.form()) {
        case AND -> connective(Expr.Form.AND, operands, Expr.FALSE, Expr.TRUE);
        case OR -> connective(Expr.Form.OR, operands, Expr.TRUE, Expr.FALSE);
        case CASE -> foldCase(special);
        case COALESCE -> foldCoalesce(special);
        case IN -> isNull(operands.get(0)) ? new Expr.Literal(null, Type.BOOL) : expr;
        case SAFE -> operands.get(0) instanceof Expr.Call ? expr : operands.get(0);
        case FAILS -> operands.get(0) instanceof Expr.Call ? expr : Expr.FALSE;
        case IS_NULL, NOT_DISTINCT, NEST, EACH -> expr;
      };
    }
    return expr;
  }

  public Expr and(List<Expr> operands) {
    return connective(Expr.Form.AND, operands, Expr.FALSE, Expr.TRUE);
  }

  public Expr or(List<Expr> operands) {
    return connective(Expr.Form.OR, operands, Expr.TRUE, Expr.FALSE);
  }

  public Expr not(Expr operand) {
    return fold(Exprs.not(operand));
  }

  private Expr evaluate(Expr expr) {
    try {
      return new Expr.Literal(Interpreter.evaluate(expr, List.of(), context), expr.type());
    } finally {
      arena.reset();
    }
  }

  private static boolean hasLiteralOperands(Expr expr) {
    if (Exprs.is(expr, Expr.Form.SAFE) || Exprs.is(expr, Expr.Form.FAILS)) {
      return hasLiteralOperands(Exprs.arguments(expr).get(0));
    }
    if (!(expr instanceof Expr.Call || expr instanceof Expr.Special)) {
      return false;
    }
    for (Expr operand : Exprs.arguments(expr)) {
      if (!(operand instanceof Expr.Literal)) {
        return false;
      }
    }
    return true;
  }

  private Expr foldCall(Expr.Call call) {
    List<Expr> operands = call.arguments();
    if (operands.stream().anyMatch(Folder::isNull)) {
      return new Expr.Literal(null, call.type());
    }
    String mirrored = MIRRORED.get(call.name());
    if (mirrored != null
        && Exprs.columns(operands.get(0)).isEmpty()
        && !Exprs.columns(operands.get(1)).isEmpty()) {
      return Exprs.call(mirrored, Type.BOOL, operands.get(1), operands.get(0));
    }
    return call.name().equals("NOT") ? foldNot(call, operands.get(0)) : call;
  }

  private Expr foldNot(Expr whole, Expr operand) {
    List<Expr> inner = Exprs.arguments(operand);
    if (operand instanceof Expr.Call call) {
      if (call.name().equals("NOT")) {
        return inner.get(0);
      }
      // NaN is neither below nor at or above a number.
      if (isComparison(call.name())
          && (inner.get(0).type().kind() != Kind.FLOAT64
              || call.name().equals("=")
              || call.name().equals("<>"))) {
        return new Expr.Call(negated(call.name()), inner, Type.BOOL);
      }
    }
    if (Exprs.is(operand, Expr.Form.AND)) {
      return or(inner.stream().map(this::not).toList());
    }
    return Exprs.is(operand, Expr.Form.OR) ? and(inner.stream().map(this::not).toList()) : whole;
  }

  private static Expr connective(Expr.Form form, List<Expr> operands, Expr deciding, Expr neutral) {
    List<Expr> kept = new ArrayList<>();
    Set<Expr> seen = new HashSet<>();
    for (Expr operand : operands) {
      for (Expr part : Exprs.is(operand, form) ? Exprs.arguments(operand) : List.of(operand)) {
        if (part.equals(deciding)) {
          return deciding;
        }
        if (!part.equals(neutral) && (seen.add(part) || Functions.isVolatile(part))) {
          kept.add(part);
        }
      }
    }
    return switch (kept.size()) {
      case 0 -> neutral;
      case 1 -> kept.get(0);
      default -> new Expr.Special(form, List.copyOf(kept), Type.BOOL);
    };
  }

  private static Expr foldCase(Expr.Special whole) {
    List<Expr> operands = whole.arguments();
    List<Expr> kept = new ArrayList<>();
    Expr otherwise = operands.get(operands.size() - 1);
    for (int i = 0; i + 1 < operands.size(); i += 2) {
      if (operands.get(i).equals(Expr.TRUE)) {
        otherwise = operands.get(i + 1);
        break;
      }
      if (!(operands.get(i) instanceof Expr.Literal)) {
        kept.addAll(operands.subList(i, i + 2));
      }
    }
    kept.add(otherwise);
    return kept.size() == 1
        ? otherwise
        : new Expr.Special(Expr.Form.CASE, List.copyOf(kept), whole.type());
  }

  private static Expr foldCoalesce(Expr.Special whole) {
    List<Expr> kept = new ArrayList<>();
    for (Expr operand : whole.arguments()) {
      if (!isNull(operand)) {
        kept.add(operand);
        if (operand instanceof Expr.Literal) {
          break;
        }
      }
    }
    return kept.size() == 1
        ? kept.get(0)
        : new Expr.Special(Expr.Form.COALESCE, List.copyOf(kept), whole.type());
  }

  @Override
  public void close() {
    arena.close();
    account.close();
    arbiter.close();
  }
}
