package dev.slotwise.exec.compile;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Remembers what a function's argument, such as a pattern, was last prepared into. */
public final class PreparedArgument {
  private final Method prepare;
  private byte[] text = new byte[0];
  private @Nullable Object prepared;

  PreparedArgument(Class<?> type) {
    try {
      prepare = type.getMethod("prepare", long.class);
    } catch (NoSuchMethodException e) {
      throw new LinkageError(type + " has no prepare(long)", e);
    }
  }

  public Object get(long view) {
    byte[] current = Views.toBytes(view);
    if (prepared == null || !Arrays.equals(current, text)) {
      try {
        prepared = requireNonNull(prepare.invoke(null, view));
      } catch (InvocationTargetException e) {
        throw QueryException.of(requireNonNull(e.getCause()));
      } catch (IllegalAccessException e) {
        throw new LinkageError(prepare + " is not public", e);
      }
      text = current;
    }
    return prepared;
  }
}
