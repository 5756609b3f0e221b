package dev.slotwise.planner.optimize;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.planner.logical.Conditions;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.Nullability;
import dev.slotwise.planner.logical.Overflows;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.typing.Folder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A tree of joins taken apart into vertices and conditions. It gives each vertex the conditions
 * that concern it alone, stated or implied, and has the rest put together by {@link JoinOrder}.
 */
final class JoinRegion {
  /** A set of vertices is a long. Joins beyond this many form regions of their own. */
  private static final int MAX_JOINS = 62;

  private final Optimizer optimizer;
  private final Folder folder;
  private final BitSet needed;
  private final List<Vertex> vertices = new ArrayList<>();
  private final List<Expr> conditions = new ArrayList<>();

  /** The computations that were between joins and now come after them all, the last first. */
  private final List<Node.Compute> postponed = new ArrayList<>();

  private int joins;

  JoinRegion(Optimizer optimizer, BitSet needed) {
    this.optimizer = optimizer;
    this.folder = optimizer.folder;
    this.needed = needed;
  }

  Node plan(Node.Join root, List<Expr> above) {
    conditions.addAll(above);
    if (keyMustWait(root)) {
      conditions.addAll(0, root.conditions());
      root.inputs()
          .forEach(side -> vertices.add(new Vertex(JoinKind.INNER, side, List.of(), null)));
    } else {
      collect(root, new ArrayList<>());
    }
    if (conditions.stream().anyMatch(Conditions::isNeverTrue)) {
      return Plans.empty(root);
    }
    List<Expr> edges = new ArrayList<>();
    List<Expr> last = new ArrayList<>();
    distribute(edges, last);
    Equivalences equal = new Equivalences(vertices, edges);
    imply(equal, edges);

    BitSet output = Plans.with(needed, last);
    postponed.forEach(
        compute ->
            compute.targets().stream()
                .filter(t -> output.get(t.index()))
                .forEach(t -> output.or(Plans.ids(compute.valueOf(t)))));
    BitSet read = Plans.with(output, edges);
    equal.classes().forEach(members -> read.or(Plans.ids(members)));
    vertices.forEach(vertex -> read.or(Plans.ids(vertex.reads())));
    for (Vertex vertex : vertices) {
      vertex.node =
          optimizer.optimize(vertex.node, Exprs.conjuncts(folder.and(vertex.filters)), read);
    }
    JoinGraph graph = new JoinGraph(vertices, equal.classes(), edges, output, optimizer);
    Node joined = graph.build(new JoinOrder(graph).best());
    // What is checked for the second time drops no more rows.
    Node once =
        Node.Filter.of(joined, last.stream().filter(c -> !Conditions.isMovable(c)).toList());
    Node node =
        optimizer.estimator.declare(Node.Filter.of(joined, last), optimizer.estimator.of(once));
    for (int i = postponed.size() - 1; i >= 0; i--) {
      node = Plans.over(postponed.get(i), node);
    }
    return node;
  }

  /**
   * A join's only key, if it can fail, sees just the rows that the joins written before it keep.
   */
  private boolean keyMustWait(Node.Join root) {
    BitSet left = Plans.ids(root.left().columns());
    List<Expr> keys =
        conditions.stream().filter(c -> Conditions.equality(c, left) != null).toList();
    return root.kind() == JoinKind.INNER
        && root.left() instanceof Node.Filter
        && !keys.isEmpty()
        && keys.stream().noneMatch(Conditions::isMovable);
  }

  /** Whether an overflow in a key could be on a row that something else would have dropped. */
  private boolean isSpared(List<Expr> together) {
    return vertices.size() > 2
        || together.stream()
                .filter(
                    c ->
                        !Conditions.mayGoFirst(c)
                            || vertices.stream()
                                .noneMatch(vertex -> Plans.readsOnly(c, vertex.columns)))
                .count()
            > 1;
  }

  /** {@code pending} holds the vertices of the joins above, whose conditions may read this node. */
  private void collect(Node node, List<Vertex> pending) {
    if (!isPart(node) || (node instanceof Node.Compute compute && !fits(compute, pending))) {
      vertices.add(new Vertex(JoinKind.INNER, node, List.of(), null));
    } else if (node instanceof Node.Filter filter) {
      conditions.addAll(0, filter.conditions());
      collect(filter.input(), pending);
    } else if (node instanceof Node.Compute compute) {
      postpone(compute, pending);
      collect(compute.input(), pending);
    } else {
      join(optimizer.narrowFull((Node.Join) node, conditions), pending);
    }
  }

