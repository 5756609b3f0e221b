package dev.slotwise.internal.engine;

import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.table.Table;
import dev.slotwise.internal.plan.Plan;
import dev.slotwise.planner.catalog.Lookup;
import dev.slotwise.planner.stage.CutPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The warnings of the files and columns that a statement reads. It holds no stored table. */
final class FileWarnings implements Supplier<List<String>> {
  private record Use(Table file, List<Integer> columns) {}

  private final List<Use> uses = new ArrayList<>();

  private FileWarnings() {}

  /** A file counts even if no stage scans it, as when its statistics gave the answer. */
  static FileWarnings of(Plan plan) {
    FileWarnings warnings = new FileWarnings();
    CutPlan cut = plan.cut();
    for (Lookup lookup : plan.lookups()) {
      if (cut != null && lookup instanceof Lookup.Opened file) {
        warnings.uses.add(new Use(file.table(), scannedColumns(cut, file.table())));
      }
    }
    return warnings;
  }

  private static List<Integer> scannedColumns(CutPlan cut, Table file) {
    List<Integer> columns = new ArrayList<>();
    for (Stage stage : cut.plan().stages()) {
      if (stage.source() instanceof Source.TableScan scan
          && cut.tables().get(scan.table()).equals(file)) {
        columns.addAll(scan.columns());
      }
    }
    return columns;
  }

  @Override
  public List<String> get() {
    return uses.stream()
        .flatMap(use -> use.file().warnings(use.columns()).stream())
        .distinct()
        .toList();
  }
}
