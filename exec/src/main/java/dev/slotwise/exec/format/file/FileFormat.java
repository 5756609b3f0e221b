package dev.slotwise.exec.format.file;

import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** How files of one kind are read and written. It has no state. Option names are in lower case. */
public interface FileFormat extends Serializable {
  /** The options that every {@code read_FORMAT} takes, and that never reach {@link #open}. */
  List<String> SET_OPTIONS =
      List.of("filename", "hive_partitioning", "hive_types_autocast", "union_by_name");

  /**
   * Returns a table for each file, in the same order. None holds a file or off-heap memory between
   * scans. The caller joins them: it matches columns by name, widens types that differ, fills
   * missing columns with NULL, and adds partition columns and the file's name. A format that
   * detects types should detect them from all the files together.
   *
   * @param options those of {@code read_FORMAT} that are not about the set of files
   */
  List<Table> open(List<DataFile> files, Map<String, Object> options);

  /**
   * Checks the options and writes what starts the file.
   *
   * @param target the name that the file will have, whose ending may imply options
   * @param fields columns with distinct names
   * @param options those of COPY other than {@code format}: strings, Longs and Booleans
   * @param partBytes about the most memory that one part should hold
   */
  FileEncoder newEncoder(
      ByteSink file, Path target, List<Field> fields, Map<String, Object> options, long partBytes);
}
