package dev.slotwise.internal.system;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.CaseFormat;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.TypeNames;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ARRAY and STRUCT columns of the views. Their values are parts of a job's JSON. */
final class NestedColumns {
  static final Type ERROR = type("STRUCT<reason STRING, location STRING, message STRING>");

  static final Type TABLES =
      type("ARRAY<STRUCT<project_id STRING, dataset_id STRING, table_id STRING>>");

  static final Type STAGES =
      type(
          """
          ARRAY<STRUCT<name STRING, id INT64, start_ms INT64, end_ms INT64, input_stages ARRAY<INT64>,
            wait_ratio_avg FLOAT64, wait_ms_avg INT64, wait_ratio_max FLOAT64, wait_ms_max INT64,
            read_ratio_avg FLOAT64, read_ms_avg INT64, read_ratio_max FLOAT64, read_ms_max INT64,
            compute_ratio_avg FLOAT64, compute_ms_avg INT64,
            compute_ratio_max FLOAT64, compute_ms_max INT64,
            write_ratio_avg FLOAT64, write_ms_avg INT64, write_ratio_max FLOAT64, write_ms_max INT64,
            shuffle_output_bytes INT64, shuffle_output_bytes_spilled INT64,
            records_read INT64, records_written INT64,
            parallel_inputs INT64, completed_parallel_inputs INT64, status STRING,
            steps ARRAY<STRUCT<kind STRING, substeps ARRAY<STRING>>>, slot_ms INT64,
            compute_mode STRING>>""");

  static final Type TIMELINE =
      type(
          """
          ARRAY<STRUCT<elapsed_ms INT64, total_slot_ms INT64, pending_units INT64,
            completed_units INT64, active_units INT64, estimated_runnable_units INT64,
            shuffle_ram_usage_ratio FLOAT64>>""");

  static final Type AUTOSCALE = type("STRUCT<current_slots INT64, max_slots INT64>");

  private NestedColumns() {}

  private static Type type(String text) {
    return TypeNames.parse(SqlText.of(text, Dialect.GOOGLESQL));
  }

  /** The boxed value of some JSON, whose keys are in camel case. An absent array is empty. */
  static @Nullable Object value(Type type, JsonNode json) {
    List<@Nullable Object> items = new ArrayList<>();
    if (type.kind() == Kind.ARRAY) {
      json.forEach(item -> items.add(value(type.element(), item)));
    } else if (json.isMissingNode()) {
      return null;
    } else if (type.kind() == Kind.STRUCT) {
      for (Field field : type.fields()) {
        items.add(
            value(
                field.type(),
                json.path(CaseFormat.LOWER_UNDERSCORE.to(CaseFormat.LOWER_CAMEL, field.name()))));
      }
    }
    return switch (type.kind()) {
      case ARRAY, STRUCT -> BoxedNested.of(type, items);
      case INT64 -> json.asLong();
      case FLOAT64 -> json.asDouble();
      default -> json.asText();
    };
  }
}
