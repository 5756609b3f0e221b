package dev.slotwise.planner.optimize;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.cost.ColumnEstimate;
import dev.slotwise.planner.cost.Estimate;
import dev.slotwise.planner.cost.Estimator;
import dev.slotwise.planner.cost.JoinCosts;
import dev.slotwise.planner.cost.Selectivity;
import dev.slotwise.planner.logical.Conditions;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.typing.Folder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The optimized vertices of a region and the conditions between them. A set of vertices is a long
 * with one bit for each, and its estimated rows do not depend on the order that joins it.
 */
final class JoinGraph {
  /** The share of outer rows taken to pass a semi or anti join, at least. */
  private static final double LEAST_SHARE = 0.05;

  /** A column or expression, and the vertices that it reads. */
  record Operand(Expr expr, long vertices, ColumnEstimate estimate) {}

  /**
   * Operands that are all equal, so that any two can be a hash key.
   *
   * @param owner the vertex whose own join this is a key of, or 0
   */
  record Key(List<Operand> operands, long vertices, long owner) {
    /** The operand within a set that has the fewest values. */
    @Nullable Operand within(long set) {
      Operand best = null;
      for (Operand operand : operands) {
        if ((operand.vertices() & ~set) == 0
            && (best == null || operand.estimate().distinct() < best.estimate().distinct())) {
          best = operand;
        }
      }
      return best;
    }
  }

  /** A condition outside the classes of equal columns, and the share of rows that pass it. */
  private record Edge(Expr condition, long vertices, double share) {}

  final int size;
  final List<Key> keys = new ArrayList<>();
  private final List<Vertex> vertices;
  private final Estimator estimator;
  private final Estimate[] estimates;

  /** All columns of the region, as the vertices return them. */
  private final Estimate all;

  private final List<Key> classes = new ArrayList<>();
  private final List<Edge> edges = new ArrayList<>();
  private final long[] required;
  private final double[] factor;
  private final double[] words;
  private final double[][] composite;

