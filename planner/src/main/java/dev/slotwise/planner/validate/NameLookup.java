package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.validate.ExpressionRewriter.SelectItem;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Litmus;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a name means in one clause: a variable, a select item or a column, from the inside
 * out.
 */
final class NameLookup {
  private static final Set<String> WITHOUT_PARENTHESES =
      Set.of(
          "CURRENT_DATE",
          "CURRENT_TIME",
          "CURRENT_DATETIME",
          "CURRENT_TIMESTAMP",
          "LOCALTIME",
          "LOCALTIMESTAMP");

  private final ExpressionRewriter expressions;
  private final Syntax syntax;
  private final Scope scope;
  private final List<SelectItem> aliases;
  private final Predicate<SelectItem> hidesColumn;
  private final List<SelectItem> variables;

  NameLookup(
      ExpressionRewriter expressions,
      List<SelectItem> aliases,
      Predicate<SelectItem> hidesColumn,
      List<SelectItem> variables) {
    this.expressions = expressions;
    this.syntax = expressions.syntax;
    this.scope = expressions.scope;
    this.aliases = aliases;
    this.hidesColumn = hidesColumn;
    this.variables = variables;
  }

  /** The position of the select item that a bare name means here, or -1 if it means a column. */
  int alias(SqlNode node) {
    if (!(node instanceof SqlIdentifier identifier) || !identifier.isSimple()) {
      return -1;
    }
    int found = -1;
    for (int i = 0; i < aliases.size(); i++) {
      SelectItem item = aliases.get(i);
      if (item.name().equalsIgnoreCase(identifier.getSimple())
          && (hidesColumn.test(item) || scope.find(List.of(), item.name()).size() != 1)) {
        if (found >= 0
            && !item.value().get().equalsDeep(aliases.get(found).value().get(), Litmus.IGNORE)) {
          throw syntax.error(
              SqlState.INVALID_STATEMENT,
              "The select list has several columns named " + item.name(),
              node);
        }
        found = i;
      }
    }
    return found;
  }

  SqlNode column(SqlIdentifier identifier) {
    if (identifier.isStar()) {
      throw syntax.error(
          SqlState.SYNTAX, "* is allowed only in a select list and in COUNT(*)", identifier);
    }
    SqlNode found = groupedPath(identifier);
    found = found != null ? found : find(identifier);
    if (found == null) {
      found = new NestedRewriter(expressions).name(identifier, false);
    }
    if (found != null) {
      return found;
    }
    String name = Util.last(identifier.names).toUpperCase(Locale.ROOT);
    if (identifier.isSimple() && WITHOUT_PARENTHESES.contains(name)) {
      return expressions.call(Synonyms.of(name), identifier, List.of());
    }
    throw NameErrors.unknown(
        syntax, identifier, scope, aliases.stream().map(SelectItem::name).toList());
  }

  /** A path into a column of an enclosing query that has GROUP BY, which may group by just that. */
  private @Nullable SqlNode groupedPath(SqlIdentifier path) {
    List<String> first = path.names.subList(0, 1);
    for (Scope level :
        path.isSimple() || local(path.getComponent(0)) != null ? List.<Scope>of() : scope.chain()) {
      Scope outer = level.captured == null ? level : level.captured.outer.scope;
      boolean isColumn = !outer.find(List.of(), first.get(0)).isEmpty();
      if (isColumn || !outer.entries(first).isEmpty()) {
        return level.captured != null && outer.isGrouped && (isColumn || path.names.size() > 2)
            ? level.captured.read(level.captured.outer.rewrite(path), path)
            : null;
      }
    }
    return null;
  }

  /** The variable or select item that a name means, or null. */
  private @Nullable SqlNode local(SqlIdentifier identifier) {
    for (SelectItem variable : variables) {
      if (identifier.isSimple() && variable.name().equalsIgnoreCase(identifier.getSimple())) {
        return variable.value().get();
      }
    }
    int alias = alias(identifier);
    return alias < 0 ? null : aliases.get(alias).value().get();
  }

  /** The variable, select item or column that a name means, or null if there is none. */
  @Nullable SqlNode find(SqlIdentifier identifier) {
    SqlNode local = local(identifier);
    if (local != null) {
      return local;
    }
    String name = Util.last(identifier.names);
    List<String> qualifier = Util.skipLast(identifier.names);
    for (Scope level : scope.chain()) {
      SqlNode around =
          level.captured == null ? null : level.captured.outer.names().local(identifier);
      if (level.captured != null && around != null) {
        return level.captured.read(around, identifier);
      }
      List<Scope.Entry> found = level.find(qualifier, name);
      if (found.size() > 1) {
        throw NameErrors.ambiguous(syntax, identifier, found);
      }
      if (found.size() == 1) {
        return expressions.reference(found.get(0), level != scope, identifier);
      }
      if (!qualifier.isEmpty() && !level.entries(qualifier).isEmpty()) {
        break;
      }
    }
    return null;
  }
}
