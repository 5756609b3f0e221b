package dev.slotwise.exec.compile;

import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;

/** An engine's compiled loops, by source text. The least recently used are dropped and unloaded. */
public final class KernelCache {
  private static final int CAPACITY = 2048;
  private static final int PRIMING_CALLS = 512;

  private final Map<String, Entry> entries = new LinkedHashMap<>(64, 0.75f, true);
  private final Deque<KernelCompiler> compilers = new ConcurrentLinkedDeque<>();

  /** Lets one worker compile a source while others that need the same one wait for it. */
  private final class Entry {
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

  private Kernel compile(String members) {
    KernelCompiler idle = compilers.poll();
    KernelCompiler compiler = idle == null ? new KernelCompiler() : idle;
    Kernel kernel = compiler.compile(members);
    compilers.push(compiler);
    prime(kernel);
    return kernel;
  }

  /**
   * The JVM compiles a method after 200 calls or 60,000 turns of its loop. Calls that return at
   * once take microseconds, and spare the first fifteen batches the interpreter.
   */
  @SuppressWarnings("NullAway") // Such a call reads no other argument.
  private static void prime(Kernel kernel) {
    for (int i = 0; i < PRIMING_CALLS; i++) {
      kernel.run(null, null, null, null, Kernel.PRIMING, null, null);
    }
  }
}
