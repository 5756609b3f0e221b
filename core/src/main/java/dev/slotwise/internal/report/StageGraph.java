package dev.slotwise.internal.report;

import static java.util.Objects.requireNonNull;

import dev.slotwise.internal.explain.ShownStage;
import dev.slotwise.internal.explain.StageNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Draws the stages in layers, each just before the first that takes its rows. Layers run across the
 * page and turn back at its edge. A large plan gets small boxes, so that all of it is seen at once.
 */
final class StageGraph {
  private static final int PAGE_WIDTH = 1144;
  private static final int MARGIN = 12;
  private static final int ARROW = 7;
  private static final int MOST_FULL_STAGES = 18;
  private static final int MOST_FULL_ROWS = 7;
  private static final int SUBJECT_CHARACTERS = 25;

  /** A box's size, and the distances from one to the next. */
  private record Grid(int width, int height, int stepX, int stepY) {
    static final Grid FULL = new Grid(164, 58, 190, 74);
    static final Grid SMALL = new Grid(42, 24, 58, 44);

    int columns() {
      return (PAGE_WIDTH - 2 * MARGIN - width) / stepX + 1;
    }
  }

  private static final class Node {
    final ShownStage stage;
    final List<Node> inputs = new ArrayList<>();

    /** The distance from the output. */
    int layer;

    /** The place within the layer, in nodes; NaN until it is placed. */
    double place = Double.NaN;

    Node(ShownStage stage) {
      this.stage = stage;
    }
  }

  private final Findings findings;
  private final List<Node> nodes = new ArrayList<>();
  private final int layers;
  private final double breadth;
  private final Grid grid;

  /** Whether each layer is a row, which suits a plan of many branches. */
  private final boolean downward;

  StageGraph(Findings findings) {
    this.findings = findings;
    Map<Integer, Node> byId = new HashMap<>();
    for (ShownStage stage : findings.stages()) {
      Node node = new Node(stage);
      stage.rowInputs().forEach(id -> node.inputs.add(requireNonNull(byId.get(id))));
      byId.put(stage.id(), node);
      nodes.add(node);
    }
    for (int i = nodes.size() - 1; i >= 0; i--) {
      Node node = nodes.get(i);
      node.inputs.forEach(input -> input.layer = Math.max(input.layer, node.layer + 1));
    }
    layers = 1 + nodes.stream().mapToInt(node -> node.layer).max().orElse(0);
    double[] free = new double[layers];
    nodes.stream().filter(node -> node.layer == 0).forEach(node -> place(node, free));
    breadth = Arrays.stream(free).max().orElse(1);
    int bands = (layers - 1) / Grid.FULL.columns() + 1;
    boolean small = nodes.size() > MOST_FULL_STAGES || bands * breadth > MOST_FULL_ROWS;
    grid = small ? Grid.SMALL : Grid.FULL;
    downward = small && breadth > layers;
  }

  void draw(Markup page) {
    page.add(
        """
        <div class="graph"><svg role="img" aria-label="The stages and the rows between them" width="{}" height="{}">
        <marker id="arrow" markerUnits="userSpaceOnUse" markerWidth="8" markerHeight="12" refX="1" refY="6" orient="auto"><path d="M0 0L8 6L0 12Z"/></marker>
        """,
        nodes.stream().mapToDouble(this::x).max().orElse(0) + grid.width + MARGIN,
        nodes.stream().mapToDouble(this::y).max().orElse(0) + grid.height + MARGIN);
    nodes.forEach(node -> node.inputs.forEach(input -> edge(page, input, node)));
    double hottest = findings.stages().stream().mapToDouble(findings::slotShare).max().orElse(0);
    nodes.forEach(node -> box(page, node, hottest));
    page.add(
        "</svg></div><p class=\"legend\">{} A thicker line carries more rows.</p>\n",
        grid.equals(Grid.SMALL)
            ? "A longer bar is more slot time. Point at a stage for its numbers, or click it."
            : findings.isDryRun()
                ? "Each box has the rows that its stage is expected to give."
                : "Each box has the rows in and out, and the share of the slot time.");
  }

  /** Puts a node level with the first of its inputs that is not placed yet. */
  private static void place(Node node, double[] free) {
    List<Node> own = new ArrayList<>();
    for (Node input : node.inputs) {
      if (Double.isNaN(input.place)) {
        free[input.layer] = Math.max(free[input.layer], free[node.layer]);
        place(input, free);
        own.add(input);
      }
    }
    double wanted = own.isEmpty() ? 0 : own.get(0).place;
    node.place = Math.max(wanted, free[node.layer]);
    free[node.layer] = node.place + 1;
  }

