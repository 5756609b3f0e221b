package dev.slotwise.exec.slot.policy;

import dev.slotwise.exec.slot.define.Warehouse;
import dev.slotwise.exec.slot.usage.WarehouseUsage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A warehouse's queue and clusters: admission by cost, routing, and scaling up and down. */
final class WarehousePool<T> extends Pool<T> {
  private static final long MINUTE = 60 * Scheduler.SECOND;
  private static final long HORIZON = 2 * MINUTE;
  private static final long LONGEST_WAIT = 5 * MINUTE;
  private static final long LOW_PERIOD = 15 * MINUTE;

  /** A cluster's room. A query takes one place for each minute that it would keep it busy. */
  private static final int PLACES = 10;

  /** So that one costly query leaves room for cheap ones. */
  private static final int MOST_PLACES_A_QUERY = 5;

  private final JobQueue<T> queue = new JobQueue<>();
  private final Forecast forecast = new Forecast();
  private final Contest contest = new Contest();

  /** Those that take queries, and those that were retired and still finish theirs. */
  private final List<Cluster<T>> clusters = new ArrayList<>();

  /** For each count of open clusters, less one, when that many were last needed. */
  private final List<Long> neededAt = new ArrayList<>();

  private final long created;
  private Warehouse definition;
  private long nextUpscale;
  private boolean metadataQueued;

  private static final class Cluster<T> {
    final Lane<T> lane;
    final Contest.Entry time;
    boolean open = true;

    Cluster(int number, Contest.Entry time) {
      this.lane = new Lane<>(number);
      this.time = time;
    }
  }

  WarehousePool(Warehouse definition, long now) {
    this.definition = definition;
    this.created = now;
  }

  /** The clusters to add when the present ones would take this long. */
  static int clustersToAdd(double minutes) {
    if (minutes < 12) {
      return minutes < 2 ? 0 : minutes < 6 ? 1 : 2;
    }
    return (int) (3 + Math.max(0, Math.floor((minutes - 22) / 15)));
  }

  String name() {
    return definition.name();
  }

  void redefine(Warehouse changed, long now) {
    definition = changed;
    resize(openClusters(), now);
  }

  boolean isStarting(long now) {
    return now - created < definition.startSeconds() * Scheduler.SECOND;
  }

  private int size() {
    return definition.size().slots();
  }

  private int openClusters() {
    return neededAt.size();
  }

  @Override
  int baseline() {
    return definition.minClusters() * size();
  }

  @Override
  int headroom() {
    return openClusters() * size() - baseline();
  }

  @Override
  int demand() {
    int demand = 0;
    for (Cluster<T> cluster : clusters) {
      demand += Math.min(size(), cluster.lane.ready + cluster.lane.running);
    }
    return demand;
  }

  @Override
  @Nullable Lane<T> readyLane() {
    Cluster<T> best = null;
    for (Cluster<T> cluster : clusters) {
      if (cluster.lane.ready > 0
          && cluster.lane.running < size()
          && (best == null || cluster.time.position() < best.time.position())) {
        best = cluster;
      }
    }
    return best == null ? null : best.lane;
  }

  @Override
  Contest.Charge serve(Lane<T> lane) {
    return clusters.get(lane.number - 1).time.win(1);
  }

  @Override
  void offer(Ticket<T> ticket, long now) {
    boolean mayPass = ticket.demand.metadata() || queue.oldest() == null;
    if (isStarting(now) || !mayPass || !route(ticket)) {
      queue.add(ticket);
      metadataQueued |= ticket.demand.metadata();
    }
    forecast.arrived(ticket.demand.estimatedRows());
    noteLoad(now);
  }

  @Override
  void adopt(Ticket<T> ticket, long now) {
    seat(ticket, leastLoaded().lane, placesOf(ticket));
  }

  @Override
  @Nullable Ticket<T> admitNext(long now) {
    Ticket<T> next = isStarting(now) ? null : queue.oldest();
    if (next != null && !route(next)) {
      // Metadata statements that came while it was STARTING need no room.
      next = metadataQueued ? firstQueuedMetadata() : null;
      if (next != null) {
        route(next);
      }
    }
    if (next != null) {
      queue.remove(next);
    }
    return next;
  }

  private @Nullable Ticket<T> firstQueuedMetadata() {
    for (Ticket<T> ticket : tickets) {
      if (ticket.seat == null && ticket.demand.metadata()) {
        return ticket;
      }
    }
    metadataQueued = false;
    return null;
  }

