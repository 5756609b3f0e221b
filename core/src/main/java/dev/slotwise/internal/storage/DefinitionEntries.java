package dev.slotwise.internal.storage;

import dev.slotwise.exec.slot.define.Resource;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.internal.catalog.DatasetName;
import dev.slotwise.internal.catalog.Member;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.SqlText;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How views, functions and the sharing of slots are written in the journal, and read. */
final class DefinitionEntries {
  private DefinitionEntries() {}

  static Entry in(String operation, DatasetName dataset) {
    return Entry.of(operation).put("catalog", dataset.catalog()).put("dataset", dataset.dataset());
  }

  static DatasetName dataset(Entry entry) {
    return new DatasetName(entry.text("catalog"), entry.text("dataset"));
  }

  static Entry ofView(DatasetName dataset, Member.View view) {
    return in("view", dataset)
        .put("name", view.name())
        .put("sql", view.entry().sql())
        .put("dialect", view.entry().dialect().name())
        .put("columns", view.columns(), ColumnEntries::ofField)
        .put("selected", view.entry().selected(), name -> new Entry().put("name", name))
        .put("description", view.description());
  }

  static Member.View view(Entry entry) {
    List<Field> columns = entry.list("columns", ColumnEntries::field);
    List<String> names = columns.stream().map(Field::name).toList();
    return new Member.View(
        entry.text("name"),
        new Catalog.ViewEntry(
            entry.text("sql"),
            dialect(entry),
            names,
            entry.list("selected", each -> each.text("name"))),
        columns,
        entry.optionalText("description"));
  }

  static Entry ofFunction(DatasetName dataset, Routine.Sql function) {
    return in("function", dataset)
        .put("name", function.name().last())
        .put("parameters", function.parameters(), DefinitionEntries::ofParameter)
        .put("type", ofType(function.result()))
        .put("sql", function.body().sql())
        .put("dialect", function.body().dialect().name());
  }

  static Routine.Sql function(Entry entry) {
    String body = entry.text("sql");
    return new Routine.Sql(
        dataset(entry).qualify(entry.text("name")),
        entry.list("parameters", each -> new Routine.Parameter(each.text("name"), type(each))),
        type(entry),
        new SqlText(body, 0, body.length(), dialect(entry)));
  }

  private static Entry ofParameter(Routine.Parameter parameter) {
    return new Entry().put("name", parameter.name()).put("type", ofType(parameter.type()));
  }

  private static @Nullable Entry ofType(@Nullable Type type) {
    return type == null ? null : ColumnEntries.ofType(type);
  }

  private static @Nullable Type type(Entry entry) {
    return entry.has("type") ? ColumnEntries.type(entry.object("type")) : null;
  }

  private static Dialect dialect(Entry entry) {
    return Dialect.valueOf(entry.text("dialect"));
  }

  static Entry ofResources(List<Resource> resources) {
    return Entry.of("slots").put("definitions", resources, DefinitionEntries::ofResource);
  }

  static List<Resource> resources(Entry entry) {
    return entry.list("definitions", DefinitionEntries::resource);
  }

  private static Entry ofResource(Resource resource) {
    Entry options = new Entry();
    resource.optionTexts().forEach(options::put);
    return new Entry()
        .put("kind", resource.kind().name())
        .put("name", resource.name())
        .put("options", options);
  }

  private static Resource resource(Entry entry) {
    Entry given = entry.object("options");
    Map<String, @Nullable String> options = new HashMap<>();
    given.keys().forEach(key -> options.put(key, given.text(key)));
    return Resource.of(Resource.Kind.valueOf(entry.text("kind")), entry.text("name"), options);
  }
}
