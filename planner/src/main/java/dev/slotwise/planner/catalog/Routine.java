package dev.slotwise.planner.catalog;

import dev.slotwise.exec.function.UserCode;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.text.SqlText;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function that a user defined. Routines are equal only if a plan with one suits the other. */
public sealed interface Routine {
  Name name();

  List<Parameter> parameters();

  /** The declared type of the result; null if the body decides it. */
  @Nullable Type result();

  Routine renamed(Name other);

  /** A parameter, whose type is null for ANY TYPE. */
  record Parameter(String name, @Nullable Type type) {}

  /** A function whose body is an expression in parentheses. */
  record Sql(Name name, List<Parameter> parameters, @Nullable Type result, SqlText body)
      implements Routine {
    @Override
    public Routine renamed(Name other) {
      return new Sql(other, parameters, result, body);
    }
  }

  /** A function of the host program. */
  record Java(Name name, List<Parameter> parameters, Type result, UserCode code)
      implements Routine {
    @Override
    public Routine renamed(Name other) {
      return new Java(other, parameters, result, code);
    }
  }
}