  /** Seats a job on its session's last cluster, or else the least loaded, if that has room. */
  private boolean route(Ticket<T> ticket) {
    int places = placesOf(ticket);
    Affinity affinity = ticket.demand.affinity();
    Lane<T> lane = leastLoaded().lane;
    for (Cluster<T> cluster : clusters) {
      if (cluster.open
          && cluster.lane == affinity.cluster
          && cluster.lane.places + places <= PLACES) {
        lane = cluster.lane;
      }
    }
    if (lane.places + places > PLACES) {
      return false;
    }
    affinity.cluster = lane;
    seat(ticket, lane, places);
    return true;
  }

  private Cluster<T> leastLoaded() {
    return clusters.stream()
        .filter(cluster -> cluster.open)
        .min(Comparator.comparingInt(cluster -> cluster.lane.places))
        .orElseThrow();
  }

  private int placesOf(Ticket<T> ticket) {
    if (ticket.demand.metadata()) {
      return 0;
    }
    double minutes = forecast.slotNanos(ticket.demand.estimatedRows()) / size() / MINUTE;
    return (int) Math.max(1, Math.min(MOST_PLACES_A_QUERY, Math.ceil(minutes)));
  }

  @Override
  void checkQueue(String project) {
    checkQueue(queue.size(project), definition.maxQueuedJobs(), project, definition);
  }

  @Override
  void remove(Ticket<T> ticket) {
    queue.remove(ticket);
    super.remove(ticket);
  }

  void completed(Ticket<T> ticket, long now) {
    if (!ticket.demand.metadata()) {
      forecast.completed(ticket.demand.estimatedRows(), ticket.slotNanos(now));
    }
  }

  void endSecond(long now) {
    int wanted = isStarting(now) ? 0 : clustersToAdd(expectedNanos(now) / MINUTE);
    forecast.endSecond();
    noteLoad(now);
    if (wanted > 0) {
      neededAt.replaceAll(unused -> now);
    }
    // What was added for the next two minutes gets that long to show its effect.
    int added = now >= nextUpscale ? wanted : 0;
    Ticket<T> oldest = queue.oldest();
    if (oldest != null && !isStarting(now) && now - oldest.submitted >= LONGEST_WAIT) {
      added = Math.max(added, 1);
    }
    if (added > 0 && openClusters() < definition.maxClusters()) {
      resize(openClusters() + Math.min(added, definition.maxClusters()), now);
      neededAt.replaceAll(unused -> now);
      nextUpscale = now + HORIZON;
    } else {
      resize((int) neededAt.stream().filter(time -> now - time < LOW_PERIOD).count(), now);
    }
  }

  /** Marks as needed now the clusters that the running and queued queries would fill. */
  private void noteLoad(long now) {
    int places = 0;
    for (Ticket<T> ticket : tickets) {
      places += ticket.seat == null ? placesOf(ticket) : ticket.seat.places();
      if (places >= openClusters() * PLACES) {
        break;
      }
    }
    for (int i = 0; i < openClusters() && i * PLACES < places; i++) {
      neededAt.set(i, now);
    }
  }

  private double expectedNanos(long now) {
    double nanos = forecast.comingNanos();
    for (Ticket<T> ticket : tickets) {
      nanos += forecast.remainingNanos(ticket.demand.estimatedRows(), ticket.slotNanos(now));
    }
    return nanos / (openClusters() * size());
  }

  private void resize(int wanted, long now) {
    int count = Math.max(definition.minClusters(), Math.min(definition.maxClusters(), wanted));
    while (openClusters() < count) {
      neededAt.add(now);
      Cluster<T> retired = clusters.stream().filter(each -> !each.open).findFirst().orElse(null);
      if (retired == null) {
        clusters.add(new Cluster<>(clusters.size() + 1, contest.enter()));
      } else {
        retired.open = true;
      }
    }
    while (openClusters() > count) {
      neededAt.remove(openClusters() - 1);
      leastLoaded().open = false;
    }
  }

  WarehouseUsage usage(long now) {
    return new WarehouseUsage(
        definition,
        isStarting(now) ? WarehouseUsage.State.STARTING : WarehouseUsage.State.RUNNING,
        openClusters(),
        Ticket.count(tickets),
        expectedNanos(now) / Scheduler.SECOND);
  }
}