  private int depth(Node node) {
    return layers - 1 - node.layer;
  }

  /** The number of times that the layers have turned back before this node's. */
  private int band(Node node) {
    return depth(node) / grid.columns();
  }

  private double x(Node node) {
    int column = depth(node) % grid.columns();
    int turned = band(node) % 2 == 0 ? column : grid.columns() - 1 - column;
    return MARGIN + (downward ? node.place : turned) * grid.stepX;
  }

  private double y(Node node) {
    return MARGIN
        + (downward ? depth(node) * 1.25 : band(node) * (breadth + 0.2) + node.place) * grid.stepY;
  }

  private void edge(Markup page, Node from, Node to) {
    double rows =
        from.stage.hasStarted()
            ? (double) from.stage.counters().recordsWritten()
            : from.stage.estimatedOutput();
    page.add(
        "<path class=\"edge\" marker-end=\"url(#arrow)\" stroke-width=\"{}\" d=\"",
        Math.min(6, 1 + 0.5 * Math.log10(1 + rows)));
    if (downward || band(from) != band(to)) {
      double x1 = x(from) + grid.width / 2.0;
      double x2 = x(to) + grid.width / 2.0;
      double y1 = y(from) + grid.height;
      double y2 = y(to) - ARROW;
      page.add("M{} {}C{} {} {} {} {} {}", x1, y1, x1, (y1 + y2) / 2, x2, (y1 + y2) / 2, x2, y2);
    } else {
      sideways(page, from, to);
    }
    page.add("\"/>\n");
  }

  /** An edge that skips a layer runs between two rows, so as not to pass behind a box. */
  private void sideways(Markup page, Node from, Node to) {
    int sign = x(to) > x(from) ? 1 : -1;
    double x1 = x(from) + (sign > 0 ? grid.width : 0);
    double x2 = x(to) + (sign > 0 ? 0 : grid.width) - sign * ARROW;
    double y1 = y(from) + grid.height / 2.0;
    double y2 = y(to) + grid.height / 2.0;
    page.add("M{} {}", x1, y1);
    if (from.layer > to.layer + 1) {
      double lane = y1 + grid.stepY / 2.0;
      double gap = sign * (grid.stepX - grid.width - ARROW);
      curve(page, x1, y1, x1 + gap, lane);
      page.add("H{}", x2 - gap);
      curve(page, x2 - gap, lane, x2, y2);
    } else {
      curve(page, x1, y1, x2, y2);
    }
  }

  private static void curve(Markup page, double x1, double y1, double x2, double y2) {
    page.add("C{} {} {} {} {} {}", (x1 + x2) / 2, y1, (x1 + x2) / 2, y2, x2, y2);
  }

  private void box(Markup page, Node node, double hottestShare) {
    ShownStage stage = node.stage;
    List<String> tags = findings.tags(stage);
    double share = findings.slotShare(stage);
    String percent = stage.hasStarted() ? Math.round(share) + "%" : "";
    page.add(
        """
        <a href="#s{}"><g class="node {}" transform="translate({} {})"><title>{}, {}: {} rows {} {}</title>
        <rect class="box" width="{}" height="{}" rx="5"/><rect class="heat" x="4" y="{}" width="{}" height="3"/>
        """,
        stage.id(),
        findings.tone(stage),
        x(node),
        y(node),
        stage.name(),
        stage.subject(),
        findings.flow(stage),
        percent,
        String.join(", ", tags),
        grid.width,
        grid.height,
        grid.height - 6,
        (grid.width - 8) * share / Math.max(1e-9, hottestShare));
    if (grid.equals(Grid.SMALL)) {
      page.add(
          "<text class=\"middle\" x=\"{}\" y=\"14\">{}</text>",
          grid.width / 2,
          StageNames.label(stage.id()));
    } else {
      page.add(
          """
          <text class="name" x="7" y="17">{}</text><text class="muted" x="7" y="32">{}</text>
          <text x="7" y="47">{}</text><text class="end" x="{}" y="17">{}</text>
          <text class="tag end" x="{}" y="47">{}</text>""",
          stage.name(),
          Markup.tail(stage.subject(), SUBJECT_CHARACTERS),
          findings.flow(stage),
          grid.width - 6,
          percent,
          grid.width - 6,
          tags.isEmpty() ? "" : tags.get(0));
    }
    page.add("</g></a>\n");
  }
}
