package dev.slotwise.planner.read;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.slot.define.Resource;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.statement.Statement.DefineSlots.Verb;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the statements that manage slots and jobs, from just after their first words. */
final class SlotStatementReader {
  private final Tokens tokens;

  SlotStatementReader(Tokens tokens) {
    this.tokens = tokens;
  }

  /** Whether the next word is CAPACITY, RESERVATION, ASSIGNMENT or WAREHOUSE. */
  boolean atKind() {
    return Arrays.stream(Resource.Kind.values())
        .anyMatch(kind -> kind.name().equals(tokens.word()));
  }

  Statement create(boolean replace) {
    Resource.Kind kind = kind();
    boolean lenient = tokens.accept("IF", "NOT");
    if (lenient) {
      if (replace) {
        throw tokens.error(SqlState.SYNTAX, "OR REPLACE and IF NOT EXISTS cannot be used together");
      }
      tokens.expect("EXISTS");
    }
    String name = path();
    Map<String, @Nullable String> options =
        tokens.peek().category() == Token.Category.END ? Map.of() : options();
    return new Statement.DefineSlots(
        replace ? Verb.REPLACE : Verb.CREATE, kind, name, lenient, options);
  }

  Statement alter() {
    Resource.Kind kind = kind();
    boolean lenient = tokens.accept("IF", "EXISTS");
    String name = path();
    tokens.expect("SET");
    return new Statement.DefineSlots(Verb.ALTER, kind, name, lenient, options());
  }

  Statement drop() {
    Resource.Kind kind = kind();
    boolean lenient = tokens.accept("IF", "EXISTS");
    String name = path();
    tokens.expectEnd();
    return new Statement.DefineSlots(Verb.DROP, kind, name, lenient, Map.of());
  }

  Statement call() {
    int start = tokens.peek().start();
    if (!path().equalsIgnoreCase("BQ.JOBS.CANCEL")) {
      throw tokens
          .text()
          .error(
              SqlState.UNSUPPORTED, "CALL is not supported yet, except of BQ.JOBS.CANCEL", start);
    }
    tokens.expect("(");
    if (tokens.peek().category() != Token.Category.STRING) {
      throw tokens.expected("a job's id as a string");
    }
    String id = tokens.value(Set.of());
    tokens.expect(")");
    tokens.expectEnd();
    return new Statement.CancelJob(id);
  }

  private Resource.Kind kind() {
    Resource.Kind kind = Resource.Kind.valueOf(tokens.word());
    tokens.take();
    return kind;
  }

  /** A dotted name. Its parts may have hyphens without being quoted, as in admin.region-us.etl. */
  private String path() {
    List<String> parts = new ArrayList<>();
    do {
      parts.add(
          tokens.peek().category() == Token.Category.WORD
              ? tokens.value(Set.of(".", "("))
              : tokens.name());
    } while (tokens.accept("."));
    return String.join(".", parts);
  }

  /** Reads {@code OPTIONS (name = value, ...)}, which ends the statement. */
  private Map<String, @Nullable String> options() {
    tokens.expect("OPTIONS");
    tokens.expect("(");
    Map<String, @Nullable String> options = new LinkedHashMap<>();
    while (!tokens.word().equals(")")) {
      int start = tokens.peek().start();
      String name = tokens.name().toLowerCase(Locale.ROOT);
      if (options.containsKey(name)) {
        throw tokens
            .text()
            .error(SqlState.INVALID_STATEMENT, "The option " + name + " is given twice", start);
      }
      tokens.expect("=");
      options.put(name, tokens.accept("NULL") ? null : tokens.value(Set.of(",", ")")));
      if (!tokens.accept(",")) {
        break;
      }
    }
    tokens.expect(")");
    tokens.expectEnd();
    return Collections.unmodifiableMap(options);
  }
}
