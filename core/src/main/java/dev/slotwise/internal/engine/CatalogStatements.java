package dev.slotwise.internal.engine;

import dev.slotwise.planner.statement.Statement;

/** Runs the statements that change the catalog and write no rows. */
final class CatalogStatements {
  private CatalogStatements() {}

  static void createView(StatementRun run, Statement.CreateView view) {
    run.database().createView(view.name(), view.view(), view.columns(), view.onConflict());
  }

  static void createSchema(StatementRun run, Statement.CreateSchema schema) {
    run.database().createDataset(schema.name(), schema.onConflict());
  }

  static void createFunction(StatementRun run, Statement.CreateFunction create) {
    if (create.temporary()) {
      run.session().functions().create(create.routine(), create.onConflict());
    } else {
      run.database().createFunction(create.routine(), create.onConflict());
    }
  }

  static void dropFunction(StatementRun run, Statement.DropFunction drop) {
    if (!run.session().functions().drop(drop.name())) {
      run.database().dropFunction(drop);
    }
  }

  static void drop(StatementRun run, Statement.Drop drop) {
    boolean table = drop.kind() == Statement.ObjectKind.TABLE;
    (table ? run.catalog().ownerOf(drop.name()) : run.database()).drop(drop);
  }
}
