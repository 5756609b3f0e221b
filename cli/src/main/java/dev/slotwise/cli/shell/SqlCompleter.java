package dev.slotwise.cli.shell;

import dev.slotwise.Column;
import dev.slotwise.Dataset;
import dev.slotwise.Session;
import dev.slotwise.Setting;
import dev.slotwise.SlotwiseException;
import dev.slotwise.cli.run.Syntax;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.validate.FunctionNames;
import java.util.List;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Offers what can stand at the cursor, from the catalog as it is now. */
final class SqlCompleter implements Completer {
  private static final String DEFAULT_DATASET = "main";
  private static final String SYSTEM_DATASET = "information_schema";

  private final Session session;

  SqlCompleter(Session session) {
    this.session = session;
  }

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    Offers offers = new Offers(line.word(), Syntax.dialect(session) == Dialect.GOOGLESQL);
    String text = line.line();
    int start = line.cursor() - line.word().length();
    List<Token> earlier = Syntax.tokens(text.substring(0, start), session);
    Token last = earlier.isEmpty() ? null : earlier.get(earlier.size() - 1);
    if (text.stripLeading().startsWith(".")) {
      command(text.substring(0, start).stripLeading(), offers);
    } else if (last == null || last.category() != Token.Category.UNCLOSED) {
      statement(new Surroundings(text, start, line.cursor(), session), offers);
    } else if (new Surroundings(text, last.start(), line.cursor(), session).namesFile()) {
      String folder = text.substring(last.start() + 1, start).replace("''", "'");
      offers.files(folder, true, text.startsWith("'", line.cursor()) ? "" : "'");
    }
    candidates.addAll(offers.candidates());
  }

  private static void command(String before, Offers offers) {
    if (before.isEmpty()) {
      Commands.NAMES.forEach(offers::keyword);
    } else if (before.startsWith(".format ")) {
      Commands.FORMATS.forEach(offers::keyword);
    } else if (before.startsWith(".read ")) {
      offers.files(before.substring(".read ".length()).stripLeading(), false, "");
    }
  }

  private void statement(Surroundings place, Offers offers) {
    List<String> qualifiers = place.qualifiers();
    if (!qualifiers.isEmpty()) {
      qualified(place, qualifiers.get(qualifiers.size() - 1), offers);
    } else if (place.startsStatement()) {
      Words.STATEMENTS.forEach(offers::keyword);
    } else if (place.namesSetting()) {
      Setting.all().forEach(setting -> offers.name(setting.name(), " = "));
    } else if (place.namesTable()) {
      tables(place, offers);
    } else if (place.expectsValue()) {
      expression(place, offers);
    } else if (offers.hasPrefix()) {
      Words.keywords().forEach(offers::keyword);
    }
  }

  private void qualified(Surroundings place, String qualifier, Offers offers) {
    if (!place.namesTable()) {
      place.sources().stream()
          .filter(source -> source.alias().equalsIgnoreCase(qualifier))
          .forEach(source -> offerColumns(columnsOf(source), offers));
      if (offers.isEmpty()) {
        offerColumns(columnsOf(List.of(qualifier)), offers);
      }
    } else if (qualifier.equalsIgnoreCase(SYSTEM_DATASET)) {
      Words.SYSTEM_VIEWS.forEach(view -> offers.name(view, ""));
    } else {
      tablesOf(qualifier).forEach(table -> offers.name(table.name(), ""));
    }
  }

  private void tables(Surroundings place, Offers offers) {
    unqualifiedTables().forEach(table -> offers.name(table.name(), ""));
    place.definedNames(true).forEach(name -> offers.name(name, ""));
    for (Dataset dataset : session.datasets()) {
      if (!dataset.name().equalsIgnoreCase(DEFAULT_DATASET)) {
        offers.name(dataset.name(), ".");
      }
    }
    // What the user made comes first, so that a few letters are enough for it.
    if (offers.isEmpty() && List.of("FROM", "JOIN", ",").contains(place.previous())) {
      offers.name(SYSTEM_DATASET, ".");
      Words.TABLE_FUNCTIONS.forEach(offers::function);
    }
    if (offers.isEmpty() && offers.hasPrefix()) {
      Words.keywords().forEach(offers::keyword);
    }
  }

  private void expression(Surroundings place, Offers offers) {
    List<Surroundings.Source> sources = place.sources();
    sources.forEach(source -> offerColumns(columnsOf(source), offers));
    if (!offers.hasPrefix()) {
      return;
    }
    if (sources.isEmpty()) {
      // The select list is typed before its FROM.
      session.temporaryTables().forEach(table -> offerColumns(table.columns(), offers));
      for (Dataset dataset : session.datasets()) {
        dataset.tables().forEach(table -> offerColumns(table.columns(), offers));
      }
    }
    place.definedNames(false).forEach(name -> offers.name(name, ""));
    if (offers.isEmpty()) {
      FunctionNames.all().forEach(offers::function);
      Words.keywords().forEach(offers::keyword);
    }
  }

  private static void offerColumns(List<Column> columns, Offers offers) {
    columns.forEach(column -> offers.name(column.name(), ""));
  }

  private List<Column> columnsOf(Surroundings.Source source) {
    List<String> path = source.path();
    boolean systemView =
        path.size() > 1 && path.get(path.size() - 2).equalsIgnoreCase(SYSTEM_DATASET);
    if (!path.isEmpty() && !systemView) {
      return columnsOf(path);
    }
    try {
      // Files and system views are in no dataset. This plans, and runs nothing.
      return session.prepare("SELECT * FROM " + source.written()).columns();
    } catch (SlotwiseException unknown) {
      return List.of();
    }
  }

  private List<Column> columnsOf(List<String> path) {
    return (path.size() > 1 ? tablesOf(path.get(path.size() - 2)) : unqualifiedTables())
        .stream()
            .filter(table -> table.name().equalsIgnoreCase(path.get(path.size() - 1)))
            .findFirst()
            .map(Dataset.Table::columns)
            .orElse(List.of());
  }

  /** A temporary table hides another of its name. */
  private List<Dataset.Table> unqualifiedTables() {
    return Stream.concat(session.temporaryTables().stream(), tablesOf(DEFAULT_DATASET).stream())
        .toList();
  }

  private List<Dataset.Table> tablesOf(String dataset) {
    return session.datasets().stream()
        .filter(each -> each.name().equalsIgnoreCase(dataset))
        .flatMap(each -> each.tables().stream())
        .toList();
  }
}
