package dev.slotwise.exec.slot.policy;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.slot.define.Assignment;
import dev.slotwise.exec.slot.define.Definitions;
import dev.slotwise.exec.slot.define.Edition;
import dev.slotwise.exec.slot.define.Reservation;
import dev.slotwise.exec.slot.define.Warehouse;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Divides the slots among the pools. A free slot goes to a baseline that is not full; else to a
 * reservation that borrows, or that scales because it cannot borrow, or to a further cluster; else
 * to the projects with no assignment. It is decided anew for every turn, which is how a lent slot
 * comes back.
 */
final class Division<T> {
  final SparePool<T> spare = new SparePool<>();

  private final Map<String, ReservationPool<T>> reservations = new LinkedHashMap<>();
  private final Map<String, WarehousePool<T>> warehouses = new LinkedHashMap<>();
  private final Map<String, ReservationPool<T>> assigned = new HashMap<>();
  private final Map<Edition, Lender> lenders = new EnumMap<>(Edition.class);
  private final List<Member<T>> members = new ArrayList<>();

  /** Only matters when borrowing and scaling together want more threads than there are. */
  private final Contest elastic = new Contest();

  private Definitions definitions;

  /** An edition's baseline and committed slots. */
  private final class Lender {
    final Contest borrowers = new Contest();
    final Contest.Entry time = elastic.enter();
    int slots;
    int inUse;
    boolean byReservation;
  }

  /** A reservation or warehouse, and its standing in the contests. */
  private record Member<T>(Pool<T> pool, Contest.Entry scaling, @Nullable Loan<T> loan) {}

  private record Loan<T>(Division<T>.Lender lender, ReservationPool<T> pool, Contest.Entry time) {
    boolean isOpen() {
      return lender.inUse < lender.slots && !pool.definition().ignoreIdleSlots();
    }
  }

  /** A slot that a pool has for one turn. */
  static final class Grant<T> {
    final Pool<T> pool;
    private final Source source;
    private Division<T>.@Nullable Lender lender;
    private Contest.Charge loan = Contest.Charge.NONE;
    private Contest.Charge thread = Contest.Charge.NONE;

    private Grant(Pool<T> pool, Source source, long now) {
      this.pool = pool;
      this.source = source;
      pool.count(source, 1, now);
    }

    void release(long nanos, long now) {
      pool.count(source, -1, now);
      loan.correct(nanos);
      thread.correct(nanos);
      if (lender != null) {
        lender.inUse--;
      }
    }
  }

  Division(Definitions definitions) {
    this.definitions = definitions;
  }

  Definitions definitions() {
    return definitions;
  }

  /** Whether there is neither a reservation nor a warehouse. */
  boolean isUndivided() {
    return members.isEmpty();
  }

  Collection<ReservationPool<T>> reservations() {
    return reservations.values();
  }

  Collection<WarehousePool<T>> warehouses() {
    return warehouses.values();
  }

  @Nullable WarehousePool<T> warehouse(@Nullable String name) {
    return name == null ? null : warehouses.get(name);
  }

  Pool<T> poolOf(String project) {
    Pool<T> pool = assigned.get(project);
    return pool == null ? spare : pool;
  }

  void redefine(Definitions changed, long now) {
    definitions = changed;
    members.clear();
    assigned.clear();
    reservations
        .keySet()
        .retainAll(Set.copyOf(changed.reservations().stream().map(Reservation::name).toList()));
    warehouses
        .keySet()
        .retainAll(Set.copyOf(changed.warehouses().stream().map(Warehouse::name).toList()));
    for (Edition edition : Edition.values()) {
      Lender lender = lenders.computeIfAbsent(edition, unused -> new Lender());
      lender.slots = changed.slotsOf(edition);
      lender.byReservation = changed.reservationBasedFairness() && edition != Edition.STANDARD;
    }
    for (Reservation reservation : changed.reservations()) {
      ReservationPool<T> pool =
          reservations.computeIfAbsent(
              reservation.name(), unused -> new ReservationPool<>(reservation, now));
      pool.redefine(reservation, changed.autoscaleStep(), now);
      Lender lender = requireNonNull(lenders.get(reservation.edition()));
      members.add(
          new Member<>(pool, elastic.enter(), new Loan<>(lender, pool, lender.borrowers.enter())));
    }
    for (Warehouse warehouse : changed.warehouses()) {
      WarehousePool<T> pool =
          warehouses.computeIfAbsent(
              warehouse.name(), unused -> new WarehousePool<>(warehouse, now));
      pool.redefine(warehouse, now);
      members.add(new Member<>(pool, elastic.enter(), null));
    }
    for (Assignment assignment : changed.assignments()) {
      assigned.put(
          assignment.project(), requireNonNull(reservations.get(assignment.reservation())));
    }
  }

