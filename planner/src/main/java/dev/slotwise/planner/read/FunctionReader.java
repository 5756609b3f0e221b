package dev.slotwise.planner.read;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.text.Parameters;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import dev.slotwise.planner.text.TypeNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads CREATE FUNCTION from the parenthesis after the name. */
final class FunctionReader {
  private final Tokens tokens;

  FunctionReader(Tokens tokens) {
    this.tokens = tokens;
  }

  Routine.Sql read(Name name) {
    List<Routine.Parameter> parameters = new ArrayList<>();
    tokens.expect("(");
    while (!tokens.accept(")")) {
      if (!parameters.isEmpty()) {
        tokens.expect(",");
      }
      parameters.add(parameter(parameters));
    }
    Type result = tokens.accept("RETURNS") ? TypeNames.read(tokens) : null;
    if (!tokens.accept("LANGUAGE", "SQL")
        && Set.of("LANGUAGE", "DETERMINISTIC", "NOT", "REMOTE", "OPTIONS")
            .contains(tokens.word())) {
      throw tokens.error(
          SqlState.UNSUPPORTED, "Only a function in SQL, with no options, can be created");
    }
    tokens.expect("AS");
    SqlText body = tokens.rest();
    tokens.expect("(");
    for (int open = 1; open > 0; tokens.take()) {
      if (tokens.peek().category() == Token.Category.END) {
        throw tokens.expected("\")\"");
      }
      open += tokens.word().equals("(") ? 1 : tokens.word().equals(")") ? -1 : 0;
    }
    if (tokens.word().equals("OPTIONS")) {
      throw tokens.error(SqlState.UNSUPPORTED, "OPTIONS of a function are not supported yet");
    }
    tokens.expectEnd();
    if (Parameters.of(body).count() > 0) {
      throw body.error(
          SqlState.INVALID_STATEMENT,
          "A function cannot use the parameters of a statement",
          body.start());
    }
    return new Routine.Sql(name, List.copyOf(parameters), result, body);
  }

  private Routine.Parameter parameter(List<Routine.Parameter> earlier) {
    int start = tokens.peek().start();
    String name = tokens.name();
    if (earlier.stream().anyMatch(other -> other.name().equalsIgnoreCase(name))) {
      throw tokens
          .text()
          .error(SqlState.INVALID_STATEMENT, "Parameter " + name + " is named twice", start);
    }
    return new Routine.Parameter(
        name, tokens.accept("ANY", "TYPE") ? null : TypeNames.read(tokens));
  }
}
