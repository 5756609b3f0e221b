package dev.slotwise.internal.engine;

import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.slot.SlotPool;
import dev.slotwise.exec.spill.SpillSpace;
import java.lang.management.ManagementFactory;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Shows an engine in the platform's MBean server. It measures nothing until it is asked. */
final class EngineBean implements EngineMXBean {
  private static final Logger LOG = LoggerFactory.getLogger("dev.slotwise.Slotwise");

  private final SlotPool slots;
  private final MemoryArbiter memory;
  private final SpillSpace spill;

  private EngineBean(SlotPool slots, MemoryArbiter memory, SpillSpace spill) {
    this.slots = slots;
    this.memory = memory;
    this.spill = spill;
  }

  /** Takes the lowest number that no open engine has, and returns what gives it up. */
  static Runnable register(SlotPool slots, MemoryArbiter memory, SpillSpace spill) {
    EngineBean bean = new EngineBean(slots, memory, spill);
    for (int number = 1; ; number++) {
      try {
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        ObjectName name = new ObjectName("dev.slotwise:type=Engine,name=" + number);
        if (!server.isRegistered(name)) {
          server.registerMBean(bean, name);
          return () -> unregister(server, name);
        }
      } catch (InstanceAlreadyExistsException e) {
        // Another engine opened at the same moment.
      } catch (JMException | SecurityException e) {
        LOG.warn("The engine is not visible through JMX", e);
        return () -> {};
      }
    }
  }

  private static void unregister(MBeanServer server, ObjectName name) {
    try {
      server.unregisterMBean(name);
    } catch (JMException e) {
      LOG.debug("{} had been unregistered", name, e);
    }
  }

  @Override
  public int getSlots() {
    return slots.slots();
  }

  @Override
  public int getBusySlots() {
    return slots.busySlots();
  }

  @Override
  public int getRunningJobs() {
    return slots.jobs().running();
  }

  @Override
  public int getQueuedJobs() {
    return slots.jobs().queued();
  }

  @Override
  public int getSuspendedJobs() {
    return slots.jobs().suspended();
  }

  @Override
  public long getMemoryLimitBytes() {
    return memory.limit();
  }

  @Override
  public long getMemoryUsedBytes() {
    return memory.usedBytes();
  }

  @Override
  public long getMemoryPeakBytes() {
    return memory.peakBytes();
  }

  @Override
  public long getSpillLimitBytes() {
    return spill.limit();
  }

  @Override
  public long getSpillUsedBytes() {
    return spill.bytesOnDisk();
  }
}
