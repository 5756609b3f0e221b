package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.type.Type;

/**
 * A leaf of a file's schema.
 *
 * @param leaf the position of its chunk in a row group
 * @param width the bytes of a stored value, as a {@link ValueDecoder} gives it
 * @param maxDefinition the definition level of a value that is present
 * @param maxRepetition the number of lists that it is inside
 */
record ParquetColumn(
    String name,
    Type type,
    int leaf,
    Physical physical,
    int width,
    Conversion conversion,
    boolean unsigned,
    int maxDefinition,
    int maxRepetition) {

  boolean isText() {
    return type.kind().isText();
  }
}
