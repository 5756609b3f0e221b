package dev.slotwise.jdbc.internal;

import dev.slotwise.Column;
import dev.slotwise.Dataset;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.function.Overload;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.planner.validate.FunctionNames;
import java.sql.DatabaseMetaData;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists the built-in functions, which are in no catalog, and then those of each dataset. */
final class FunctionListings {
  private static final List<String> TABLE_FUNCTIONS =
      List.of("GENERATE_SERIES", "READ_ARROW", "READ_CSV", "READ_JSON", "READ_PARQUET");

  /** A parameter or a result, whose type is null if it depends on the call. */
  private record Slot(String name, @Nullable JdbcColumn type) {}

  /** One way to call a function. The first slot, if there are any, is the result. */
  private record Signature(
      @Nullable Dataset dataset,
      String name,
      String specificName,
      @Nullable String remarks,
      List<Slot> slots) {}

  private final List<Signature> signatures = new ArrayList<>();

  FunctionListings(boolean builtIn, List<Dataset> datasets, Predicate<String> wanted) {
    if (builtIn) {
      Stream.concat(FunctionNames.all().stream(), TABLE_FUNCTIONS.stream())
          .filter(wanted)
          .distinct()
          .sorted()
          .forEach(this::addBuiltIn);
    }
    for (Dataset dataset : datasets) {
      dataset.functions().stream()
          .filter(each -> wanted.test(each.name()))
          .forEach(each -> add(dataset, each));
    }
  }

  Listing functions() {
    Listing listing =
        new Listing(
            "FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME REMARKS FUNCTION_TYPE# SPECIFIC_NAME");
    for (Signature signature : signatures) {
      boolean table = signature.dataset == null && TABLE_FUNCTIONS.contains(signature.name);
      named(listing, signature)
          .set("REMARKS", signature.remarks)
          .set(
              "FUNCTION_TYPE",
              table ? DatabaseMetaData.functionReturnsTable : DatabaseMetaData.functionNoTable);
    }
    return listing;
  }

  Listing columns(Predicate<String> wanted) {
    Listing listing =
        new Listing(
            """
            FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME COLUMN_NAME COLUMN_TYPE# DATA_TYPE# TYPE_NAME
            PRECISION# LENGTH# SCALE# RADIX# NULLABLE# REMARKS CHAR_OCTET_LENGTH# ORDINAL_POSITION#
            IS_NULLABLE SPECIFIC_NAME
            """);
    for (Signature signature : signatures) {
      for (int position = 0; position < signature.slots.size(); position++) {
        if (wanted.test(signature.slots.get(position).name)) {
          describe(named(listing, signature), signature.slots.get(position), position);
        }
      }
    }
    return listing;
  }

  private static void describe(Listing.Entry entry, Slot slot, int position) {
    JdbcColumn type = slot.type;
    entry
        .set("COLUMN_NAME", slot.name)
        .set(
            "COLUMN_TYPE",
            position == 0 ? DatabaseMetaData.functionReturn : DatabaseMetaData.functionColumnIn)
        .set("DATA_TYPE", type == null ? Types.OTHER : type.type().code)
        .set("TYPE_NAME", type == null ? "ANY TYPE" : type.typeName())
        .set("PRECISION", type == null ? null : type.precision())
        .set("SCALE", type == null ? null : type.scale())
        .set("RADIX", type != null && type.type().isNumber() ? 10 : null)
        .set("NULLABLE", DatabaseMetaData.functionNullable)
        .set("ORDINAL_POSITION", position)
        .set("IS_NULLABLE", "YES");
  }

  private static Listing.Entry named(Listing listing, Signature signature) {
    Dataset dataset = signature.dataset;
    return listing
        .add()
        .set("FUNCTION_CAT", dataset == null ? null : dataset.catalog())
        .set("FUNCTION_SCHEM", dataset == null ? null : dataset.name())
        .set("FUNCTION_NAME", signature.name)
        .set("SPECIFIC_NAME", signature.specificName);
  }

  /** Aggregates and the like take their types from each call, and have no list of signatures. */
  private void addBuiltIn(String name) {
    Map<String, Signature> bySpelling = new TreeMap<>();
    for (Overload overload : Functions.overloads(name)) {
      int count = overload.arguments().size();
      List<Slot> slots = new ArrayList<>();
      slots.add(new Slot("", overload.returnsItem() ? null : typeOf(overload.result())));
      overload
          .arguments()
          .forEach(kind -> slots.add(new Slot("argument" + slots.size(), typeOf(kind))));
      String spelling =
          "%s(%s) -> %s"
              .formatted(
                  name,
                  String.join(", ", overload.written().subList(0, count)),
                  overload.written().get(count));
      bySpelling.put(
          spelling,
          new Signature(
              null, name, spelling, overload.doc().isEmpty() ? null : overload.doc(), slots));
    }
    signatures.addAll(
        bySpelling.isEmpty()
            ? List.of(new Signature(null, name, name, null, List.of()))
            : bySpelling.values());
  }

  private void add(Dataset dataset, Dataset.Function function) {
    List<Slot> slots = new ArrayList<>();
    slots.add(new Slot("", typeOf(function.result())));
    List<String> names = function.parameterNames();
    for (int i = 0; i < names.size(); i++) {
      slots.add(
          new Slot(
              names.get(i).isEmpty() ? "argument" + (i + 1) : names.get(i),
              typeOf(function.parameter(i))));
    }
    signatures.add(new Signature(dataset, function.name(), function.name(), null, slots));
  }

  private static @Nullable JdbcColumn typeOf(@Nullable Column column) {
    return column == null ? null : JdbcColumn.of(column);
  }

  private static JdbcColumn typeOf(Kind kind) {
    JdbcType type = JdbcType.valueOf(kind.name());
    return new JdbcColumn("", type, type.precision, type.scale, true);
  }
}
