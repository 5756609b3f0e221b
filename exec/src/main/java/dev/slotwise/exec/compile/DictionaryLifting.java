package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.function.Overload;
import dev.slotwise.exec.function.Volatility;
import dev.slotwise.exec.jit.OutOfLine;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates the parts of expressions that depend on one dictionary column once per entry rather
 * than once per row. Each such part becomes an extra column with the same codes.
 */
final class DictionaryLifting implements AutoCloseable {
  private static final int NO_COLUMN = -1;
  private static final int NOT_LIFTABLE = -2;

  private final Environment environment;
  private final Map<Expr, Image> images = new LinkedHashMap<>();

  /** An expression's value for each entry of the dictionary that its column last came with. */
  private static final class Image {
    final int column;
    final int position;
    final Projector projector;
    @Nullable Dictionary source;
    @Nullable Dictionary result;

    Image(int column, int position, Projector projector) {
      this.column = column;
      this.position = position;
      this.projector = projector;
    }
  }

  DictionaryLifting(Environment environment) {
    this.environment = environment;
  }

  static boolean suits(Vector vector) {
    return vector.form() == Vector.Form.DICTIONARY && vector.dictionary().size() <= Batch.CAPACITY;
  }

  /** Rewrites an expression to read the columns that {@link #extend} adds to such a batch. */
  Expr rewrite(Expr expr, Batch sample) {
    if (Exprs.arguments(expr).isEmpty()) {
      return expr;
    }
    int column = soleColumn(expr, sample);
    if (column < 0) {
      return Exprs.mapArguments(expr, argument -> rewrite(argument, sample));
    }
    Image image =
        images.computeIfAbsent(
            expr,
            unused ->
                new Image(
                    column,
                    sample.columnCount() + images.size(),
                    new Projector(List.of(Exprs.renumber(expr, any -> 0)), environment)));
    return new Expr.Column(image.position, expr.type());
  }

  /**
   * The one dictionary column of an expression that is NULL exactly when that column is, and that
   * may run on entries which no row uses.
   */
  private static int soleColumn(Expr expr, Batch sample) {
    if (expr instanceof Expr.Column column) {
      return suits(sample.column(column.index())) ? column.index() : NOT_LIFTABLE;
    }
    if (expr instanceof Expr.Literal literal) {
      return literal.value() == null ? NOT_LIFTABLE : NO_COLUMN;
    }
    boolean connective = Exprs.is(expr, Expr.Form.AND) || Exprs.is(expr, Expr.Form.OR);
    int sole = NO_COLUMN;
    for (Expr argument : Exprs.arguments(expr)) {
      int column = soleColumn(argument, sample);
      if (column == NOT_LIFTABLE
          || (column == NO_COLUMN ? connective : sole != NO_COLUMN && sole != column)) {
        return NOT_LIFTABLE;
      }
      sole = Math.max(sole, column);
    }
    if (expr instanceof Expr.Call call) {
      Overload overload = Functions.resolve(call);
      return overload.fails() || overload.nullable() || overload.volatility() == Volatility.VOLATILE
          ? NOT_LIFTABLE
          : sole;
    }
    return connective || Exprs.is(expr, Expr.Form.IN) ? sole : NOT_LIFTABLE;
  }

  /**
   * Adds the lifted columns. One whose source has another form now is a stand-in that no loop
   * reads.
   */
  Batch extend(Batch batch) {
    return images.isEmpty() ? batch : OutOfLine.get(() -> withImages(batch));
  }

  private Batch withImages(Batch batch) {
    Vector[] vectors = Arrays.copyOf(batch.columns(), batch.columnCount() + images.size());
    for (Image image : images.values()) {
      Vector coded = batch.column(image.column);
      vectors[image.position] =
          suits(coded)
              ? Vector.coded(
                  imageOf(image, coded.dictionary()),
                  coded.width(),
                  coded.values(),
                  coded.validity())
              : coded;
    }
    return batch.with(vectors);
  }

  private static Dictionary imageOf(Image image, Dictionary source) {
    if (image.result == null || image.source != source) {
      Vector values =
          image
              .projector
              .project(new Batch(new Vector[] {source.entries()}, source.size()))
              .column(0);
      image.result = new Dictionary(values, source.size());
      image.source = source;
    }
    return image.result;
  }

  @Override
  public void close() {
    images.values().forEach(image -> image.projector.close());
  }
}
