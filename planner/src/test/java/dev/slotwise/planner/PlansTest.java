package dev.slotwise.planner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.relation.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The shapes of plans over tables that have only statistics. */
class PlansTest extends DatabaseTest {
  private record Described(String name, List<Field> fields, TableStatistics statistics)
      implements Table {
    @Override
    public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
      throw new UnsupportedOperationException();
    }
  }

  @BeforeEach
  void describeTables() {
    describe(
        "sale", 10_000_000, "s_item 100000 s_store 1000 s_day 1000 s_price 500 s_buyer? 50000");
    describe("stock", 2_000_000, "k_item 100000 k_store 1000");
    describe("item", 100_000, "i_id 100000 i_kind 100");
    describe("store", 1000, "t_id 1000 t_region 10");
    describe("region", 10, "r_id 10 r_code 10");
  }

  /**
   * Each column is a name, with "?" if it has NULLs, and its number of values, which start at 1.
   */
  private void describe(String name, long rows, String columns) {
    List<Field> fields = new ArrayList<>();
    List<ColumnStatistics> statistics = new ArrayList<>();
    String[] words = columns.split(" ", -1);
    for (int i = 0; i < words.length; i += 2) {
      long values = Long.parseLong(words[i + 1]);
      fields.add(new Field(words[i].replace("?", ""), Type.INT64, true));
      statistics.add(
          new ColumnStatistics(1L, values, words[i].endsWith("?") ? 5 : 0, values, 8 * rows));
    }
    database.add(new Described(name, fields, new TableStatistics(rows, true, statistics)));
  }

  private Relation plan(String sql) {
    return database.query(sql).relation();
  }

  /** A join is (probe KIND build), with "x" after the kind if it has no key; "?" is a filter. */
  private static String shape(Relation relation) {
    if (relation instanceof Relation.Read read) {
      return read.table().name();
    }
    if (relation instanceof Relation.Join join) {
      return "(%s %s%s %s)"
          .formatted(
              shape(join.probe()),
              join.spec().kind(),
              join.spec().keys().isEmpty() ? "x" : "",
              shape(join.build()));
    }
    String input = shape(inputs(relation).get(0));
    if (relation instanceof Relation.Project) {
      return input;
    }
    return relation instanceof Relation.Filter
        ? input + "?"
        : relation.getClass().getSimpleName() + "[" + input + "]";
  }

  private static List<Relation> inputs(Relation relation) {
    if (relation instanceof Relation.Join join) {
      return List.of(join.probe(), join.build());
    }
    return relation instanceof Relation.Project p
        ? List.of(p.input())
        : relation instanceof Relation.Filter f
            ? List.of(f.input())
            : relation instanceof Relation.Aggregate a
                ? List.of(a.input())
                : relation instanceof Relation.Sort s
                    ? List.of(s.input())
                    : relation instanceof Relation.Limit l ? List.of(l.input()) : List.of();
  }

  private static <T> List<T> find(Relation relation, Class<T> kind) {
    return Stream.concat(
            Stream.of(relation).filter(kind::isInstance).map(kind::cast),
            inputs(relation).stream().flatMap(input -> find(input, kind).stream()))
        .toList();
  }

  private void hasShape(String sql, String shape) {
    assertThat(shape(plan(sql))).as(sql).isEqualTo(shape);
  }

  @Test
  void joinsSmallTablesFirstAndBuildsOnThem() {
    hasShape(
        "SELECT s_price FROM region, sale, store WHERE s_store = t_id AND t_region = r_id AND r_code = 1",
        "(sale INNER (store INNER region?))");
  }

  @Test
  void buildsOnTheSmallerSideOfEveryKind() {
    hasShape("SELECT * FROM store LEFT JOIN sale ON s_store = t_id", "(sale RIGHT store)");
    hasShape("SELECT * FROM store FULL JOIN sale ON s_store = t_id", "(sale FULL store)");
    hasShape(
        "SELECT * FROM store WHERE EXISTS (SELECT 1 FROM sale WHERE s_store = t_id AND s_day <> t_region)",
        "(sale RIGHT_SEMI store)");
    hasShape(
        "SELECT * FROM store WHERE t_id NOT IN (SELECT s_store FROM sale)",
        "(sale RIGHT_ANTI store)");
  }

  @Test
  void notInOverNullsIsAMarkJoinOnTwoColumns() {
    Relation plan = plan("SELECT * FROM store WHERE t_id + 1 NOT IN (SELECT s_buyer FROM sale)");
    assertThat(shape(plan)).isEqualTo("(store MARKx sale)?");
    assertThat(Exprs.arguments(find(plan, Relation.Join.class).get(0).spec().membership()))
        .hasSize(2)
        .allMatch(Expr.Column.class::isInstance);
  }

  @Test
  void conditionsReachEveryTableThatTheyConcern() {
    hasShape(
        "SELECT 1 FROM sale JOIN item ON s_item = i_id WHERE i_id < 50", "(sale? INNER item?)");
    hasShape(
        "SELECT 1 FROM sale, item WHERE s_item = i_id AND i_kind = 1 AND s_day = 1 OR i_id = s_item AND i_kind = 2 AND s_day = 2",
        "(sale? INNER item?)");
    hasShape(
        "SELECT 1 FROM sale LEFT JOIN item ON s_item = i_id WHERE i_kind = 1",
        "(sale INNER item?)");
  }

  @Test
  void aSemiJoinGoesToTheTableThatItReduces() {
    hasShape(
        "SELECT s_price FROM sale JOIN store ON s_store = t_id WHERE t_region IN (SELECT r_id FROM region WHERE r_code = 1)",
        "(sale INNER (store SEMI region?))");
  }

  @Test
  void aCorrelatedAggregateProbesTheFewKeysThatAreWanted() {
    hasShape(
        "SELECT i_id FROM item WHERE i_kind = 1 AND 7 < (SELECT AVG(s_price) FROM sale WHERE s_item = i_id)",
        "(Aggregate[sale]? INNER item?)");
  }

  @Test
  void estimatesRangesAndCompositeKeys() {
    assertThat(plan("SELECT 1 FROM sale WHERE s_day > 500 AND s_day <= 510").rows())
        .isEqualTo(100_000);
    assertThat(
            plan("SELECT 1 FROM sale JOIN stock ON s_item = k_item AND s_store = k_store").rows())
        .isEqualTo(10_000_000);
  }

  @Test
  void readsAndComputesOnlyWhatIsNeeded() {
    Relation plan =
        plan(
            "SELECT AVG(s_price), SUM(s_price), COUNT(s_day), COUNT(*), COUNT(s_buyer) FROM (SELECT * FROM sale ORDER BY s_item)");
    assertThat(shape(plan)).isEqualTo("Aggregate[sale]");
    assertThat(find(plan, Relation.Read.class).get(0).columns()).containsExactly(3, 4);
    assertThat(find(plan, Relation.Aggregate.class).get(0).calls()).hasSize(3);
  }

  @Test
  void aLimitIsNextToItsSort() {
    Relation plan = plan("SELECT i_id + 1 FROM (SELECT * FROM item ORDER BY i_kind) LIMIT 5");
    assertThat(find(plan, Relation.Limit.class).get(0).input()).isInstanceOf(Relation.Sort.class);
  }

  @Test
  void aWithQueryUsedTwiceGivesEqualSubtrees() {
    Relation plan =
        plan(
            "WITH r AS (SELECT s_store, SUM(s_price * 2) AS total FROM sale GROUP BY 1) SELECT * FROM r WHERE total = (SELECT MAX(total) FROM r)");
    List<Relation.Aggregate> grouped =
        find(plan, Relation.Aggregate.class).stream().filter(a -> !a.keys().isEmpty()).toList();
    assertThat(grouped).hasSize(2).containsOnly(grouped.get(0));
  }
}
