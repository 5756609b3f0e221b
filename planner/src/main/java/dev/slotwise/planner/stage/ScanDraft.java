package dev.slotwise.planner.stage;

import dev.slotwise.exec.plan.Source;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A scan whose join filters are still being found. */
final class ScanDraft {
  private final Source.TableScan scan;
  private final Set<Source.JoinFilter> filters = new LinkedHashSet<>();

  /** A column of a scan, and whether it has been a key of an aggregation since. */
  record Column(ScanDraft scan, int column, boolean grouped) {
    Column asGrouped() {
      return new Column(scan, column, true);
    }

    void filterBy(int build, int key) {
      scan.filters.add(new Source.JoinFilter(column, build, key, grouped));
    }
  }

  ScanDraft(Source.TableScan scan) {
    this.scan = scan;
  }

  Source source() {
    return scan.withJoinFilters(List.copyOf(filters));
  }
}