  private boolean isPart(Node node) {
    if (node instanceof Node.Join join) {
      return joins < MAX_JOINS && optimizer.narrowFull(join, conditions).kind() != JoinKind.FULL;
    }
    return (node instanceof Node.Filter || node instanceof Node.Compute)
        && isPart(node.inputs().get(0))
        && node.reads().stream().allMatch(Conditions::isMovable);
  }

  private boolean fits(Node.Compute compute, List<Vertex> pending) {
    return Stream.concat(
            conditions.stream(), pending.stream().flatMap(vertex -> vertex.reads().stream()))
        .allMatch(compute::fitsInto);
  }

  private void postpone(Node.Compute compute, List<Vertex> pending) {
    postponed.add(compute);
    BitSet targets = Plans.ids(compute.targets());
    UnaryOperator<Expr> inline =
        expr -> Plans.reads(expr, targets) ? folder.substitute(expr, compute::valueOf) : expr;
    List<Expr> inlined =
        conditions.stream().flatMap(c -> Exprs.conjuncts(inline.apply(c)).stream()).toList();
    conditions.clear();
    conditions.addAll(inlined);
    for (Vertex vertex : pending) {
      vertex.conditions.replaceAll(inline);
      if (vertex.mark != null) {
        vertex.mark = new Node.Mark(vertex.mark.column(), inline.apply(vertex.mark.membership()));
      }
    }
  }

  private void join(Node.Join given, List<Vertex> pending) {
    joins++;
    Node.Join join = given.mark() == null ? given : simplifyMark(given, given.mark(), pending);
    if (join.kind() == JoinKind.INNER
        || (join.kind() == JoinKind.LEFT && optimizer.rejectsNulls(conditions, join.right()))) {
      conditions.addAll(0, join.conditions());
      collect(join.left(), pending);
      collect(join.right(), pending);
      return;
    }
    Vertex vertex = new Vertex(join.kind(), join.right(), join.conditions(), join.mark());
    collect(join.left(), Plans.concat(pending, List.of(vertex)));
    vertices.add(vertex);
  }

  /** A mark that must be TRUE is a semi join, and one that must be FALSE may be an anti join. */
  private Node.Join simplifyMark(Node.Join join, Node.Mark mark, List<Vertex> pending) {
    List<Expr> tests = Exprs.conjuncts(mark.membership());
    if (conditions.contains(mark.column())) {
      postpone(new Node.Compute(join, List.of(mark.column()), List.of(Expr.TRUE)), pending);
      return new Node.Join(
          JoinKind.SEMI,
          join.left(),
          join.right(),
          Plans.concat(join.conditions(), tests.stream().map(Conditions::hashable).toList()));
    }
    List<Expr> matching = new ArrayList<>(join.conditions());
    List<Expr> uncertain = new ArrayList<>();
    if (!tests.isEmpty()) {
      BitSet notNull = Nullability.notNull(join.left());
      notNull.or(Nullability.notNull(join.right()));
      tests.forEach(
          test -> (Nullability.isNotNull(test, notNull) ? matching : uncertain).add(test));
    }
    if (uncertain.isEmpty() && conditions.contains(Exprs.not(mark.column()))) {
      postpone(new Node.Compute(join, List.of(mark.column()), List.of(Expr.FALSE)), pending);
      return new Node.Join(JoinKind.ANTI, join.left(), join.right(), matching);
    }
    return new Node.Join(
        JoinKind.MARK,
        join.left(),
        join.right(),
        matching,
        new Node.Mark(mark.column(), Exprs.and(uncertain)));
  }

