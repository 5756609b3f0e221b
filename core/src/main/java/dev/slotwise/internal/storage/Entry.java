package dev.slotwise.internal.storage;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.json.Json;
import dev.slotwise.exec.json.JsonReader;
import dev.slotwise.exec.json.JsonText;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A JSON object of the journal, to build or to read. A member that is null is left out. */
final class Entry {
  private final Map<String, Json> members = new LinkedHashMap<>();

  static Entry of(String operation) {
    return new Entry().put("op", operation);
  }

  static Entry parse(byte[] line) {
    return from(JsonReader.read(line, JsonReader.Mode.AS_WRITTEN));
  }

  private static Entry from(Json object) {
    Entry entry = new Entry();
    ((Json.Members) object).members().forEach(each -> entry.members.put(each.key(), each.value()));
    return entry;
  }

  private Json toJson() {
    return new Json.Members(
        members.entrySet().stream()
            .map(member -> new Json.Member(member.getKey(), member.getValue()))
            .toList());
  }

  byte[] toLine() {
    StringBuilder line = new StringBuilder();
    JsonText.print(toJson(), false)
        .codePoints()
        .forEach(
            point -> {
              // UTF-8 has no form for half of a pair, which a name from Java may hold.
              if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
                line.append("\\u").append(Integer.toHexString(point));
              } else {
                line.appendCodePoint(point);
              }
            });
    return line.append('\n').toString().getBytes(StandardCharsets.UTF_8);
  }

  Entry put(String key, @Nullable String text) {
    return set(key, text == null ? null : new Json.Text(text));
  }

  Entry put(String key, long number) {
    return set(key, new Json.Numeral(Long.toString(number)));
  }

  /** False is left out. */
  Entry put(String key, boolean flag) {
    return set(key, flag ? Json.Word.TRUE : null);
  }

  Entry put(String key, byte[] bytes) {
    return put(key, Base64.getEncoder().encodeToString(bytes));
  }

  Entry put(String key, @Nullable Entry object) {
    return set(key, object == null ? null : object.toJson());
  }

  <T> Entry put(String key, List<T> items, Function<T, Entry> each) {
    return set(key, new Json.Array(items.stream().map(each).map(Entry::toJson).toList()));
  }

  private Entry set(String key, @Nullable Json value) {
    if (value != null) {
      members.put(key, value);
    }
    return this;
  }

  Set<String> keys() {
    return members.keySet();
  }

  boolean has(String key) {
    return members.containsKey(key);
  }

  String text(String key) {
    return ((Json.Text) get(key)).value();
  }

  @Nullable String optionalText(String key) {
    return has(key) ? text(key) : null;
  }

  long number(String key) {
    return Long.parseLong(((Json.Numeral) get(key)).text());
  }

  int integer(String key) {
    return Math.toIntExact(number(key));
  }

  boolean flag(String key) {
    return members.get(key) == Json.Word.TRUE;
  }

  byte[] bytes(String key) {
    return Base64.getDecoder().decode(text(key));
  }

  Entry object(String key) {
    return from(get(key));
  }

  <T> List<T> list(String key, Function<Entry, T> each) {
    return ((Json.Array) get(key)).items().stream().map(Entry::from).map(each).toList();
  }

  private Json get(String key) {
    return requireNonNull(members.get(key), () -> "it has no " + key);
  }
}
