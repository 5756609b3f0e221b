package dev.slotwise.planner.read;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.statement.Statement.OnConflict;
import dev.slotwise.planner.text.Spelling;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the phrases that statements of several kinds share, such as names and lists. */
final class Phrases {
  private final Tokens tokens;

  Phrases(Tokens tokens) {
    this.tokens = tokens;
  }

  boolean atQuery() {
    return startsQuery(tokens.word());
  }

  static boolean startsQuery(String word) {
    return Set.of("SELECT", "WITH", "VALUES", "FROM", "(", "@").contains(word);
  }

  SqlText query() {
    if (!atQuery()) {
      throw tokens.expected("a query");
    }
    return tokens.rest();
  }

  OnConflict onConflict(boolean replace) {
    if (!tokens.accept("IF", "NOT")) {
      return replace ? OnConflict.REPLACE : OnConflict.FAIL;
    }
    if (replace) {
      throw tokens.error(SqlState.SYNTAX, "OR REPLACE and IF NOT EXISTS cannot be used together");
    }
    tokens.expect("EXISTS");
    return OnConflict.IGNORE;
  }

  /** A dotted name, whose dots may be inside its quotes. */
  Name name() {
    List<String> parts = new ArrayList<>();
    int start = tokens.peek().start();
    do {
      parts.addAll(List.of(tokens.name().split("\\.", -1)));
    } while (tokens.accept("."));
    if (parts.contains("")) {
      throw tokens.text().error(SqlState.SYNTAX, "A name cannot be empty", start);
    }
    return new Name(List.copyOf(parts));
  }

  String newName(Set<String> seen) {
    int start = tokens.peek().start();
    String name = tokens.name();
    if (!seen.add(name.toLowerCase(Locale.ROOT))) {
      throw tokens
          .text()
          .error(SqlState.INVALID_STATEMENT, "Column " + name + " is named twice", start);
    }
    return name;
  }

  /** Reads items up to and including a closing parenthesis. */
  <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (tokens.accept(",") && !tokens.word().equals(")"));
    tokens.expect(")");
    return List.copyOf(items);
  }

  /** Reads the columns that an INSERT names, as their positions. With no list, it names all. */
  List<Integer> columns(Name table, List<Field> fields) {
    if (startsQuery(tokens.nextWord()) || !tokens.accept("(")) {
      return IntStream.range(0, fields.size()).boxed().toList();
    }
    Set<String> seen = new HashSet<>();
    return list(
        () -> {
          int start = tokens.peek().start();
          return column(table, fields, newName(seen), start);
        });
  }

  /** The position of a column that is named at an offset into the script. */
  int column(Name table, List<Field> fields, String name, int offset) {
    int position = position(fields, name);
    if (position < 0) {
      String advice = Spelling.suggest(name, fields.stream().map(Field::name).toList());
      throw tokens
          .text()
          .error(
              SqlState.UNKNOWN_COLUMN,
              "Table " + table + " has no column " + name + advice,
              offset);
    }
    return position;
  }

  /** The position of the field of that name, or -1. */
  static int position(List<Field> fields, String name) {
    return IntStream.range(0, fields.size())
        .filter(i -> fields.get(i).name().equalsIgnoreCase(name))
        .findFirst()
        .orElse(-1);
  }

  /** A field whose type is not known yet, or does not matter. */
  static Field placeholder(String name) {
    return new Field(name, Type.STRING, true);
  }

  Statement.ObjectKind objectKind() {
    return tokens.accept("DATASET")
        ? Statement.ObjectKind.SCHEMA
        : oneOf(Statement.ObjectKind.values(), "TABLE, VIEW or SCHEMA");
  }

  /** Reads {@code OPTIONS (description = 'text')}, which is the only option. NULL is for none. */
  @Nullable String description() {
    tokens.expect("OPTIONS");
    tokens.expect("(");
    String text = null;
    while (!tokens.accept(")")) {
      if (!tokens.accept("DESCRIPTION")) {
        int start = tokens.peek().start();
        throw tokens
            .text()
            .error(
                SqlState.UNSUPPORTED,
                "The option " + tokens.name() + " is not supported; only description is",
                start);
      }
      tokens.expect("=");
      if (tokens.peek().category() != Token.Category.STRING && !tokens.word().equals("NULL")) {
        throw tokens.expected("a string in single quotes, or NULL");
      }
      text = tokens.accept("NULL") ? null : tokens.value(Set.of());
      if (!tokens.word().equals(")")) {
        tokens.expect(",");
      }
    }
    return text;
  }

  <T extends Enum<T>> T oneOf(T[] choices, String expected) {
    for (T choice : choices) {
      if (tokens.accept(choice.name())) {
        return choice;
      }
    }
    throw tokens.expected(expected);
  }

  void refuse(Set<String> words, String prefix) {
    if (words.contains(tokens.word())) {
      throw tokens.error(SqlState.UNSUPPORTED, prefix + tokens.word() + " is not supported yet");
    }
  }
}