  /** Sorts the conditions into a vertex's filters, edges, and those that wait for all joins. */
  private void distribute(List<Expr> edges, List<Expr> last) {
    for (Vertex vertex : vertices) {
      List<Expr> own = List.copyOf(vertex.conditions);
      vertex.conditions.clear();
      for (Expr condition : own) {
        boolean movable = Conditions.isMovable(condition);
        if (movable && Overflows.isPossible(condition)) {
          if (Plans.readsOnly(condition, vertex.columns)) {
            vertex.filters.add(Overflows.weakened(condition, folder));
          }
          vertex.conditions.add(
              Overflows.isKey(condition, vertex.columns) && isSpared(Plans.concat(own, conditions))
                  ? Overflows.silenced(condition)
                  : condition);
        } else if (movable && Plans.readsOnly(condition, vertex.columns)) {
          vertex.filters.add(condition);
        } else if (movable
            && vertex.kind == JoinKind.SEMI
            && !Plans.reads(condition, vertex.columns)) {
          conditions.add(0, condition);
        } else {
          vertex.conditions.add(condition);
        }
      }
    }
    for (Expr given : conditions) {
      Expr condition = withoutOverflow(given, last);
      List<Vertex> read =
          vertices.stream().filter(vertex -> Plans.reads(condition, vertex.columns)).toList();
      if (!Conditions.isMovable(condition)) {
        (isOnlyKey(condition, read) ? edges : last).add(condition);
      } else if (read.isEmpty()) {
        vertices.get(0).filters.add(condition);
      } else if (read.size() == 1 && read.get(0).isInner()) {
        read.get(0).filters.add(condition);
      } else {
        edges.add(condition);
      }
    }
  }

  /**
   * What to check early in place of a condition, which may then have to be checked again at last.
   */
  private Expr withoutOverflow(Expr condition, List<Expr> last) {
    if (!Conditions.isMovable(condition) || !Overflows.isPossible(condition)) {
      return condition;
    }
    if (vertices.stream().anyMatch(vertex -> Overflows.isKey(condition, vertex.columns))) {
      return isSpared(conditions) ? Overflows.silenced(condition) : condition;
    }
    last.add(condition);
    return Overflows.weakened(condition, folder);
  }

  /** An equality that can fail is evaluated early only where a cross product is the alternative. */
  private boolean isOnlyKey(Expr condition, List<Vertex> read) {
    return read.size() == 2
        && read.stream().allMatch(Vertex::isInner)
        && isKey(condition, read)
        && conditions.stream()
            .noneMatch(other -> isKey(other, read) && Conditions.isMovable(other));
  }

  private static boolean isKey(Expr condition, List<Vertex> pair) {
    Conditions.Equality equality = Conditions.equality(condition, pair.get(0).columns);
    return equality != null && Plans.readsOnly(equality.right(), pair.get(1).columns);
  }

  /** Adds the filters that follow from an OR over several vertices, or from equal columns. */
  private void imply(Equivalences equal, List<Expr> edges) {
    List<Expr> facts = new ArrayList<>();
    for (Vertex vertex : vertices) {
      for (Expr condition : vertex.isInner() ? edges : vertex.conditions) {
        if (Exprs.is(condition, Expr.Form.OR) && Plans.reads(condition, vertex.columns)) {
          vertex.filters.addAll(
              Exprs.conjuncts(Conditions.implied(condition, vertex.columns, folder)));
        }
      }
      if (vertex.isInner()) {
        facts.addAll(vertex.filters);
        addStated(vertex.node, facts);
      }
    }
    for (Expr fact : facts) {
      if (isComparisonWithConstants(fact)
          && Exprs.arguments(fact).get(0) instanceof Column subject) {
        List<Column> members = equal.classOf(subject);
        for (Vertex vertex : vertices) {
          for (Column twin : twins(vertex, members)) {
            if (!twin.equals(subject) && twin.type().equals(subject.type())) {
              vertex.filters.add(Exprs.mapColumns(fact, column -> twin));
            }
          }
        }
      }
    }
  }

  /** The columns of a vertex that equal {@code members} in every row that matters. */
  private static List<Column> twins(Vertex vertex, List<Column> members) {
    if (vertex.isInner()) {
      return members.stream().filter(member -> vertex.columns.get(member.index())).toList();
    }
    List<Column> twins = new ArrayList<>();
    for (Expr condition : vertex.conditions) {
      Conditions.Equality equality = Conditions.equality(condition, vertex.columns);
      if (equality != null
          && equality.left() instanceof Column own
          && members.contains(equality.right())) {
        twins.add(own);
      }
    }
    return twins;
  }

  /** The conditions that a vertex already applies to the rows that it returns. */
  private static void addStated(Node node, List<Expr> facts) {
    if (node instanceof Node.Filter filter) {
      facts.addAll(filter.conditions());
    }
    if (node instanceof Node.Unary unary) {
      addStated(unary.input(), facts);
    }
  }

  private static boolean isComparisonWithConstants(Expr condition) {
    return (Exprs.is(condition, Expr.Form.IN)
            || (condition instanceof Expr.Call call && Folder.isComparison(call.name())))
        && Plans.ids(Exprs.arguments(condition).get(1)).isEmpty()
        && Conditions.isMovable(condition);
  }
}
