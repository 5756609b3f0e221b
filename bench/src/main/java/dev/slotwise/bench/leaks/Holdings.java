package dev.slotwise.bench.leaks;

import com.sun.management.UnixOperatingSystemMXBean;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * What the process holds after a garbage collection. It needs {@link #JVM_OPTION}.
 *
 * @param offHeapBytes all that Unsafe and direct buffers have allocated, as the JVM tracks it
 */
record Holdings(int threads, long files, long offHeapBytes, int classes, long heapBytes)
    implements Serializable {
  static final String JVM_OPTION = "-XX:NativeMemoryTracking=summary";

  private static final Pattern OTHER =
      Pattern.compile("Other \\(reserved=\\d+KB, committed=(\\d+)KB");

  static Holdings now() throws JMException {
    System.gc();
    String summary =
        (String)
            ManagementFactory.getPlatformMBeanServer()
                .invoke(
                    new ObjectName("com.sun.management:type=DiagnosticCommand"),
                    "vmNativeMemory",
                    new Object[] {new String[] {"summary"}},
                    new String[] {String[].class.getName()});
    if (!summary.contains("Total: reserved")) {
      throw new IllegalStateException(summary);
    }
    Matcher other = OTHER.matcher(summary);
    return new Holdings(
        ManagementFactory.getThreadMXBean().getThreadCount(),
        ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
            ? unix.getOpenFileDescriptorCount()
            : 0,
        other.find() ? Long.parseLong(other.group(1)) << 10 : 0,
        ManagementFactory.getClassLoadingMXBean().getLoadedClassCount(),
        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
  }

  /** What has grown by more than a JVM's own comings and goings. The heap holds bounded caches. */
  List<String> grownSince(Holdings before) {
    List<String> grown = new ArrayList<>();
    if (threads > before.threads) {
      grown.add("threads");
    }
    if (files > before.files + 3) {
      grown.add("files");
    }
    if (offHeapBytes > before.offHeapBytes + (1 << 20)) {
      grown.add("off-heap memory");
    }
    if (classes > before.classes + 200) {
      grown.add("classes");
    }
    return grown;
  }

  @Override
  public String toString() {
    return "%8d %6d %12d %8d %8d"
        .formatted(threads, files, offHeapBytes >> 10, classes, heapBytes >> 20);
  }
}
