package dev.slotwise.exec.slot.define;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that is defined about an engine's slots. A value of this type can be honoured: a change that
 * could not be is refused with the numbers.
 *
 * @param slots all that the engine has
 * @param resources in the order of their creation
 */
public record Definitions(
    int slots, int autoscaleStep, boolean reservationBasedFairness, List<Resource> resources) {
  public Definitions {
    resources = List.copyOf(resources);
  }

  /** Nothing defined, so that all projects share all slots. */
  public static Definitions none(int slots) {
    return new Definitions(slots, 1, false, List.of());
  }

  public List<Commitment> commitments() {
    return all(Commitment.class).toList();
  }

  public List<Reservation> reservations() {
    return all(Reservation.class).toList();
  }

  public List<Assignment> assignments() {
    return all(Assignment.class).toList();
  }

  public List<Warehouse> warehouses() {
    return all(Warehouse.class).toList();
  }

  /** The slots that an edition's reservations have between them before any autoscales. */
  public int slotsOf(Edition edition) {
    return Math.max(
        all(Commitment.class)
            .filter(each -> each.edition() == edition)
            .mapToInt(Commitment::slotCount)
            .sum(),
        all(Reservation.class)
            .filter(each -> each.edition() == edition)
            .mapToInt(Reservation::slotCapacity)
            .sum());
  }

  public @Nullable Resource find(Resource.Kind kind, String path) {
    String name = Options.localName(kind, path);
    return resources.stream()
        .filter(each -> each.kind() == kind && each.name().equals(name))
        .findFirst()
        .orElse(null);
  }

  /** As {@link #find}, but refuses a name that is not defined. */
  public Resource get(Resource.Kind kind, String path) {
    Resource found = find(kind, path);
    if (found != null) {
      return found;
    }
    List<String> names =
        resources.stream().filter(each -> each.kind() == kind).map(Resource::name).toList();
    throw new QueryException(
        SqlState.UNKNOWN_OBJECT,
        "There is no %s %s. %s"
            .formatted(
                kind.noun(),
                path,
                names.isEmpty()
                    ? "CREATE " + kind + " makes one."
                    : "Those defined are: " + String.join(", ", names) + "."));
  }

  public Definitions withSettings(int step, boolean fairness) {
    return new Definitions(slots, step, fairness, resources).checked();
  }

  public Definitions create(
      Resource.Kind kind, String path, Map<String, @Nullable String> options) {
    Resource existing = find(kind, path);
    if (existing != null) {
      throw new QueryException(
          SqlState.ALREADY_EXISTS,
          "The %s %s exists already".formatted(kind.noun(), existing.name()));
    }
    return replace(kind, path, options);
  }

  /**
   * Creates a resource, or gives the one of that name these options and the defaults of the rest.
   */
  public Definitions replace(
      Resource.Kind kind, String path, Map<String, @Nullable String> options) {
    Resource resource = Options.read(kind, Options.localName(kind, path), options);
    Resource existing = find(kind, path);
    List<Resource> changed = new ArrayList<>(resources);
    if (existing == null) {
      changed.add(resource);
    } else {
      changed.set(changed.indexOf(existing), resource);
    }
    return with(changed);
  }

  /** Changes some options; a null one goes back to its default. */
  public Definitions alter(Resource.Kind kind, String path, Map<String, @Nullable String> options) {
    Map<String, @Nullable String> merged = get(kind, path).optionTexts();
    merged.putAll(options);
    return replace(kind, path, merged);
  }

  public Definitions drop(Resource.Kind kind, String path) {
    Resource dropped = get(kind, path);
    for (Assignment assignment : assignments()) {
      if (kind == Resource.Kind.RESERVATION && assignment.reservation().equals(dropped.name())) {
        throw new QueryException(
            SqlState.INVALID_STATEMENT,
            "The reservation %s still has the assignment %s. Drop that first."
                .formatted(dropped.name(), assignment.name()));
      }
    }
    return with(resources.stream().filter(each -> !each.equals(dropped)).toList());
  }

  private Definitions with(List<Resource> changed) {
    return new Definitions(slots, autoscaleStep, reservationBasedFairness, changed).checked();
  }

  private Definitions checked() {
    checkAssignments();
    reservations().forEach(this::checkMaximum);
    warehouses().forEach(this::checkMaximum);
    int baselines = all(Reservation.class).mapToInt(Reservation::slotCapacity).sum();
    int clusters =
        all(Warehouse.class).mapToInt(each -> each.minClusters() * each.size().slots()).sum();
    checkFits(
        baselines + clusters,
        "The reservations' baselines (%d) and the warehouses' min_clusters (%d)"
            .formatted(baselines, clusters));
    checkFits(
        Stream.of(Edition.values()).mapToInt(this::slotsOf).sum(),
        "The capacity commitments, with the baselines that they do not cover,");
    return this;
  }

  private void checkAssignments() {
    Map<String, Assignment> byProject = new HashMap<>();
    Set<String> reservations = new HashSet<>();
    reservations().forEach(each -> reservations.add(each.name()));
    for (Assignment assignment : assignments()) {
      if (!reservations.contains(assignment.reservation())) {
        get(Resource.Kind.RESERVATION, assignment.reservation());
      }
      Assignment earlier = byProject.put(assignment.project(), assignment);
      if (earlier != null) {
        throw new QueryException(
            SqlState.ALREADY_EXISTS,
            "The project %s cannot have both the assignments %s and %s"
                .formatted(assignment.project(), earlier.name(), assignment.name()));
      }
    }
  }

  private void checkMaximum(Reservation reservation) {
    checkFits(
        reservation.slotCapacity() + reservation.autoscaleMaxSlots(),
        "slot_capacity=%d and autoscale_max_slots=%d of the reservation %s"
            .formatted(
                reservation.slotCapacity(), reservation.autoscaleMaxSlots(), reservation.name()));
    if (reservation.autoscaleMaxSlots() % autoscaleStep != 0) {
      throw new QueryException(
          SqlState.BAD_ARGUMENT,
          "autoscale_max_slots=%d of the reservation %s must be a multiple of autoscale_step=%d"
              .formatted(reservation.autoscaleMaxSlots(), reservation.name(), autoscaleStep));
    }
  }

  private void checkMaximum(Warehouse warehouse) {
    checkFits(
        warehouse.maxClusters() * warehouse.size().slots(),
        "max_clusters=%d and size=%s (%d a cluster) of the warehouse %s"
            .formatted(
                warehouse.maxClusters(),
                warehouse.size(),
                warehouse.size().slots(),
                warehouse.name()));
  }

  private void checkFits(int wanted, String what) {
    if (wanted > slots) {
      throw new QueryException(
          SqlState.TOO_FEW_SLOTS,
          "%s come to %d slots, and the engine has slots=%d. Ask for fewer, or open the engine with more."
              .formatted(what, wanted, slots));
    }
  }

  private <T extends Resource> Stream<T> all(Class<T> type) {
    return resources.stream().filter(type::isInstance).map(type::cast);
  }
}
