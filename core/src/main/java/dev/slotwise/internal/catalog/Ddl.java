package dev.slotwise.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.statement.Statement.ObjectKind;
import dev.slotwise.planner.statement.Statement.OnConflict;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The rules for creating, renaming and dropping, as functions from one state to the next. */
final class Ddl {
  private Ddl() {}

  static CatalogState createDataset(
      CatalogState state, Name name, OnConflict onConflict, @Nullable String description) {
    DatasetName dataset = DatasetName.of(name.parts());
    if (dataset == null) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "A schema's name is [catalog.]dataset, which " + name + " is not");
    }
    refuseSystem(name);
    if (state.dataset(dataset) == null) {
      return state.with(DatasetState.empty(dataset).withDescription(description));
    }
    if (onConflict != OnConflict.IGNORE) {
      throw new QueryException(SqlState.ALREADY_EXISTS, "Schema " + name + " already exists");
    }
    return state;
  }

  static CatalogState define(CatalogState state, Name name, Member member, OnConflict onConflict) {
    return mayDefine(state, name, member.kind(), onConflict) ? state.with(name, member) : state;
  }

  /** Returns false if the name is taken and that is to be ignored. */
  static boolean mayDefine(CatalogState state, Name name, ObjectKind kind, OnConflict onConflict) {
    datasetFor(state, name);
    Member existing = state.member(name);
    if (existing == null || (onConflict == OnConflict.REPLACE && existing.kind() == kind)) {
      return true;
    }
    if (onConflict == OnConflict.IGNORE) {
      return false;
    }
    throw new QueryException(
        SqlState.ALREADY_EXISTS,
        "A %s named %s already exists".formatted(noun(existing.kind()), name));
  }

  static CatalogState createFunction(CatalogState state, Routine routine, OnConflict onConflict) {
    Name name = routine.name();
    DatasetState dataset = datasetFor(state, name);
    if (state.function(name) == null || onConflict == OnConflict.REPLACE) {
      return state.with(dataset.withFunction(name.last(), routine));
    }
    if (onConflict == OnConflict.FAIL) {
      throw new QueryException(
          SqlState.ALREADY_EXISTS, "A function named " + name + " already exists");
    }
    return state;
  }

  static CatalogState dropFunction(CatalogState state, Statement.DropFunction drop) {
    Name name = drop.name();
    if (state.function(name) != null) {
      return state.with(requireNonNull(state.datasetOf(name)).withFunction(name.last(), null));
    }
    if (!drop.ifExists()) {
      throw new QueryException(
          SqlState.UNKNOWN_FUNCTION, "There is no function " + name + " to drop");
    }
    return state;
  }

  static CatalogState drop(CatalogState state, Statement.Drop drop) {
    boolean schema = drop.kind() == ObjectKind.SCHEMA;
    refuseSystem(schema ? drop.name() : DatasetName.qualifier(drop.name()));
    CatalogState after = schema ? dropDataset(state, drop) : dropMember(state, drop);
    if (after.equals(state) && !drop.ifExists()) {
      throw new QueryException(
          schema ? SqlState.UNKNOWN_OBJECT : SqlState.UNKNOWN_TABLE,
          "There is no %s %s to drop".formatted(noun(drop.kind()), drop.name()));
    }
    return after;
  }

  private static CatalogState dropMember(CatalogState state, Statement.Drop drop) {
    Member member = state.member(drop.name());
    if (member != null && member.kind() != drop.kind()) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "%s is a %s. Use DROP %s.".formatted(drop.name(), noun(member.kind()), member.kind()));
    }
    return member == null ? state : state.with(drop.name(), null);
  }

  private static CatalogState dropDataset(CatalogState state, Statement.Drop drop) {
    DatasetState dataset = state.dataset(DatasetName.of(drop.name().parts()));
    if (dataset == null) {
      return state;
    }
    if (DatasetName.ORDER.compare(dataset.name(), DatasetName.DEFAULT) == 0) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "Schema " + drop.name() + " is the default one, and cannot be dropped");
    }
    if (!dataset.isEmpty() && !drop.cascade()) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "Schema " + drop.name() + " is not empty. Add CASCADE to drop its tables and views too.");
    }
    return state.without(dataset.name());
  }

  /** Refuses to change anything in a schema of system views. */
  static void refuseSystem(Name schema) {
    if (!schema.parts().isEmpty()
        && schema.last().equalsIgnoreCase(DatasetName.INFORMATION_SCHEMA)) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "information_schema holds the system views, and is read-only");
    }
  }

  private static DatasetState datasetFor(CatalogState state, Name name) {
    Name schema = DatasetName.qualifier(name);
    refuseSystem(schema);
    DatasetState dataset = state.datasetOf(name);
    if (dataset != null) {
      return dataset;
    }
    throw DatasetName.of(schema.parts()) == null
        ? new QueryException(
            SqlState.INVALID_STATEMENT,
            "A name is [catalog.][dataset.]table, which " + name + " is not")
        : new QueryException(
            SqlState.UNKNOWN_OBJECT,
            "There is no schema %s. Make it first, with CREATE SCHEMA %s."
                .formatted(schema, schema));
  }

  static String noun(ObjectKind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }
}
