package dev.slotwise.exec.run;

import dev.slotwise.exec.compile.KernelCache;
import dev.slotwise.exec.memory.Admission;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.slot.SlotPool;
import dev.slotwise.exec.spill.SpillSpace;

/** What all of an engine's jobs share. */
record Facilities(
    SlotPool slots,
    MemoryArbiter memory,
    Admission admission,
    SpillSpace disk,
    KernelCache kernels,
    Budgets budgets,
    EngineMeter meter) {}
