package dev.slotwise.internal.engine;

import dev.slotwise.planner.statement.Alter;
import dev.slotwise.planner.statement.Statement;

/** Runs the statements that change the catalog and write no rows. */
final class CatalogStatements {
  private CatalogStatements() {}

  static void createView(StatementRun run, Statement.CreateView view) {
    run.catalog().createView(view);
  }

  static void createSchema(StatementRun run, Statement.CreateSchema schema) {
    run.catalog().createDataset(schema);
  }

  static void createFunction(StatementRun run, Statement.CreateFunction create) {
    run.catalog().createFunction(create.routine(), create.onConflict(), create.temporary());
  }

  static void dropFunction(StatementRun run, Statement.DropFunction drop) {
    run.catalog().dropFunction(drop);
  }

  static void rename(StatementRun run, Alter.Rename rename) {
    run.catalog().rename(rename);
  }

  static void describe(StatementRun run, Alter.Description change) {
    run.catalog().describe(change);
  }

  static void renameColumn(StatementRun run, Alter.ViewColumn change) {
    run.catalog().renameColumn(change);
  }

  static void drop(StatementRun run, Statement.Drop drop) {
    run.catalog().drop(drop);
  }
}
