package dev.slotwise.bench.fairness;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** The times of one query's runs, in milliseconds and in ascending order. */
record Times(List<Double> millis) implements Serializable {
  Times {
    millis = millis.stream().sorted().toList();
  }

  /** The least time that this share of the runs did not exceed. */
  double percentile(double share) {
    return millis.get((int) Math.ceil(share * millis.size()) - 1);
  }

  Times plus(Times other) {
    return new Times(Stream.concat(millis.stream(), other.millis.stream()).toList());
  }

  double median() {
    return percentile(0.5);
  }
}
