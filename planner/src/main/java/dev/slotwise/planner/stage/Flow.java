package dev.slotwise.planner.stage;

import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.relation.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The open end of a relation: one unfinished stage, or one for each branch of a union. */
record Flow(List<Branch> branches, List<Type> types, Lineage lineage, boolean ordered) {
  /** A stage with no sink yet. {@code estimates} has the rows of the source and of each step. */
  record Branch(Supplier<Source> source, List<Step> steps, List<Double> estimates) {
    double rows() {
      return estimates.get(steps.size());
    }
  }

  static Flow from(Supplier<Source> source, Relation relation, Lineage lineage) {
    return new Flow(
        List.of(new Branch(source, List.of(), List.of(relation.rows()))),
        relation.types(),
        lineage,
        false);
  }

  double rows() {
    return branches.stream().mapToDouble(Branch::rows).sum();
  }

  /**
   * Adds a step to every branch. They share the estimated {@code rows} as they shared its input.
   */
  Flow then(Step step, double rows, Lineage after) {
    double before = rows();
    List<Branch> longer = new ArrayList<>();
    for (Branch branch : branches) {
      double share = before > 0 ? branch.rows() / before : 1.0 / branches.size();
      longer.add(
          new Branch(
              branch.source,
              appended(branch.steps, step),
              appended(branch.estimates, rows * share)));
    }
    return new Flow(longer, step.outputTypes(types), after, ordered);
  }

  private static <T> List<T> appended(List<T> list, T last) {
    List<T> longer = new ArrayList<>(list);
    longer.add(last);
    return List.copyOf(longer);
  }
}
