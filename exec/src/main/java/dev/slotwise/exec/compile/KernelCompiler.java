package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.function.FunctionContext;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Int128;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.commons.compiler.util.reflect.ByteArrayClassLoader;
import org.codehaus.janino.ClassLoaderIClassLoader;
import org.codehaus.janino.IClassLoader;
import org.codehaus.janino.Parser;
import org.codehaus.janino.Scanner;
import org.codehaus.janino.UnitCompiler;
import org.codehaus.janino.util.ClassFile;

/**
 * Compiles kernels with Janino, for one thread at a time. It keeps what Janino has learnt about the
 * engine's classes, since finding that out takes longer than compiling.
 */
final class KernelCompiler {
  private static final String NAME = "GeneratedLoop";
  private static final ClassLoader ENGINE = Kernel.class.getClassLoader();
  private static final List<Class<?>> IMPORTS =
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
          PreparedArgument.class);

  private final IClassLoader known = new ClassLoaderIClassLoader(ENGINE);

  /** Each kernel has a class loader of its own, so that it can be unloaded alone. */
  Kernel compile(String members) {
    String source = sourceOf(members);
    try {
      List<ClassFile> files = new ArrayList<>();
      Parser parser = new Parser(new Scanner(null, new StringReader(source)));
      new UnitCompiler(parser.parseAbstractCompilationUnit(), known)
          .compileUnit(false, false, false, files);
      Map<String, byte[]> classes = new HashMap<>();
      for (ClassFile file : files) {
        classes.put(file.getThisClassName(), file.toByteArray());
      }
      return new ByteArrayClassLoader(classes, ENGINE)
          .loadClass(NAME)
          .asSubclass(Kernel.class)
          .getConstructor()
          .newInstance();
    } catch (CompileException | IOException | ReflectiveOperationException e) {
      throw new QueryException(
          SqlState.INTERNAL,
          "Internal error: a generated loop did not compile: " + e.getMessage(),
          new IllegalStateException(source, e));
    }
  }

  private static String sourceOf(String members) {
    StringBuilder source = new StringBuilder();
    for (Class<?> imported : IMPORTS) {
      if (members.contains(imported.getSimpleName())) {
        source.append("import ").append(imported.getName()).append(";\n");
      }
    }
    return source
        .append("public final class " + NAME + " implements ")
        .append(Kernel.class.getName())
        .append(" {\n")
        .append(members)
        .append("}\n")
        .toString();
  }
}
