package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.function.FunctionContext;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Int128;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.SimpleCompiler;
import org.jspecify.annotations.Nullable;

/** An engine's compiled loops, by source text. The least recently used are dropped and unloaded. */
public final class KernelCache {
  private static final int CAPACITY = 2048;

  private final Map<String, Entry> entries = new LinkedHashMap<>(64, 0.75f, true);

  /** Lets one worker compile a source while others that need the same one wait for it. */
  private static final class Entry {
    private @Nullable Kernel kernel;

    synchronized Kernel get(String members) {
      if (kernel == null) {
        kernel = compile(members);
      }
      return kernel;
    }
  }

  Kernel get(String members) {
    Entry entry;
    synchronized (this) {
      entry = entries.computeIfAbsent(members, unused -> new Entry());
      if (entries.size() > CAPACITY) {
        entries.remove(entries.keySet().iterator().next());
      }
    }
    return entry.get(members);
  }

  public synchronized int size() {
    return entries.size();
  }

  private static Kernel compile(String members) {
    StringBuilder source = new StringBuilder();
    for (Class<?> imported :
        List.of(
            OffHeap.class,
            Validity.class,
            Views.class,
            Hashing.class,
            Int128.class,
            FunctionContext.class,
            QueryException.class,
            Intrinsics.class,
            ValueSet.class,
            PreparedArgument.class)) {
      source.append("import ").append(imported.getName()).append(";\n");
    }
    source
        .append("public final class GeneratedLoop implements ")
        .append(Kernel.class.getName())
        .append(" {\n")
        .append(members)
        .append("}\n");
    try {
      SimpleCompiler compiler = new SimpleCompiler();
      compiler.setParentClassLoader(Kernel.class.getClassLoader());
      compiler.cook(source.toString());
      return compiler
          .getClassLoader()
          .loadClass("GeneratedLoop")
          .asSubclass(Kernel.class)
          .getConstructor()
          .newInstance();
    } catch (CompileException | ReflectiveOperationException e) {
      throw new QueryException(
          SqlState.INTERNAL,
          "Internal error: a generated loop did not compile: " + e.getMessage(),
          new IllegalStateException(source.toString(), e));
    }
  }
}
