package dev.slotwise.exec.memory;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the memory that cannot be spilled. A worker claims its working memory once, before it
 * starts, and waits if there is too little; since it never asks for more, waiting cannot deadlock.
 * A shared join table is claimed without waiting. If that fails, a job with no other table may wait
 * a bounded time for its own project's claims to go, and after that the join is partitioned.
 *
 * <p>Claims are promises rather than allocations. What they leave unused serves shuffles and
 * caches. A worker keeps its claim to its end, so a project whose workers could fill the slots gets
 * more only while that leaves an equal share for one more project to arrive.
 */
public final class Admission {
  private static final double LARGE_CLAIMS = 0.65;

  /** Small claims may go further, so that a short query does not queue behind long ones. */
  private static final double ALL_CLAIMS = 0.78;

  private static final double SMALL_CLAIM = 1.0 / 16;
  private static final double TABLES = 0.45;

  /** How often, for each slot, jobs with tables may pass a claim, so that joins starve nobody. */
  private static final int MOST_PASSES = 8;

  private final long limit;
  private final List<Claim> waiting = new ArrayList<>();
  private final Set<Claim> tables = new HashSet<>();
  private final List<TableWait> tableWaits = new ArrayList<>();
  private volatile boolean anyTableWait;
  private final int slots;

  /** Those with a job that is not paused. */
  private int busyProjects;

  private final Map<String, Project> projects = new HashMap<>();
  private long arrivals;
  private long claimed;
  private long tableBytes;

  /** The granted claims whose workers can make progress, and so will give them back unaided. */
  private int active;

  public Admission(long limit, int slots) {
    this.limit = limit;
    this.slots = slots;
  }

  public synchronized Holder newHolder(String project) {
    return new Holder(projects.computeIfAbsent(project, Project::new));
  }

  private record TableWait(
      Holder holder, long bytes, long deadline, CompletableFuture<@Nullable Void> over) {}

  /** Ends the waits for table room whose time is up. Workers call it, so it needs no timer. */
  public void tick(long now) {
    if (anyTableWait) {
      synchronized (this) {
        endTableWaits(wait -> now - wait.deadline >= 0);
      }
    }
  }

  private void endTableWaits(Predicate<TableWait> due) {
    List<TableWait> ended = tableWaits.stream().filter(due).toList();
    tableWaits.removeAll(ended);
    anyTableWait = !tableWaits.isEmpty();
    ended.forEach(wait -> wait.over.complete(null));
  }

  /** The bytes of a project's tables whose jobs are running, and so will give them back unaided. */
  private long passingTableBytes(Project project) {
    return tables.stream()
        .filter(claim -> claim.holder.project == project && !claim.holder.isStalled())
        .mapToLong(claim -> claim.bytes)
        .sum();
  }

  /** Whether a project has running tables or workers, whose memory it will give back unaided. */
  private boolean willGiveBack(Project project) {
    return project.active > 0 || passingTableBytes(project) > 0;
  }

  /** The sums over one project's holders. */
  private final class Project {
    final String name;
    int holders;
    int busyHolders;
    int active;
    long held;
    long heldBySmall;

    Project(String name) {
      this.name = name;
    }

    void countBusy(int change) {
      busyProjects -= Integer.signum(busyHolders);
      busyHolders += change;
      busyProjects += Integer.signum(busyHolders);
    }

    void countActive(int change) {
      active += change;
      Admission.this.active += change;
    }

    boolean mayTake(long bytes) {
      return active < slots
          || held + bytes <= ceiling(bytes) / (busyProjects + 1)
          || isSmall(heldBySmall + bytes);
    }
  }

  /** One job's claims. */
  public final class Holder implements AutoCloseable {
    private final Project project;
    private final long number = arrivals++;
    private long held;
    private long heldByTables;
    private int activeClaims;
    private int workerClaims;
    private boolean paused;
    private boolean closed;

    private Holder(Project project) {
      this.project = project;
      project.holders++;
      project.countBusy(1);
    }

    /** Whether it has no slots, or all its workers wait for something such as a slow reader. */
    private boolean isStalled() {
      return paused || (workerClaims > 0 && activeClaims == 0);
    }

    /** Asks for a worker's memory. The claim may not be granted yet. */
    public Claim request(long bytes) {
      synchronized (Admission.this) {
        Claim claim = new Claim(this, bytes, false);
        waiting.add(claim);
        grantWhatFits();
        return claim;
      }
    }

    private boolean hasTableRoom(long bytes) {
      // Many jobs want no table, so one may also have half of the room that is left.
      double share =
          Math.max(
              limit * TABLES / Math.max(1, busyProjects * project.busyHolders),
              (limit * TABLES - tableBytes) / 2);
      return heldByTables + bytes <= share && tableBytes + bytes <= limit * TABLES && fits(bytes);
    }

    /** Claims memory for a join table, or returns null if that would pass this job's share. */
    public @Nullable Claim tryTable(long bytes) {
      synchronized (Admission.this) {
        if (!hasTableRoom(bytes)) {
          return null;
        }
        Claim claim = new Claim(this, bytes, true);
        claim.account(bytes);
        claim.granted.complete(null);
        tables.add(claim);
        return claim;
      }
    }

