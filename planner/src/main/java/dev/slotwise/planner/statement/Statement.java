package dev.slotwise.planner.statement;

import dev.slotwise.exec.slot.define.Resource;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Field;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A statement that is ready to run. Whether a name to create or drop exists is not yet checked. The
 * small kinds are here, and the others are records beside this file.
 */
public interface Statement {
  /** The query that the statement's job runs, if it has one. */
  default @Nullable PlannedQuery query() {
    return null;
  }

  /** The table or file that the statement writes, for its job's statistics. */
  default @Nullable String destination() {
    return null;
  }

  /** BigQuery's statementType; null if the statement's leading words give it, as in DROP_VIEW. */
  default @Nullable String type() {
    return null;
  }

  /** A statement that returns rows. */
  record Query(PlannedQuery query) implements Statement {
    @Override
    public String type() {
      return "SELECT";
    }
  }

  /** {@code EXPLAIN [ANALYZE] [FORMAT x] statement}, of anything but another EXPLAIN. */
  record Explain(Statement statement, boolean analyze, Format format) implements Statement {
    @Override
    public @Nullable PlannedQuery query() {
      return statement.query();
    }
  }

  /**
   * {@code CREATE TABLE}. With AS, {@code query} gives exactly the types of {@code columns}. A
   * column that is not nullable was declared NOT NULL, which the writer must enforce.
   */
  record CreateTable(
      Name name,
      OnConflict onConflict,
      boolean temporary,
      List<TableColumn> columns,
      @Nullable String description,
      @Nullable PlannedQuery query)
      implements Statement {
    @Override
    public String destination() {
      return name.toString();
    }

    @Override
    public String type() {
      return query == null ? "CREATE_TABLE" : "CREATE_TABLE_AS_SELECT";
    }
  }

  /** {@code CREATE VIEW}, whose query is valid now and has these columns. */
  record CreateView(
      Name name,
      OnConflict onConflict,
      Catalog.ViewEntry view,
      List<Field> columns,
      @Nullable String description)
      implements Statement {}

  /** {@code CREATE FUNCTION}; a temporary one is its session's alone. */
  record CreateFunction(Routine routine, OnConflict onConflict, boolean temporary)
      implements Statement {}

  /** {@code DROP FUNCTION}. */
  record DropFunction(Name name, boolean ifExists) implements Statement {}

  /** {@code CREATE SCHEMA}. */
  record CreateSchema(Name name, OnConflict onConflict, @Nullable String description)
      implements Statement {}

  /** {@code DROP}; {@code cascade} is only ever set for a schema. */
  record Drop(ObjectKind kind, Name name, boolean ifExists, boolean cascade) implements Statement {}

  /**
   * {@code INSERT}. The query gives every column of the table, in order and of exactly its type.
   * The writer must enforce NOT NULL. The table is among the query's lookups.
   */
  record Insert(Name table, PlannedQuery query) implements Statement {
    @Override
    public String destination() {
      return table.toString();
    }
  }

  /** {@code SET name = value}: the name in lower case, and the value as text, without quotes. */
  record SetOption(String name, String value) implements Statement {}

  /**
   * {@code CREATE}, {@code ALTER} or {@code DROP} of a capacity, reservation, assignment or
   * warehouse. Option names are in lower case, values are text without quotes, and neither is
   * checked yet.
   *
   * @param lenient IF EXISTS, or for CREATE, IF NOT EXISTS
   */
  record DefineSlots(
      Verb verb,
      Resource.Kind kind,
      String name,
      boolean lenient,
      Map<String, @Nullable String> options)
      implements Statement {
    /** What is done to the definition. */
    public enum Verb {
      CREATE,
      /** CREATE OR REPLACE. */
      REPLACE,
      ALTER,
      DROP
    }
  }

  /** {@code CALL BQ.JOBS.CANCEL('id')}. */
  record CancelJob(String id) implements Statement {}

  /** How EXPLAIN prints. */
  enum Format {
    TEXT,
    JSON,
    HTML
  }

  /** What CREATE does when the name is taken. */
  enum OnConflict {
    FAIL,
    /** OR REPLACE. */
    REPLACE,
    /** IF NOT EXISTS. */
    IGNORE
  }

  /** What DROP removes. */
  enum ObjectKind {
    TABLE,
    VIEW,
    SCHEMA
  }
}