  JoinGraph(
      List<Vertex> vertices,
      List<List<Column>> equal,
      List<Expr> conditions,
      BitSet output,
      Optimizer optimizer) {
    this.size = vertices.size();
    this.vertices = vertices;
    this.estimator = optimizer.estimator;
    estimates = vertices.stream().map(vertex -> estimator.of(vertex.node)).toArray(Estimate[]::new);
    all = new Estimate(Double.MAX_VALUE, 0, new HashMap<>());
    required = new long[size];
    factor = new double[size];
    words = new double[size];
    for (int i = 0; i < size; i++) {
      for (Column column : vertices.get(i).node.columns()) {
        ColumnEstimate values = estimates[i].of(column);
        all.columns().put(column.index(), kind(i) == JoinKind.LEFT ? values.optional() : values);
        words[i] += output.get(column.index()) ? JoinCosts.words(column.type()) : 0;
      }
    }
    equal.forEach(members -> classes.add(key(members, 0)));
    keys.addAll(classes);
    for (Expr condition : conditions) {
      edges.add(new Edge(condition, verticesOf(condition), share(condition, optimizer.folder)));
      addKey(condition, 0);
    }
    for (int i = 0; i < size; i++) {
      factor[i] = vertices.get(i).isInner() ? estimates[i].rows() : dependentFactor(i);
    }
    composite = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        composite[i][j] = compositeCorrection(classes, 1L << i, 1L << j);
      }
    }
  }

  /** Leaves out what the filters implied by an OR have already removed from each vertex. */
  private double share(Expr condition, Folder folder) {
    double share = Selectivity.share(all, condition);
    if (Exprs.is(condition, Expr.Form.OR)) {
      for (Vertex vertex : vertices) {
        double applied =
            vertex.isInner()
                ? Selectivity.share(all, Conditions.implied(condition, vertex.columns, folder))
                : 1;
        share = applied > share ? share / applied : 1;
      }
    }
    return share;
  }

  private long verticesOf(Expr expr) {
    BitSet ids = Plans.ids(expr);
    long set = 0;
    for (int i = 0; i < size; i++) {
      set |= ids.intersects(vertices.get(i).columns) ? 1L << i : 0;
    }
    return set;
  }

  /** A column whose values were never counted is taken to refer to a smaller one of its range. */
  private Key key(List<? extends Expr> equal, long owner) {
    List<Operand> operands = new ArrayList<>();
    long set = 0;
    for (Expr expr : equal) {
      ColumnEstimate estimate = all.of(expr);
      for (Expr other : equal) {
        ColumnEstimate target = all.of(other);
        estimate = estimate.referredToBy(target);
        if (!estimate.measured()
            && (Double.isNaN(estimate.low())
                ? estimate.tableRows() > 0 && target.domain() == target.tableRows()
                : estimate.isWithin(target))) {
          estimate = estimate.within(target.domain());
        }
      }
      operands.add(new Operand(expr, verticesOf(expr), estimate));
      set |= verticesOf(expr);
    }
    return new Key(operands, set, owner);
  }

  private boolean addKey(Expr condition, long owner) {
    List<Expr> sides = Exprs.arguments(condition);
    if (!Conditions.isCall(condition, "=") && !Exprs.is(condition, Expr.Form.NOT_DISTINCT)) {
      return false;
    }
    long left = verticesOf(sides.get(0));
    long right = verticesOf(sides.get(1));
    return left != 0
        && right != 0
        && (left & right) == 0
        && (owner == 0 || left == owner || right == owner)
        && keys.add(key(sides, owner));
  }

  /** What joining a vertex that is not INNER multiplies the rows by. */
  private double dependentFactor(int index) {
    Vertex vertex = vertices.get(index);
    long self = 1L << index;
    int first = keys.size();
    double passing = 1;
    for (Expr condition : vertex.reads()) {
      required[index] |= verticesOf(condition) & ~self;
      if (!addKey(condition, self)) {
        passing *= Selectivity.share(all, condition);
      }
    }
    List<Key> own = keys.subList(first, keys.size());
    double matches = estimates[index].rows() * passing * compositeCorrection(own, self, ~self);
    double found = 1;
    for (Key key : own) {
      ColumnEstimate inner = requireNonNull(key.within(self)).estimate();
      double domain =
          Math.max(inner.domain(), requireNonNull(key.within(~self)).estimate().domain());
      matches /= domain;
      found = Math.min(found, inner.distinct() / domain);
    }
    found = Math.min(found, matches);
    return switch (vertex.kind) {
      case SEMI -> found;
      case ANTI -> Math.max(LEAST_SHARE, 1 - found);
      case LEFT -> Math.max(1, matches + 1 - found);
      default -> 1;
    };
  }

  /**
   * The columns of a key of several are seldom independent: together they have no more values than
   * the smaller table has rows. Returns by how much that raises the rows of the join.
   */
  private double compositeCorrection(List<Key> candidates, long one, long other) {
    double independent = 1;
    double largest = 1;
    double firstRows = 0;
    double secondRows = 0;
    for (Key key : candidates) {
      Operand first = key.within(one);
      Operand second = key.within(other);
      if (first != null && second != null) {
        double domain = Math.max(first.estimate().domain(), second.estimate().domain());
        independent *= domain;
        largest = Math.max(largest, domain);
        firstRows =
            Math.max(firstRows, Math.max(first.estimate().tableRows(), first.estimate().domain()));
        secondRows =
            Math.max(
                secondRows, Math.max(second.estimate().tableRows(), second.estimate().domain()));
      }
    }
    return Math.min(
        Double.MAX_VALUE,
        independent / Math.min(independent, Math.max(largest, Math.min(firstRows, secondRows))));
  }

  JoinKind kind(int vertex) {
    return vertices.get(vertex).kind;
  }

  Estimate estimate(int vertex) {
    return estimates[vertex];
  }

  /** Whether a vertex is certain to have one row, so that it can be joined to anything. */
  boolean isOneRow(int vertex) {
    Node node = vertices.get(vertex).node;
    while (node instanceof Node.Compute || node instanceof Node.Filter) {
      node = node.inputs().get(0);
    }
    return node instanceof Node.Aggregate aggregate && aggregate.keys().isEmpty();
  }

  /** The vertices that must be joined before one that is not INNER. */
  long required(int vertex) {
    return required[vertex];
  }

  /** The width of a vertex's columns that the region returns. */
  double words(int vertex) {
    return words[vertex];
  }

  /** Whether some condition can be checked once two sets are joined, and not before. */
  boolean connects(long one, long other) {
    for (Key key : classes) {
      if ((key.vertices() & one) != 0 && (key.vertices() & other) != 0) {
        return true;
      }
    }
    for (Edge edge : edges) {
      if (spans(edge, one, other)) {
        return true;
      }
    }
    return false;
  }

  private static boolean spans(Edge edge, long one, long other) {
    return (edge.vertices() & ~(one | other)) == 0
        && (edge.vertices() & one) != 0
        && (edge.vertices() & other) != 0;
  }

  /** The rows of a joined set. It sums logarithms, since the factors alone could overflow. */
  double rows(long set) {
    double log = 0;
    for (long rest = set; rest != 0; rest &= rest - 1) {
      int i = Long.numberOfTrailingZeros(rest);
      double correction = 1;
      for (long earlier = set & ((1L << i) - 1); earlier != 0; earlier &= earlier - 1) {
        correction = Math.max(correction, composite[i][Long.numberOfTrailingZeros(earlier)]);
      }
      log += Math.log(factor[i] * correction);
    }
    for (Key key : classes) {
      if (Long.bitCount(key.vertices() & set) > 1) {
        double least = Double.MAX_VALUE;
        for (Operand operand : key.operands()) {
          if ((operand.vertices() & set) != 0) {
            least = Math.min(least, operand.estimate().domain());
            log -= Math.log(operand.estimate().domain());
          }
        }
        log += Math.log(least);
      }
    }
    for (Edge edge : edges) {
      log += (edge.vertices() & ~set) == 0 ? Math.log(edge.share()) : 0;
    }
    return Double.isNaN(log) ? 1 : Math.exp(Math.max(0, Math.min(200, log)));
  }

  /** The joins of a tree, each with the conditions that it is the first to be able to check. */
  Node build(JoinOrder.Tree tree) {
    if (tree.probe() == null || tree.build() == null) {
      return vertices.get(Long.numberOfTrailingZeros(tree.set())).node;
    }
    long probe = tree.probe().set();
    long build = tree.build().set();
    Node left = build(tree.probe());
    Node right = build(tree.build());
    List<Expr> conditions = new ArrayList<>();
    Node node;
    if (tree.kind() == JoinKind.INNER) {
      for (Key key : classes) {
        Operand first = key.within(probe);
        Operand second = key.within(build);
        if (first != null && second != null) {
          conditions.add(Exprs.call("=", Type.BOOL, first.expr(), second.expr()));
        }
      }
      edges.stream()
          .filter(edge -> spans(edge, probe, build))
          .forEach(edge -> conditions.add(edge.condition()));
      node = new Node.Join(JoinKind.INNER, left, right, conditions);
    } else {
      long own = tree.kind().tracksBuild() ? probe : build;
      Vertex vertex = vertices.get(Long.numberOfTrailingZeros(own));
      edges.stream()
          .filter(edge -> (edge.vertices() & own) != 0 && (edge.vertices() & ~tree.set()) == 0)
          .forEach(edge -> conditions.add(edge.condition()));
      Node join = new Node.Join(tree.kind(), left, right, vertex.conditions, vertex.mark);
      node = Node.Filter.of(estimator.declare(join, estimate(tree)), conditions);
    }
    return estimator.declare(node, estimate(tree));
  }

  private Estimate estimate(JoinOrder.Tree tree) {
    Map<Integer, ColumnEstimate> columns = new HashMap<>();
    for (long rest = tree.set(); rest != 0; rest &= rest - 1) {
      Estimate vertex = estimates[Long.numberOfTrailingZeros(rest)];
      columns.putAll(
          tree.rows() < vertex.rows()
              ? vertex.thinned(tree.rows() / vertex.rows()).columns()
              : vertex.columns());
    }
    for (Key key : classes) {
      Operand fewest = key.within(tree.set());
      for (Operand operand : key.operands()) {
        if (fewest != null && operand.expr() instanceof Column column) {
          columns.computeIfPresent(
              column.index(),
              (id, known) ->
                  known.within(operand.estimate().domain()).limited(fewest.estimate().distinct()));
        }
      }
    }
    return new Estimate(tree.rows(), tree.work(), columns);
  }
}
