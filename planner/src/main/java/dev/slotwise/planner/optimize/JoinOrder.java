package dev.slotwise.planner.optimize;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.planner.cost.Estimate;
import dev.slotwise.planner.cost.JoinCosts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cheapest bushy tree for a {@link JoinGraph}: by dynamic programming over connected sets
 * when it is small, and otherwise greedily. A cross product is made only when nothing else is left.
 */
final class JoinOrder {
  private static final int MAX_EXHAUSTIVE = 11;

  /** How much of the work that a build side's filter should save is counted on. */
  private static final double TRUST = 0.9;

  /** A plan for a set of vertices; for a single vertex, both sides are null. */
  static final class Tree {
    private final long set;
    private final double rows;
    private final double words;

    /** For each vertex, the work that shrinks with the rows read from it. */
    private final double[] flow;

    private double work;
    private JoinKind kind = JoinKind.INNER;
    private @Nullable Tree probe;
    private @Nullable Tree build;

    private Tree(long set, double rows, double words, double work, int vertices) {
      this.set = set;
      this.rows = rows;
      this.words = words;
      this.work = work;
      this.flow = new double[vertices];
    }

    long set() {
      return set;
    }

    double rows() {
      return rows;
    }

    double work() {
      return work;
    }

    JoinKind kind() {
      return kind;
    }

    @Nullable Tree probe() {
      return probe;
    }

    @Nullable Tree build() {
      return build;
    }
  }

  private final JoinGraph graph;
  private final double[] flow;

  JoinOrder(JoinGraph graph) {
    this.graph = graph;
    this.flow = new double[graph.size];
  }

  Tree best() {
    List<Tree> leaves = new ArrayList<>();
    for (int i = 0; i < graph.size; i++) {
      Estimate estimate = graph.estimate(i);
      Tree leaf = new Tree(1L << i, estimate.rows(), graph.words(i), estimate.work(), graph.size);
      leaf.flow[i] = estimate.work();
      leaves.add(leaf);
    }
    Tree exhaustive = graph.size <= MAX_EXHAUSTIVE ? exhaustive(leaves) : null;
    return exhaustive != null ? exhaustive : greedy(leaves);
  }

  private @Nullable Tree exhaustive(List<Tree> leaves) {
    @Nullable Tree[] best = new Tree[1 << graph.size];
    leaves.forEach(leaf -> best[(int) leaf.set] = leaf);
    for (int set = 3; set < best.length; set++) {
      // Each split is met once, as the part that lacks the lowest vertex.
      int others = set & (set - 1);
      for (int part = others; part != 0; part = (part - 1) & others) {
        Tree one = best[set & ~part];
        Tree other = best[part];
        if (one != null && other != null) {
          best[set] = improve(best[set], one, other, false);
        }
      }
    }
    return best[best.length - 1];
  }

  /** Makes the join that leaves the fewest rows for the least work, again and again. */
  private Tree greedy(List<Tree> leaves) {
    List<Tree> trees = new ArrayList<>(leaves);
    Map<Long, Tree> known = new HashMap<>();
    boolean cross = false;
    while (trees.size() > 1) {
      Tree chosen = null;
      for (int i = 0; i < trees.size(); i++) {
        for (int j = 0; j < i; j++) {
          Tree one = trees.get(j);
          Tree other = trees.get(i);
          Tree joined =
              cross
                  ? improve(null, one, other, true)
                  : known.computeIfAbsent(
                      one.set | other.set, set -> improve(null, one, other, false));
          if (joined != null && (chosen == null || rank(joined) < rank(chosen))) {
            chosen = joined;
          }
        }
      }
      if (chosen != null) {
        trees.remove(chosen.probe);
        trees.remove(chosen.build);
        trees.add(chosen);
      } else if (cross) {
        throw new IllegalStateException("no join can be made");
      }
      cross = chosen == null;
    }
    return trees.get(0);
  }

  /** Prefers the joins that shrink their larger input most, and among those the small ones. */
  private static double rank(Tree joined) {
    double larger = Math.max(requireNonNull(joined.probe).rows, requireNonNull(joined.build).rows);
    return joined.rows / larger * Math.log(2 + joined.build.rows);
  }

