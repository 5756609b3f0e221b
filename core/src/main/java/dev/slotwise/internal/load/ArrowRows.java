package dev.slotwise.internal.load;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.compile.Projector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Field;
import dev.slotwise.internal.arrow.ArrowImport;
import dev.slotwise.internal.plan.Arguments;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.jspecify.annotations.Nullable;

/** A program's Arrow batch, as the engine's batches of some columns' types. */
final class ArrowRows {
  private static final long BATCH_BYTES = 1 << 20;

  private final VectorSchemaRoot root;
  private final ArrowImport source;

  /** How each column is computed from the Arrow batch's. */
  private final List<Expr> conversions = new ArrayList<>();

  ArrowRows(VectorSchemaRoot root, @Nullable DictionaryProvider dictionaries, List<Field> columns) {
    this.root = root;
    this.source = new ArrowImport(root.getSchema(), dictionaries);
    List<Field> given = source.columns();
    if (given.size() != columns.size()) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "The Arrow data has the columns %s, where %s are needed"
              .formatted(names(given), names(columns)));
    }
    boolean byName = Set.copyOf(names(given)).equals(Set.copyOf(names(columns)));
    for (Field column : columns) {
      int position =
          byName
              ? names(given).indexOf(column.name().toLowerCase(Locale.ROOT))
              : conversions.size();
      conversions.add(conversion(new Expr.Column(position, given.get(position).type()), column));
    }
  }

  /** Takes all memory from the environment's account. */
  void forEachBatch(Environment environment, Consumer<Batch> action) {
    int rows = root.getRowCount();
    long bytes = root.getFieldVectors().stream().mapToLong(FieldVector::getBufferSize).sum();
    int step = (int) Math.max(1, Math.min(Batch.CAPACITY, BATCH_BYTES * rows / (bytes + 1)));
    try (ArrowImport.Reader reader = source.newReader(environment.account());
        Projector projector = new Projector(conversions, environment)) {
      for (int from = 0; from < rows; from += Math.min(step, rows - from)) {
        int count = Math.min(step, rows - from);
        Vector[] vectors = new Vector[conversions.size()];
        for (int i = 0; i < vectors.length; i++) {
          vectors[i] = reader.read(i, root.getVector(i), from, count);
        }
        action.accept(projector.project(new Batch(vectors, count)));
        reader.reset();
      }
    }
  }

  private Expr conversion(Expr.Column given, Field column) {
    Expr conversion = Arguments.storing(given, column.type());
    if (conversion != null) {
      return conversion;
    }
    if (root.getVector(given.index()).getNullCount() >= root.getRowCount()) {
      return new Expr.Literal(null, column.type());
    }
    throw new QueryException(
        SqlState.TYPE_MISMATCH,
        "Column %s is %s, and cannot take the Arrow data's %s"
            .formatted(column.name(), column.type(), given.type()));
  }

  private static List<String> names(List<Field> fields) {
    return fields.stream().map(field -> field.name().toLowerCase(Locale.ROOT)).toList();
  }
}
