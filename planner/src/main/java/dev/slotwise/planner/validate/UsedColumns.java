package dev.slotwise.planner.validate;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.jspecify.annotations.Nullable;

/**
 * Finds the columns that a rewritten query reads of each source. Calcite is shown only those, since
 * it copies and renames all the columns below a join at every join.
 */
final class UsedColumns {
  private final Map<String, Source> sources;
  private final Map<String, BitSet> byItem = new HashMap<>();
  private final Map<String, String> itemOfSource = new HashMap<>();

  /** The sources that are read other than through the names of one FROM item. */
  private final Set<String> whole = new HashSet<>();

  private UsedColumns(Map<String, Source> sources) {
    this.sources = sources;
  }

  static Map<String, Source> narrow(Map<String, Source> sources, SqlNode query) {
    UsedColumns used = new UsedColumns(sources);
    used.visit(query);
    Map<String, Source> narrowed = new HashMap<>(sources);
    for (Map.Entry<String, String> use : used.itemOfSource.entrySet()) {
      Source source = sources.get(use.getKey());
      if (source != null && !used.whole.contains(use.getKey())) {
        narrowed.put(use.getKey(), source.showing(used.columnsOf(use.getValue())));
      }
    }
    return narrowed;
  }

  private void visit(@Nullable SqlNode node) {
    if (node instanceof SqlIdentifier name) {
      if (name.names.size() == 2) {
        columnsOf(name.names.get(0)).set(Scope.columnPosition(name.names.get(1)));
      } else {
        whole.add(name.names.get(0));
      }
    } else if (node instanceof SqlNodeList list) {
      visitAll(list);
    } else if (node instanceof SqlCall call) {
      if (call.getKind() == SqlKind.AS
          && call.operand(0) instanceof SqlIdentifier table
          && sources.containsKey(table.names.get(0))) {
        String item = call.<SqlIdentifier>operand(1).getSimple();
        String earlier = itemOfSource.put(table.names.get(0), item);
        if (earlier != null && !earlier.equals(item)) {
          whole.add(table.names.get(0));
        }
      } else {
        visitAll(call.getOperandList());
      }
    }
  }

  private void visitAll(List<SqlNode> nodes) {
    for (int i = 0; i < nodes.size(); i++) {
      visit(nodes.get(i));
    }
  }

  private BitSet columnsOf(String item) {
    return byItem.computeIfAbsent(item, unused -> new BitSet());
  }
}
