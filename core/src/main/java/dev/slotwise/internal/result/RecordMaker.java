package dev.slotwise.internal.result;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Field;
import java.lang.reflect.Constructor;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes records from a row's columns or a STRUCT's fields, matched to components by name. */
final class RecordMaker {
  private final Constructor<?> constructor;
  private final int[] sources;
  private final JavaValues.Conversion[] conversions;

  /** Errors put {@code prefix} before a field's name. */
  RecordMaker(List<Field> fields, Class<?> record, String prefix) {
    RecordComponent[] components = record.getRecordComponents();
    sources = new int[components.length];
    conversions = new JavaValues.Conversion[components.length];
    for (int i = 0; i < components.length; i++) {
      sources[i] = sourceOf(components[i], fields);
      Field field = fields.get(sources[i]);
      conversions[i] =
          JavaValues.of(field.type(), components[i].getGenericType(), prefix + field.name());
    }
    try {
      constructor =
          record.getDeclaredConstructor(
              Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
      constructor.setAccessible(true);
    } catch (NoSuchMethodException | InaccessibleObjectException e) {
      throw new QueryException(
          SqlState.NOT_PERMITTED,
          "Slotwise cannot make a %s. Make it public, or open its package."
              .formatted(record.getName()),
          e);
    }
  }

  /** From a STRUCT, which is a list of its fields' values. */
  Object make(Object struct) {
    return from(((List<?>) struct)::get);
  }

  Object from(IntFunction<? extends @Nullable Object> values) {
    @Nullable Object[] arguments = new Object[sources.length];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = conversions[i].apply(values.apply(sources[i]));
    }
    try {
      return constructor.newInstance(arguments);
    } catch (InvocationTargetException e) {
      throw new QueryException(
          SqlState.FUNCTION_FAILED,
          "The constructor of %s threw %s".formatted(constructor.getName(), e.getCause()),
          e.getCause());
    } catch (ReflectiveOperationException e) {
      throw QueryException.of(e);
    }
  }

  /** The same name wins over one that differs in its underscores. */
  private static int sourceOf(RecordComponent component, List<Field> fields) {
    String wanted = component.getName();
    for (UnaryOperator<String> spelling :
        List.<UnaryOperator<String>>of(name -> name, name -> name.replace("_", ""))) {
      for (int i = 0; i < fields.size(); i++) {
        if (spelling.apply(fields.get(i).name()).equalsIgnoreCase(spelling.apply(wanted))) {
          return i;
        }
      }
    }
    throw new QueryException(
        SqlState.UNKNOWN_COLUMN,
        "There is no value for %s of the record %s among %s"
            .formatted(
                wanted,
                component.getDeclaringRecord().getSimpleName(),
                fields.stream().map(Field::name).collect(Collectors.joining(", "))));
  }
}