    /**
     * After {@link #tryTable} has failed: completes when it is worth another try, at {@code
     * deadline} at the latest. Null if waiting would not help, or could hold up another job.
     */
    public @Nullable CompletableFuture<?> awaitTableRoom(long bytes, long deadline) {
      synchronized (Admission.this) {
        long stayingTables = tableBytes - passingTableBytes(project);
        if (heldByTables > 0
            || !willGiveBack(project)
            || claimed - project.held + bytes > ceiling(bytes)
            || bytes > (limit * TABLES - stayingTables) / 2) {
          return null;
        }
        TableWait wait = new TableWait(this, bytes, deadline, new CompletableFuture<>());
        tableWaits.add(wait);
        anyTableWait = true;
        return wait.over;
      }
    }

    /**
     * Says whether the job is without slots. Then it has no share, is granted nothing, and nobody
     * waits for it to give anything back.
     */
    public void setPaused(boolean now) {
      synchronized (Admission.this) {
        if (paused != now && !closed) {
          paused = now;
          project.countBusy(now ? -1 : 1);
          project.countActive(now ? -activeClaims : activeClaims);
          grantWhatFits();
        }
      }
    }

    private void countActive(int change) {
      activeClaims += change;
      project.countActive(paused ? 0 : change);
    }

    @Override
    public void close() {
      synchronized (Admission.this) {
        setPaused(true);
        if (!closed && --project.holders == 0) {
          projects.remove(project.name);
        }
        closed = true;
      }
    }
  }

  /** A promise of memory. */
  public final class Claim implements AutoCloseable {
    private final Holder holder;
    private long bytes;
    private final boolean table;
    private final CompletableFuture<@Nullable Void> granted = new CompletableFuture<>();
    private long passes;
    private boolean counted;
    private boolean closed;

    private Claim(Holder holder, long bytes, boolean table) {
      this.holder = holder;
      this.bytes = bytes;
      this.table = table;
    }

    public CompletableFuture<?> granted() {
      return granted;
    }

    /** A table cannot spill, and other joins may be waiting for its room. */
    private boolean isUrgent() {
      return holder.heldByTables > 0 || passes >= (long) MOST_PASSES * slots;
    }

    private boolean goesBefore(Claim other) {
      Holder rival = other.holder;
      if (holder.project != rival.project) {
        return holder.project.held < rival.project.held;
      }
      if (isUrgent() != other.isUrgent()) {
        return isUrgent();
      }
      // Finishing an older job frees its shuffles, where starting a newer one would pile up more.
      return holder.held != rival.held ? holder.held < rival.held : holder.number < rival.number;
    }

    /** Says whether the worker can run, or is waiting for something such as a slow reader. */
    public void setActive(boolean now) {
      synchronized (Admission.this) {
        if (granted.isDone() && !closed && now != counted) {
          counted = now;
          holder.countActive(now ? 1 : -1);
          grantWhatFits();
        }
      }
    }

    /** Gives back what a table turned out not to need. */
    public void shrinkTo(long needed) {
      synchronized (Admission.this) {
        if (table && !closed && needed < bytes) {
          account(needed - bytes);
          bytes = needed;
          endTableWaits(wait -> true);
          grantWhatFits();
        }
      }
    }

    private void account(long change) {
      claimed += change;
      holder.held += change;
      holder.project.held += change;
      if (table) {
        tableBytes += change;
        holder.heldByTables += change;
      } else if (isSmall(bytes)) {
        holder.project.heldBySmall += change;
      }
    }

    @Override
    public void close() {
      synchronized (Admission.this) {
        if (closed) {
          return;
        }
        closed = true;
        if (granted.isDone()) {
          account(-bytes);
          holder.countActive(counted ? -1 : 0);
          holder.workerClaims -= table ? 0 : 1;
        } else {
          waiting.remove(this);
        }
        tables.remove(this);
        if (anyTableWait) {
          // Waiting is itself done by a worker, so waking for every one that ends would never stop.
          endTableWaits(wait -> table || wait.holder.hasTableRoom(wait.bytes));
        }
        grantWhatFits();
      }
    }
  }

  private void countPasses(Claim chosen) {
    if (chosen.holder.heldByTables > 0) {
      for (Claim claim : waiting) {
        if (claim.holder.project == chosen.holder.project
            && (isSmall(claim.bytes) || !isSmall(chosen.bytes))) {
          claim.passes++;
        }
      }
    }
  }

  private boolean isSmall(long bytes) {
    return bytes <= limit * SMALL_CLAIM;
  }

  private boolean fits(long bytes) {
    return claimed + bytes <= ceiling(bytes);
  }

  private double ceiling(long bytes) {
    return limit * (isSmall(bytes) ? ALL_CLAIMS : LARGE_CLAIMS);
  }

  /**
   * Grants to the project that holds least, and in it to a job with a table and then to the one
   * that holds least. Only small claims pass one that does not fit. When no worker is active
   * nothing would ever be given back, so the first is granted whatever its size.
   */
  private void grantWhatFits() {
    if (anyTableWait) {
      endTableWaits(wait -> !willGiveBack(wait.holder.project));
    }
    boolean onlySmall = false;
    while (true) {
      Claim first = null;
      for (Claim claim : waiting) {
        if (!claim.holder.paused
            && (!onlySmall || isSmall(claim.bytes))
            && claim.holder.project.mayTake(claim.bytes)
            && (first == null || claim.goesBefore(first))) {
          first = claim;
        }
      }
      if (first == null) {
        return;
      }
      if (active == 0 || fits(first.bytes)) {
        waiting.remove(first);
        countPasses(first);
        first.account(first.bytes);
        first.counted = true;
        first.holder.workerClaims++;
        first.holder.countActive(1);
        first.granted.complete(null);
      } else if (onlySmall) {
        return;
      } else {
        onlySmall = true;
      }
    }
  }
}
