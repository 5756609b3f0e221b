package dev.slotwise.planner.text;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Reads the name of a type, in GoogleSQL's spelling or the standard's. */
public final class TypeNames {
  private static final Map<String, Kind> KINDS = kinds();
  private static final Set<String> LATER =
      Set.of("BIGNUMERIC", "BIGDECIMAL", "GEOGRAPHY", "RANGE", "UUID");

  private TypeNames() {}

  /** Reads a type. A length, or the precision of a float or a time, is accepted and ignored. */
  public static Type read(Tokens tokens) {
    return read(tokens, 0);
  }

  private static Type read(Tokens tokens, int depth) {
    String word = tokens.word();
    int start = tokens.peek().start();
    Kind kind = KINDS.get(word);
    if (kind == null) {
      if (LATER.contains(word)) {
        throw tokens.error(SqlState.UNSUPPORTED, "The type " + word + " is not supported yet");
      }
      if (tokens.peek().category() != Token.Category.WORD) {
        throw tokens.expected("a type");
      }
      throw tokens.error(
          SqlState.UNKNOWN_OBJECT, "Unknown type " + word + Spelling.suggest(word, KINDS.keySet()));
    }
    tokens.take();
    tokens.accept(kind == Kind.FLOAT64 ? "PRECISION" : "VARYING");
    if (kind.isNested()) {
      return nested(kind, tokens, depth);
    }
    Type type = Type.of(kind);
    if (tokens.accept("(")) {
      int precision = number(tokens);
      int scale = kind == Kind.DECIMAL && tokens.accept(",") ? number(tokens) : 0;
      tokens.expect(")");
      if (kind == Kind.DECIMAL) {
        type = tokens.text().at(start, () -> Type.decimal(precision, scale));
      }
    }
    if (kind == Kind.TIMESTAMP || kind == Kind.TIME) {
      if (tokens.accept("WITHOUT", "TIME")) {
        tokens.expect("ZONE");
        return kind == Kind.TIME ? type : Type.DATETIME;
      }
      if (kind == Kind.TIMESTAMP && tokens.accept("WITH", "TIME")) {
        tokens.expect("ZONE");
      }
    }
    return type;
  }

  /** The n of a STRING(n) or BYTES(n) at the cursor, which does not move; 0 for any other type. */
  public static int lengthAhead(Tokens tokens) {
    Kind kind = KINDS.get(tokens.word());
    Tokens ahead = new Tokens(tokens.rest());
    ahead.take();
    ahead.accept("VARYING");
    if ((kind != Kind.STRING && kind != Kind.BYTES) || !ahead.accept("(")) {
      return 0;
    }
    int start = ahead.peek().start();
    int length = number(ahead);
    if (length == 0) {
      throw tokens.text().error(SqlState.INVALID_STATEMENT, "A length must be at least 1", start);
    }
    return length;
  }

  /** Whether an upper-case word starts the name of a type, supported or not. */
  public static boolean isKnown(String word) {
    return KINDS.containsKey(word) || LATER.contains(word);
  }

  /** Reads a text that is a type and nothing more. */
  public static Type parse(SqlText text) {
    Tokens tokens = new Tokens(text);
    Type type = read(tokens);
    if (tokens.peek().category() != Token.Category.END) {
      throw tokens.expected("\")\"");
    }
    return type;
  }

  /** Reads a text such as {@code zip STRING, "unit price" DECIMAL(10,2)}. */
  public static List<Field> parseColumns(SqlText text) {
    Tokens tokens = new Tokens(text);
    List<Field> columns = new ArrayList<>();
    do {
      columns.add(new Field(tokens.name(), read(tokens), true));
    } while (tokens.accept(","));
    if (tokens.peek().category() != Token.Category.END) {
      throw tokens.expected("\",\"");
    }
    return columns;
  }

  /**
   * What follows ARRAY or STRUCT. A field has a name if two words start it that are not one type.
   */
  private static Type nested(Kind kind, Tokens tokens, int depth) {
    if (depth == Type.MAX_DEPTH) {
      throw tokens.error(
          SqlState.LIMIT_EXCEEDED, "ARRAY and STRUCT nest more than " + Type.MAX_DEPTH + " deep");
    }
    tokens.expect("<");
    if (kind == Kind.ARRAY) {
      Type element = read(tokens, depth + 1);
      tokens.expect(">");
      return Type.array(element);
    }
    List<String> names = new ArrayList<>();
    List<Type> types = new ArrayList<>();
    while (!tokens.accept(">")) {
      if (!types.isEmpty()) {
        tokens.expect(",");
      }
      boolean unnamed =
          Set.of(",", ">", "<", "(", "PRECISION", "VARYING", "WITH", "WITHOUT")
              .contains(tokens.nextWord());
      names.add(unnamed ? "" : tokens.name());
      types.add(read(tokens, depth + 1));
    }
    return Type.struct(names, types);
  }

  private static int number(Tokens tokens) {
    if (!tokens.source(tokens.peek()).matches("[0-9]{1,9}")) {
      throw tokens.expected("a whole number");
    }
    return Integer.parseInt(tokens.source(tokens.take()));
  }

  private static Map<String, Kind> kinds() {
    Map<String, Kind> kinds = new TreeMap<>();
    for (Kind kind : Kind.values()) {
      kinds.put(kind.name(), kind);
    }
    Map.of(
            Kind.BOOL, "BOOLEAN",
            Kind.INT64, "INT INTEGER BIGINT SMALLINT TINYINT BYTEINT",
            Kind.FLOAT64, "DOUBLE FLOAT REAL",
            Kind.DECIMAL, "NUMERIC DEC",
            Kind.STRING, "VARCHAR CHAR CHARACTER TEXT",
            Kind.BYTES, "VARBINARY BINARY BLOB",
            Kind.TIMESTAMP, "TIMESTAMPTZ")
        .forEach((kind, names) -> List.of(names.split(" ")).forEach(name -> kinds.put(name, kind)));
    return Collections.unmodifiableMap(kinds);
  }
}
