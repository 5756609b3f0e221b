package dev.slotwise.exec.nested;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Arena;
import java.util.ArrayList;
import java.util.List;

/** The loops over arrays that an expression is inside, each known by a number. One thread's. */
public final class ElementLoops {
  private final Arena arena;
  private final List<Loop> loops = new ArrayList<>();
  private int depth;

  /** A place in one array, and the array that is being made of it. */
  public final class Loop {
    public final NestedBuilder out = new NestedBuilder(arena);
    private long id;
    private long view;
    private int count;
    private int offset;

    /** Moves to the next element, if there is one. */
    public boolean next() {
      return ++offset < count;
    }

    public long view() {
      return view;
    }

    public int offset() {
      return offset;
    }
  }

  public ElementLoops(Arena arena) {
    this.arena = arena;
  }

  /** Starts before the first element at {@code view}, to make items of a {@link Nested#width}. */
  public Loop enter(long id, long view, int width) {
    if (depth == loops.size()) {
      loops.add(new Loop());
    }
    Loop loop = loops.get(depth++);
    loop.id = id;
    loop.view = view;
    loop.count = Nested.count(Views.data(view));
    loop.offset = -1;
    loop.out.start(width, loop.count);
    return loop;
  }

  /** Ends the innermost loop. */
  public void leave() {
    depth--;
  }

  /** The innermost loop of that number. */
  public Loop find(long id) {
    int at = depth - 1;
    while (loops.get(at).id != id) {
      at--;
    }
    return loops.get(at);
  }
}
