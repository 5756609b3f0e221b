package dev.slotwise.planner.logical;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;

/** Small questions about plans, and about the sets of columns that they have and read. */
public final class Plans {
  private Plans() {}

  public static Expr integer(long value) {
    return new Expr.Literal(value, Type.INT64);
  }

  public static <T> List<T> concat(List<? extends T> first, List<? extends T> second) {
    List<T> all = new ArrayList<>(first.size() + second.size());
    all.addAll(first);
    all.addAll(second);
    return all;
  }

  /** The ids of the columns that some expressions read. */
  public static BitSet ids(Collection<? extends Expr> exprs) {
    BitSet ids = new BitSet();
    exprs.forEach(expr -> collect(expr, ids));
    return ids;
  }

  public static BitSet ids(Expr expr) {
    BitSet ids = new BitSet();
    collect(expr, ids);
    return ids;
  }

  private static void collect(Expr expr, BitSet ids) {
    if (expr instanceof Column column) {
      ids.set(column.index());
    }
    for (Expr argument : Exprs.arguments(expr)) {
      collect(argument, ids);
    }
  }

  /** A set of ids together with those that some expressions read. */
  public static BitSet with(BitSet ids, Collection<? extends Expr> exprs) {
    BitSet all = ids(exprs);
    all.or(ids);
    return all;
  }

  /** Whether an expression reads any of some columns. */
  public static boolean reads(Expr expr, BitSet ids) {
    return ids(expr).intersects(ids);
  }

  /** Whether an expression reads no columns but these. */
  public static boolean readsOnly(Expr expr, BitSet ids) {
    BitSet others = ids(expr);
    others.andNot(ids);
    return others.isEmpty();
  }

  /** The number of operators and operands of an expression. */
  public static int size(Expr expr) {
    int size = 1;
    for (Expr argument : Exprs.arguments(expr)) {
      size += size(argument);
    }
    return size;
  }

  /** The levels of an expression. */
  static int depth(Expr expr) {
    int below = 0;
    for (Expr argument : Exprs.arguments(expr)) {
      below = Math.max(below, depth(argument));
    }
    return below + 1;
  }

  /** The ids of all columns read anywhere in a plan. */
  public static BitSet readAnywhere(Node node) {
    BitSet ids = ids(node.reads());
    node.inputs().forEach(input -> ids.or(readAnywhere(input)));
    return ids;
  }

  /** Whether a plan reads columns of a query further out. */
  public static boolean hasFreeColumns(Node node) {
    BitSet free = ids(node.reads());
    node.inputs().forEach(input -> free.andNot(ids(input.columns())));
    return !free.isEmpty() || node.inputs().stream().anyMatch(Plans::hasFreeColumns);
  }

  /** The same operator over changed inputs; itself if none changes. */
  public static Node withInputs(Node node, UnaryOperator<Node> change) {
    List<Node> inputs = new ArrayList<>();
    boolean same = true;
    for (Node input : node.inputs()) {
      inputs.add(change.apply(input));
      same &= inputs.get(inputs.size() - 1) == input;
    }
    return same ? node : node.rebuild(inputs, UnaryOperator.identity());
  }

  /** The same operator over other inputs. */
  public static Node over(Node node, Node... inputs) {
    return node.rebuild(List.of(inputs), UnaryOperator.identity());
  }

  /** A plan of no rows with the columns of another. */
  public static Node empty(Node like) {
    return new Node.Constants(like.columns(), List.of());
  }
}
