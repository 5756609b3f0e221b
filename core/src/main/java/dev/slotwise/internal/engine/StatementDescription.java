package dev.slotwise.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.internal.catalog.DatasetName;
import dev.slotwise.internal.explain.StatementFacts;
import dev.slotwise.internal.plan.Plan;
import dev.slotwise.internal.plan.PlanKey;
import dev.slotwise.internal.system.SystemView;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Lookup;
import dev.slotwise.planner.stage.CutPlan;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.text.Lexer;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Says, in BigQuery's terms, what a planned statement is and what it reads. */
final class StatementDescription {
  /** The dataset that files are listed under. */
  private static final String FILES = "_files";

  private static final Set<String> MODIFIERS =
      Set.of("EXPLAIN", "ANALYZE", "FORMAT", "TEXT", "JSON", "HTML", "OR", "REPLACE");
  private static final Set<String> DEFINING = Set.of("CREATE", "ALTER", "DROP");

  private StatementDescription() {}

  static StatementFacts of(StatementFacts submitted, Plan plan) {
    Statement statement =
        plan.statement() instanceof Statement.Explain explain
            ? explain.statement()
            : plan.statement();
    CutPlan cut = plan.cut();
    List<TableStatistics> scanned = new ArrayList<>();
    if (cut != null) {
      cut.tables().forEach(table -> scanned.add(table.statistics()));
    }
    String type = statement.type();
    return submitted.planned(
        type == null ? leadingWords(plan.key()) : type,
        referenced(plan),
        scanned,
        statement.destination());
  }

  /** Such as DROP_VIEW, CREATE_RESERVATION or SET. */
  private static String leadingWords(PlanKey key) {
    StringJoiner words = new StringJoiner("_");
    Lexer lexer = new Lexer(SqlText.of(key.sql(), key.dialect()));
    for (Token token = lexer.next();
        token.category() == Token.Category.WORD;
        token = lexer.next()) {
      String word = key.sql().substring(token.start(), token.end()).toUpperCase(Locale.ROOT);
      if (!MODIFIERS.contains(word)) {
        words.add(word);
        if (!DEFINING.contains(word)) {
          break;
        }
      }
    }
    return words.toString();
  }

  private static List<StatementFacts.TableName> referenced(Plan plan) {
    Map<Object, StatementFacts.TableName> names = new LinkedHashMap<>();
    for (Lookup lookup : plan.lookups()) {
      if (lookup instanceof Lookup.Opened file) {
        file.paths().forEach(path -> names.putIfAbsent(path, fullName(List.of(FILES, path))));
      } else if (lookup instanceof Lookup.Named named
          && named.entry() instanceof Catalog.TableEntry entry) {
        List<String> parts =
            entry.table() instanceof SystemView<?> view
                ? List.of(SystemView.SCHEMA, view.shortName())
                : named.name().parts();
        names.putIfAbsent(entry, fullName(parts));
      }
    }
    if (plan.target() != null) {
      names.put(plan.target(), fullName(plan.target().name().parts()));
    }
    return List.copyOf(names.values());
  }

  private static StatementFacts.TableName fullName(List<String> parts) {
    int last = parts.size() - 1;
    DatasetName dataset = requireNonNull(DatasetName.of(parts.subList(0, last)));
    return new StatementFacts.TableName(dataset.catalog(), dataset.dataset(), parts.get(last));
  }
}