  /** The best of {@code current} and the ways to join two trees. */
  private @Nullable Tree improve(@Nullable Tree current, Tree one, Tree other, boolean cross) {
    if (kindAlone(one) != JoinKind.INNER) {
      return kindAlone(other) == JoinKind.INNER ? improve(current, other, one, cross) : current;
    }
    JoinKind kind = kindAlone(other);
    boolean allowed =
        kind == JoinKind.INNER
            ? cross || graph.connects(one.set, other.set) || isOneRow(one) || isOneRow(other)
            : (graph.required(Long.numberOfTrailingZeros(other.set)) & ~one.set) == 0;
    if (!allowed) {
      return current;
    }
    long set = one.set | other.set;
    Tree tree =
        current != null
            ? current
            : new Tree(
                set,
                graph.rows(set),
                one.words + other.words,
                Double.POSITIVE_INFINITY,
                graph.size);
    long owner = kind == JoinKind.INNER ? 0 : other.set;
    consider(tree, kind, one, other, owner);
    if (kind != JoinKind.MARK) {
      consider(tree, kind.swapped(), other, one, owner);
    }
    return tree;
  }

  /** The kind of join that a vertex still waits for; INNER for anything that is joined already. */
  private JoinKind kindAlone(Tree tree) {
    return tree.probe == null ? graph.kind(Long.numberOfTrailingZeros(tree.set)) : JoinKind.INNER;
  }

  private boolean isOneRow(Tree tree) {
    return tree.probe == null && graph.isOneRow(Long.numberOfTrailingZeros(tree.set));
  }

  /** Costs one join, and makes it the tree's if it is the cheapest so far. */
  private void consider(Tree tree, JoinKind kind, Tree probe, Tree build, long owner) {
    System.arraycopy(probe.flow, 0, flow, 0, flow.length);
    double probeWork = probe.work;
    double probeRows = probe.rows;
    boolean keyed = false;
    for (JoinGraph.Key key : graph.keys) {
      if (key.owner() != owner
          || (key.vertices() & probe.set) == 0
          || (key.vertices() & build.set) == 0) {
        continue;
      }
      JoinGraph.Operand looked = key.within(probe.set);
      JoinGraph.Operand stored = key.within(build.set);
      if (looked == null || stored == null) {
        continue;
      }
      keyed = true;
      if (!kind.keepsUnmatchedProbe()
          && looked.expr().type().kind().isInteger()
          && looked.estimate().tableRows() > 0) {
        double passing =
            Math.min(
                1, Math.min(stored.estimate().distinct(), build.rows) / looked.estimate().domain());
        double saved = TRUST * (1 - passing);
        probeRows *= 1 - saved;
        probeWork -= Math.min(probeWork * saved, filterScans(key, probe.set, saved));
      }
    }
    double probing = keyed ? probeRows * JoinCosts.lookUp(build.rows) : probeRows * build.rows;
    double building = build.rows * JoinCosts.build(build.rows, build.words);
    double copied = tree.rows > probe.rows * 1.1 || kind.tracksBuild() ? tree.words : build.words;
    double output = tree.rows * JoinCosts.output(copied);
    double work = probeWork + build.work + probing + building + output;
    if (tree.probe == null || work < tree.work) {
      tree.work = work;
      tree.kind = kind;
      tree.probe = probe;
      tree.build = build;
      for (int i = 0; i < flow.length; i++) {
        tree.flow[i] =
            (probe.set >> i & 1) != 0
                ? flow[i] + probing + output
                : (build.set >> i & 1) != 0 ? build.flow[i] + building + output : 0;
      }
    }
  }

  /** The work saved when the scans that produce a key drop a share of their rows. */
  private double filterScans(JoinGraph.Key key, long probe, double dropped) {
    double reached = 0;
    for (JoinGraph.Operand operand : key.operands()) {
      if ((operand.vertices() & ~probe) == 0 && operand.estimate().tableRows() > 0) {
        reached = Math.max(reached, flow[Long.numberOfTrailingZeros(operand.vertices())]);
      }
    }
    // Vertices share the joins above them, so none can save the same work again.
    for (int i = 0; i < flow.length; i++) {
      flow[i] -= dropped * Math.min(flow[i], reached);
    }
    return dropped * reached;
  }
}
