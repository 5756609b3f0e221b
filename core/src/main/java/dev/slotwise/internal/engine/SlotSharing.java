package dev.slotwise.internal.engine;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.slot.SlotPool;
import dev.slotwise.exec.slot.define.Assignment;
import dev.slotwise.exec.slot.define.Definitions;
import dev.slotwise.exec.slot.define.Resource;
import dev.slotwise.internal.setting.Definition;
import dev.slotwise.internal.setting.Settings;
import dev.slotwise.internal.storage.DatabaseFolder;
import dev.slotwise.planner.statement.Statement.DefineSlots;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the definitions of capacities, reservations, assignments and warehouses in force, and in
 * the database's folder. A database may be opened with too few slots for them. Those that do not
 * fit are then dormant: they are kept and can be altered or dropped, but have no effect until they
 * fit.
 */
final class SlotSharing {
  private static final Logger LOG = LoggerFactory.getLogger("dev.slotwise.Slotwise");

  private final SlotPool slots;
  private final @Nullable DatabaseFolder folder;
  private volatile List<Resource> dormant;

  SlotSharing(SlotPool slots, @Nullable DatabaseFolder folder, Settings settings) {
    this.slots = slots;
    this.folder = folder;
    this.dormant = folder == null ? List.of() : folder.resources();
    apply(settings);
    for (Resource resource : dormant) {
      LOG.warn(whyDormant(resource));
    }
  }

  synchronized void apply(Settings settings) {
    List<Resource> left = new ArrayList<>(dormant);
    Definitions next =
        slots
            .definitions()
            .withSettings(
                settings.get(Definition.AUTOSCALE_STEP),
                settings.get(Definition.RESERVATION_BASED_FAIRNESS));
    install(wake(next, left), left);
  }

  synchronized void define(DefineSlots statement) {
    Definitions next = slots.definitions();
    List<Resource> left = new ArrayList<>(dormant);
    Resource asleep = findDormant(statement.kind(), statement.name());
    if (asleep == null) {
      next = changed(next, statement);
    } else {
      Resource after = changed(all(), statement).find(asleep.kind(), asleep.name());
      if (after == null || statement.verb() != DefineSlots.Verb.CREATE) {
        left.remove(asleep);
        next = after == null ? next : with(next, after);
      }
    }
    next = wake(next, left);
    if (folder != null) {
      folder.keep(Stream.concat(next.resources().stream(), left.stream()).toList());
    }
    install(next, left);
  }

  private void install(Definitions next, List<Resource> left) {
    slots.define(old -> next);
    dormant = List.copyOf(left);
  }

  private static Definitions changed(Definitions old, DefineSlots statement) {
    Resource.Kind kind = statement.kind();
    String name = statement.name();
    boolean creates = statement.verb() == DefineSlots.Verb.CREATE;
    if (statement.lenient() && creates == (old.find(kind, name) != null)) {
      return old;
    }
    return switch (statement.verb()) {
      case CREATE -> old.create(kind, name, statement.options());
      case REPLACE -> old.replace(kind, name, statement.options());
      case ALTER -> old.alter(kind, name, statement.options());
      case DROP -> old.drop(kind, name);
    };
  }

  /** Moves what fits from a list into the definitions: the older first, and assignments last. */
  private static Definitions wake(Definitions active, List<Resource> sleeping) {
    Definitions result = active;
    Comparator<Resource> order = Comparator.comparing(each -> each instanceof Assignment);
    for (Resource resource : sleeping.stream().sorted(order).toList()) {
      try {
        result = with(result, resource);
        sleeping.remove(resource);
      } catch (QueryException doesNotFit) {
        // It stays dormant.
      }
    }
    return result;
  }

  private static Definitions with(Definitions definitions, Resource resource) {
    return definitions.replace(resource.kind(), resource.name(), resource.optionTexts());
  }

  /** All that is defined, the dormant included. */
  synchronized List<Resource> resources() {
    return Stream.concat(slots.definitions().resources().stream(), dormant.stream()).toList();
  }

  /** All that is defined, for an engine with any number of slots. */
  private Definitions all() {
    return new Definitions(Integer.MAX_VALUE, 1, false, resources());
  }

  private @Nullable Resource findDormant(Resource.Kind kind, String name) {
    return new Definitions(0, 1, false, dormant).find(kind, name);
  }

  /** Refuses a warehouse that is dormant, with the reason. */
  void checkNotDormant(String warehouse) {
    Resource asleep = dormant.isEmpty() ? null : findDormant(Resource.Kind.WAREHOUSE, warehouse);
    if (asleep != null) {
      throw new QueryException(SqlState.TOO_FEW_SLOTS, whyDormant(asleep));
    }
  }

  /** Says why definitions are dormant: {@code all} of them, or only a project's assignment. */
  List<String> warnings(String project, boolean all) {
    return dormant.stream()
        .filter(each -> all || (each instanceof Assignment own && own.project().equals(project)))
        .map(this::whyDormant)
        .toList();
  }

  private String whyDormant(Resource resource) {
    Resource cause = resource;
    if (resource instanceof Assignment assignment) {
      Resource reservation = findDormant(Resource.Kind.RESERVATION, assignment.reservation());
      cause = reservation == null ? resource : reservation;
    }
    String reason = "";
    try {
      with(slots.definitions(), cause);
    } catch (QueryException e) {
      reason = " " + e.getMessage();
    }
    return "The %s %s is defined in the database but not in effect.%s"
        .formatted(resource.kind().noun(), resource.name(), reason);
  }
}
