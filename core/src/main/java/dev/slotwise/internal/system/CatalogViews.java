package dev.slotwise.internal.system;

import dev.slotwise.exec.store.ColumnDefault;
import dev.slotwise.exec.store.SegmentFolder;
import dev.slotwise.exec.store.Slice;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.internal.catalog.Listing;
import dev.slotwise.planner.catalog.Routine;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Standard SQL's views of the catalog. They do not list information_schema itself. */
final class CatalogViews {
  private record Member(Listing dataset, Listing.Item item) {}

  private record Part(Member member, Slice slice) {
    @Nullable String file() {
      SegmentFolder.File file = slice.segment().file();
      return file == null ? null : file.name();
    }
  }

  private record Defined(Listing dataset, Routine routine) {}

  private record Attribute(Member member, int position) {
    Field field() {
      return member.item.columns().get(position);
    }

    TableColumn declared() {
      return member.item.view() ? TableColumn.of(field()) : member.item.stored().get(position);
    }

    @Nullable String defaultText() {
      ColumnDefault value = declared().defaultValue();
      return value == null ? null : value.sql();
    }

    @Nullable Integer maxLength() {
      return declared().maxLength() == 0 ? null : declared().maxLength();
    }

    @Nullable Integer ifDecimal(int value) {
      return field().type().kind() == Kind.DECIMAL ? value : null;
    }
  }

  private CatalogViews() {}

  static List<SystemView<?>> of() {
    return List.of(
        SystemView.ofCatalog("schemata", catalog -> catalog)
            .text("catalog_name", Listing::catalog)
            .text("schema_name", Listing::dataset)
            .text("description", Listing::description),
        named(
                SystemView.ofCatalog("tables", catalog -> members(catalog).toList()),
                member -> member)
            .text("table_type", member -> member.item.type())
            .text("is_insertable_into", member -> yesOrNo(!member.item.view()))
            .text("description", member -> member.item.description()),
        named(SystemView.ofCatalog("columns", CatalogViews::attributes), Attribute::member)
            .text("column_name", column -> column.field().name())
            .integer("ordinal_position", column -> column.position + 1)
            .text("is_nullable", column -> yesOrNo(column.field().nullable()))
            .text("data_type", column -> column.declared().typeName())
            .integer(
                "numeric_precision", column -> column.ifDecimal(column.field().type().precision()))
            .integer("numeric_scale", column -> column.ifDecimal(column.field().type().scale()))
            .text("column_default", Attribute::defaultText)
            .integer("character_maximum_length", Attribute::maxLength)
            .text("description", column -> column.declared().description()),
        named(SystemView.ofCatalog("views", CatalogViews::views), member -> member)
            .text("view_definition", member -> member.item.definition()),
        routines(),
        segments());
  }

  private static SystemView<?> routines() {
    return SystemView.ofCatalog("routines", CatalogViews::functions)
        .text("routine_catalog", row -> row.dataset.catalog())
        .text("routine_schema", row -> row.dataset.dataset())
        .text("routine_name", row -> row.routine().name().last())
        .text("routine_type", row -> "FUNCTION")
        .text(
            "routine_definition",
            row -> row.routine() instanceof Routine.Sql sql ? sql.body().sql() : null)
        .text("data_type", row -> row.routine().result());
  }

  private static SystemView<?> segments() {
    return named(SystemView.ofCatalog("segments", CatalogViews::parts), Part::member)
        .text("file_name", Part::file)
        .integer("total_rows", part -> part.slice.segment().rows())
        .integer("deleted_rows", part -> part.slice.deleted().getCardinality());
  }

  private static List<Part> parts(List<Listing> catalog) {
    return members(catalog)
        .flatMap(member -> member.item.slices().stream().map(slice -> new Part(member, slice)))
        .toList();
  }

  private static <T> SystemView<T> named(SystemView<T> view, Function<T, Member> member) {
    return view.text("table_catalog", row -> member.apply(row).dataset.catalog())
        .text("table_schema", row -> member.apply(row).dataset.dataset())
        .text("table_name", row -> member.apply(row).item.name());
  }

  private static Stream<Member> members(List<Listing> catalog) {
    return catalog.stream()
        .flatMap(dataset -> dataset.items().stream().map(item -> new Member(dataset, item)));
  }

  private static List<Defined> functions(List<Listing> catalog) {
    return catalog.stream()
        .flatMap(dataset -> dataset.functions().stream().map(each -> new Defined(dataset, each)))
        .toList();
  }

  private static List<Member> views(List<Listing> catalog) {
    return members(catalog).filter(member -> member.item.view()).toList();
  }

  private static List<Attribute> attributes(List<Listing> catalog) {
    return members(catalog)
        .flatMap(
            member ->
                IntStream.range(0, member.item.columns().size())
                    .mapToObj(position -> new Attribute(member, position)))
        .toList();
  }

  private static String yesOrNo(boolean yes) {
    return yes ? "YES" : "NO";
  }
}