  /** Whether {@link #grant} would give a slot to anybody. */
  boolean hasEligibleWork() {
    return spare.readyLane() != null || choose() != null;
  }

  /** Gives a free slot to the pool that should have it, if any may. */
  @Nullable Grant<T> grant(long now) {
    Member<T> member = choose();
    if (member == null) {
      return spare.readyLane() == null ? null : new Grant<>(spare, Source.SPARE, now);
    }
    Source source = requireNonNull(sourceFor(member));
    Grant<T> grant = new Grant<>(member.pool, source, now);
    Loan<T> loan = member.loan;
    if (source == Source.AUTOSCALED) {
      grant.thread = member.scaling.win(1);
    } else if (loan != null) {
      grant.lender = loan.lender;
      loan.lender.inUse++;
      if (source == Source.BORROWED) {
        grant.loan = loan.time.win(loan.lender.byReservation ? 1 : loan.pool.waitingProjects());
        grant.thread = loan.lender.time.win(1);
      }
    }
    return grant;
  }

  private @Nullable Member<T> choose() {
    Member<T> best = null;
    long bestThread = Long.MAX_VALUE;
    Loan<T> bestLoan = null;
    for (int i = 0; i < members.size(); i++) {
      Member<T> member = members.get(i);
      Source source = member.pool.readyLane() == null ? null : sourceFor(member);
      if (source == Source.BASELINE) {
        return member;
      }
      if (source == null) {
        continue;
      }
      Loan<T> loan = source == Source.BORROWED ? member.loan : null;
      long thread = loan == null ? member.scaling.position() : loan.lender.time.position();
      boolean sameLender = loan != null && bestLoan != null && loan.lender == bestLoan.lender;
      if (sameLender
          ? requireNonNull(loan).time.position() < requireNonNull(bestLoan).time.position()
          : thread < bestThread) {
        best = member;
        bestThread = thread;
        bestLoan = loan;
      }
    }
    return best;
  }

  private @Nullable Source sourceFor(Member<T> member) {
    Pool<T> pool = member.pool;
    if (pool.onBaseline < pool.baseline()) {
      return Source.BASELINE;
    }
    if (member.loan != null && member.loan.isOpen()) {
      return Source.BORROWED;
    }
    return pool.onAutoscaled < pool.headroom() ? Source.AUTOSCALED : null;
  }

  /** Works out which pools can get no slot for as long as the others want what they want now. */
  void findStarved() {
    int firm = 0;
    int scaling = 0;
    Map<Lender, Integer> idle = new HashMap<>();
    Map<Lender, Integer> wanted = new HashMap<>();
    lenders.values().forEach(lender -> idle.put(lender, lender.slots));
    for (Member<T> member : members) {
      int demand = member.pool.demand();
      int baseline = Math.min(demand, member.pool.baseline());
      int scaled = Math.min(demand - baseline, member.pool.headroom());
      firm += baseline;
      scaling += scaled;
      Loan<T> loan = member.loan;
      if (loan != null) {
        idle.merge(loan.lender, -baseline, Integer::sum);
        if (!loan.pool.definition().ignoreIdleSlots()) {
          wanted.merge(loan.lender, demand - baseline - scaled, Integer::sum);
        }
      }
    }
    for (Member<T> member : members) {
      Loan<T> loan = member.loan;
      if (loan != null) {
        boolean borrows =
            !loan.pool.definition().ignoreIdleSlots() && idle.getOrDefault(loan.lender, 0) > 0;
        boolean elsewhere = firm < definitions.slots() && (borrows || loan.pool.headroom() > 0);
        loan.pool.starved = loan.pool.baseline() == 0 && !elsewhere;
      }
    }
    int borrowing =
        wanted.entrySet().stream()
            .mapToInt(each -> Math.min(each.getValue(), idle.getOrDefault(each.getKey(), 0)))
            .sum();
    spare.starved = firm + scaling + borrowing >= definitions.slots();
  }
}
