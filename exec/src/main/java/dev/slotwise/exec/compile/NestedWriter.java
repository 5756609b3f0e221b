package dev.slotwise.exec.compile;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.nested.ElementLoops;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.nested.NestedBuilder;
import dev.slotwise.exec.type.Type;
import java.util.List;

/** Writes the statements that build an ARRAY or a STRUCT. */
record NestedWriter(Code code) {
  /** The items are already evaluated, since they may use the same builder. */
  Value nest(Expr.Special nest, List<Value> items) {
    String out =
        code.let(
            NestedBuilder.class.getName(),
            "context.builder().start(" + Nested.widthIn(nest.type()) + ", " + items.size() + "L)");
    for (int i = 0; i < items.size(); i++) {
      add(out, nest.arguments().get(i).type(), items.get(i));
    }
    return new Value(code.let("long", out + ".finish()"), Value.NEVER);
  }

  /** Returns the name of a new {@link ElementLoops.Loop}. */
  String enter(Value id, Value array, Type result) {
    return code.let(
        ElementLoops.Loop.class.getCanonicalName(),
        "context.loops().enter("
            + id.code()
            + ", "
            + array.code()
            + ", "
            + Nested.widthIn(result)
            + ")");
  }

  Value leave(String loop) {
    code.line("context.loops().leave();");
    return new Value(code.let("long", loop + ".out.finish()"), Value.NEVER);
  }

  void add(String builder, Type type, Value item) {
    String call =
        switch (code.javaType(type)) {
          case "boolean" -> ".addBoolean(" + item.code();
          case "double" -> ".addDouble(" + item.code();
          case "Int128" -> ".addDecimal(" + item.code();
          default ->
              type.kind().isView()
                  ? ".addView(" + item.code()
                  : ".addInteger(" + item.code() + ", " + Nested.widthOf(type);
        };
    code.line(
        (item.nullable() ? "if (" + item.isNull() + ") " + builder + ".addNull(); else " : "")
            + builder
            + call
            + ");");
  }
}
