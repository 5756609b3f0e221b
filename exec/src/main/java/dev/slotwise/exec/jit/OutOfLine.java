package dev.slotwise.exec.jit;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Supplier;

/**
 * A call that the JIT cannot inline, for work that is done once a batch or less and is reached from
 * many places. The optimizing compiler copies whatever has run a hundred times into each caller, so
 * an operator would take it a second to compile, while the loops over rows wait in its queue and
 * run several times slower. The call costs a few nanoseconds.
 */
public final class OutOfLine {
  /** An array's element is not a constant to the JIT, and so it cannot see through the handle. */
  private static final MethodHandle[] GET = {findGet()};

  private OutOfLine() {}

  @SuppressWarnings("unchecked")
  public static <T> T get(Supplier<T> work) {
    try {
      return (T) (Object) GET[0].invokeExact(work);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable undeclared) {
      throw new IllegalStateException(undeclared);
    }
  }

  public static void run(Runnable work) {
    get(
        () -> {
          work.run();
          return work;
        });
  }

  private static MethodHandle findGet() {
    try {
      return MethodHandles.publicLookup()
          .findVirtual(Supplier.class, "get", MethodType.methodType(Object.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Supplier has no method get", e);
    }
  }
}
