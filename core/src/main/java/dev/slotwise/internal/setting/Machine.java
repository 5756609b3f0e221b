package dev.slotwise.internal.setting;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;

/** The defaults that follow from the machine, as the text of a size. */
final class Machine {
  /** With the quarter that the JVM gives its heap by default, this leaves some for the system. */
  static final int MEMORY_PERCENT = 60;

  static final int DISK_PERCENT = 90;

  private Machine() {}

  static String memoryShare() {
    return megabytes(Math.max(totalMemory() / 100 * MEMORY_PERCENT, SettingValues.LEAST_MEMORY));
  }

  static String diskShare(Path directory) {
    Path existing = directory;
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    return megabytes(existing.toFile().getUsableSpace() / 100 * DISK_PERCENT);
  }

  private static long totalMemory() {
    // A runtime that was trimmed with jlink may lack the module. The bean heeds a container's
    // limit.
    if (ModuleLayer.boot().findModule("jdk.management").isPresent()
        && ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system) {
      return system.getTotalMemorySize();
    }
    return Runtime.getRuntime().maxMemory();
  }

  private static String megabytes(long bytes) {
    return (bytes >> 20) + "MB";
  }
}
