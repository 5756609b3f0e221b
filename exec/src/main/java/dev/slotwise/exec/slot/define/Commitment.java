package dev.slotwise.exec.slot.define;

import dev.slotwise.exec.type.Kind;
import java.util.List;
import java.util.Map;

/** Slots that an edition has. Those that no baseline covers are idle slots of its reservations. */
public record Commitment(String name, int slotCount, Edition edition) implements Resource {
  @Override
  public Kind kind() {
    return Kind.CAPACITY;
  }

  @Override
  public List<Map.Entry<String, Object>> options() {
    return List.of(Map.entry("slot_count", slotCount), Map.entry("edition", edition));
  }
}
