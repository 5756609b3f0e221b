package dev.slotwise.exec.memory;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.nio.Buffer;
import org.jspecify.annotations.Nullable;

/** Opens {@code java.nio} to Arrow on a JVM that was started without the flag for it. */
final class ArrowAccess {
  private static final String PROPERTY = "slotwise.openJavaNio";

  private ArrowAccess() {}

  static void ensure() {
    Module base = Buffer.class.getModule();
    Module arrow = org.apache.arrow.memory.BufferAllocator.class.getModule();
    if (base.isOpen("java.nio", arrow)) {
      return;
    }
    if ("false".equalsIgnoreCase(System.getProperty(PROPERTY))) {
      throw flagNeeded(arrow, PROPERTY + " is false", null);
    }
    try {
      Field field = MethodHandles.Lookup.class.getDeclaredField("IMPL_LOOKUP");
      MethodHandles.Lookup trusted =
          (MethodHandles.Lookup)
              OffHeap.UNSAFE.getObject(
                  OffHeap.UNSAFE.staticFieldBase(field), OffHeap.UNSAFE.staticFieldOffset(field));
      trusted
          .findVirtual(
              Module.class,
              "implAddOpens",
              MethodType.methodType(void.class, String.class, Module.class))
          .invoke(base, "java.nio", arrow);
    } catch (Throwable e) {
      throw flagNeeded(arrow, "this JVM does not let Slotwise open it", e);
    }
  }

  private static QueryException flagNeeded(Module arrow, String reason, @Nullable Throwable cause) {
    return new QueryException(
        SqlState.UNSUPPORTED,
        "Arrow needs access to java.nio, and %s. Start Java with --add-opens=java.base/java.nio=%s"
            .formatted(reason, arrow.isNamed() ? arrow.getName() : "ALL-UNNAMED"),
        cause);
  }
}
