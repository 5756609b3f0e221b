package dev.slotwise.exec.json;

import dev.slotwise.exec.batch.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A JSON value. */
public sealed interface Json {
  /** How deep arrays and objects may be inside each other. */
  int MAX_DEPTH = 500;

  /** The three values that are words. */
  enum Word implements Json {
    NULL,
    FALSE,
    TRUE
  }

  /** A number, as it is written. */
  record Numeral(String text) implements Json {
    public boolean isInteger() {
      return text.chars().allMatch(c -> c == '-' || (c >= '0' && c <= '9'));
    }
  }

  /** A string. */
  record Text(String value) implements Json {}

  /** An array. */
  record Array(List<Json> items) implements Json {}

  /** One key of an object, and its value. */
  record Member(String key, Json value) {}

  /** An object. */
  record Members(List<Member> members) implements Json {
    /** The object with its keys in order, and of equal keys only the first. */
    public static Members sorted(List<Member> members) {
      Map<String, Member> byKey = new TreeMap<>(Values::compare);
      members.forEach(member -> byKey.putIfAbsent(member.key(), member));
      return new Members(List.copyOf(byKey.values()));
    }

    public @Nullable Json get(String key) {
      return members.stream()
          .filter(member -> member.key().equals(key))
          .map(Member::value)
          .findFirst()
          .orElse(null);
    }

    /** The object with a key set, or with null removed. */
    Members with(String key, @Nullable Json value) {
      List<Member> changed = new ArrayList<>(members);
      changed.removeIf(member -> member.key().equals(key));
      if (value != null) {
        changed.add(new Member(key, value));
      }
      return sorted(changed);
    }
  }

  /** A string's content, or the text of a number or truth value; null for any other value. */
  default @Nullable String scalar() {
    if (this instanceof Text text) {
      return text.value();
    }
    return this instanceof Numeral || this == Word.TRUE || this == Word.FALSE
        ? JsonText.print(this, false)
        : null;
  }

  /** The name that JSON_TYPE gives. */
  default String typeName() {
    if (this instanceof Word) {
      return this == Word.NULL ? "null" : "boolean";
    }
    return this instanceof Numeral
        ? "number"
        : this instanceof Text ? "string" : this instanceof Array ? "array" : "object";
  }
}
