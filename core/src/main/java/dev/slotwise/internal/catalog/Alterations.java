package dev.slotwise.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Field;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.statement.Alter;
import dev.slotwise.planner.statement.Statement.ObjectKind;
import dev.slotwise.planner.statement.Statement.OnConflict;
import java.util.ArrayList;
import java.util.List;

/** The forms of ALTER that change no table's columns, as functions from one state to the next. */
final class Alterations {
  private Alterations() {}

  static CatalogState rename(CatalogState state, Alter.Rename rename) {
    Name name = rename.name();
    if (!exists(state, rename.kind(), name, rename.ifExists())) {
      return state;
    }
    if (rename.kind() == ObjectKind.SCHEMA) {
      return renameDataset(state, name, rename.newName());
    }
    Name target = requireNonNull(state.datasetOf(name)).name().qualify(rename.newName());
    Member member = renamed(requireNonNull(state.member(name)), target);
    return Ddl.define(state.with(name, null), target, member, OnConflict.FAIL);
  }

  private static CatalogState renameDataset(CatalogState state, Name name, String newName) {
    DatasetState old = requireNonNull(state.dataset(DatasetName.of(name.parts())));
    if (DatasetName.ORDER.compare(old.name(), DatasetName.DEFAULT) == 0) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "Schema " + name + " is the default one, and cannot be renamed");
    }
    DatasetName target = new DatasetName(old.name().catalog(), newName);
    CatalogState after =
        Ddl.createDataset(
            state.without(old.name()),
            Name.of(target.catalog(), newName),
            OnConflict.FAIL,
            old.description());
    for (Member member : old.members().values()) {
      Name moved = target.qualify(member.name());
      after = after.with(moved, renamed(member, moved));
    }
    for (Routine routine : old.functions().values()) {
      after =
          Ddl.createFunction(
              after, routine.renamed(target.qualify(routine.name().last())), OnConflict.FAIL);
    }
    return after;
  }

  private static Member renamed(Member member, Name name) {
    return member instanceof Member.View view
        ? new Member.View(name.last(), view.entry(), view.columns(), view.description())
        : new Member.Stored(name.last(), ((Member.Stored) member).table().renamed(name.toString()));
  }

  static CatalogState describe(CatalogState state, Alter.Description change) {
    Name name = change.name();
    if (!exists(state, change.kind(), name, change.ifExists())) {
      return state;
    }
    if (change.kind() == ObjectKind.SCHEMA) {
      return state.with(
          requireNonNull(state.dataset(DatasetName.of(name.parts())))
              .withDescription(change.text()));
    }
    Member member = requireNonNull(state.member(name));
    return state.with(
        name,
        member instanceof Member.View view
            ? new Member.View(view.name(), view.entry(), view.columns(), change.text())
            : new Member.Stored(
                member.name(), ((Member.Stored) member).table().withDescription(change.text())));
  }

  static CatalogState renameColumn(CatalogState state, Alter.ViewColumn change) {
    if (!(state.member(change.name()) instanceof Member.View view
        && view.entry().equals(change.view()))) {
      throw QueryException.conflict("changed " + change.name());
    }
    List<Field> columns = new ArrayList<>(view.columns());
    columns.set(
        change.position(),
        new Field(change.newName(), columns.get(change.position()).type(), true));
    Catalog.ViewEntry entry =
        new Catalog.ViewEntry(
            view.entry().sql(),
            view.entry().dialect(),
            columns.stream().map(Field::name).toList(),
            view.entry().selected());
    return state.with(
        change.name(),
        new Member.View(view.name(), entry, List.copyOf(columns), view.description()));
  }

  /** Returns false only for what may be absent. */
  private static boolean exists(CatalogState state, ObjectKind kind, Name name, boolean ifExists) {
    boolean schema = kind == ObjectKind.SCHEMA;
    Ddl.refuseSystem(schema ? name : DatasetName.qualifier(name));
    Member member = schema ? null : state.member(name);
    if (member != null && member.kind() != kind) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "%s is a %s. Use ALTER %s.".formatted(name, Ddl.noun(member.kind()), member.kind()));
    }
    boolean found = schema ? state.dataset(DatasetName.of(name.parts())) != null : member != null;
    if (!found && !ifExists) {
      throw new QueryException(
          schema ? SqlState.UNKNOWN_OBJECT : SqlState.UNKNOWN_TABLE,
          "There is no %s %s to alter".formatted(Ddl.noun(kind), name));
    }
    return found;
  }
}
