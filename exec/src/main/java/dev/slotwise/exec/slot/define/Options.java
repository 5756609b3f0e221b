package dev.slotwise.exec.slot.define;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes a resource from the text of its options, and refuses what is wrong with it alone. */
final class Options {
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_-]{0,63}");
  private static final int MOST = 1_000_000;
  private static final int QUEUED_JOBS = 1000;

  private final Resource.Kind kind;
  private final String name;
  private final Map<String, @Nullable String> given;
  private final List<String> known = new ArrayList<>();
  private @Nullable String missing;

  private Options(Resource.Kind kind, String name, Map<String, @Nullable String> given) {
    this.kind = kind;
    this.name = name;
    this.given = given;
  }

  /** An option that is absent or null has its default. */
  static Resource read(Resource.Kind kind, String name, Map<String, @Nullable String> given) {
    return new Options(kind, name, given).read();
  }

  /** The name in lower case, less any administration project and region before it. */
  static String localName(Resource.Kind kind, String path) {
    List<String> parts = List.of(path.toLowerCase(Locale.ROOT).split("\\.", -1));
    int wanted = kind == Resource.Kind.ASSIGNMENT ? 2 : 1;
    int extra = parts.size() - wanted;
    if (extra < 0 || extra > 2 || (extra > 0 && !parts.get(extra - 1).startsWith("region-"))) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "'%s' cannot name the %s. Write %3$s, or project.region-us.%3$s."
              .formatted(path, kind.noun(), wanted == 2 ? "reservation.name" : "name"));
    }
    List<String> local = parts.subList(extra, parts.size());
    if (!local.stream().allMatch(NAME.asMatchPredicate())) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "'%s' cannot name the %s. Use 1 to 64 letters, digits, underscores and hyphens."
              .formatted(path, kind.noun()));
    }
    if (wanted == 1 && local.get(0).equals("none")) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "'none' cannot name the %s, since it stands for having none.".formatted(kind.noun()));
    }
    return String.join(".", local);
  }

  private Resource read() {
    Resource resource =
        switch (kind) {
          case CAPACITY -> commitment();
          case RESERVATION -> reservation();
          case ASSIGNMENT -> assignment();
          case WAREHOUSE -> warehouse();
        };
    // A misspelt option is the likelier fault, and so is reported before a missing one.
    for (String option : given.keySet()) {
      if (!known.contains(option)) {
        throw new QueryException(
            SqlState.UNKNOWN_OBJECT,
            "The %s %s has no option %s. Its options are %s."
                .formatted(kind.noun(), name, option, String.join(", ", known)));
      }
    }
    if (missing != null) {
      throw new QueryException(
          SqlState.BAD_ARGUMENT,
          "The %s %s needs the option %s".formatted(kind.noun(), name, missing));
    }
    return resource;
  }

  private Commitment commitment() {
    require("slot_count");
    return new Commitment(name, number("slot_count", 1, 1), edition());
  }

  private Reservation reservation() {
    return new Reservation(
        name,
        number("slot_capacity", 0, 0),
        number("autoscale_max_slots", 0, 0),
        choice("ignore_idle_slots", List.of(true, false), false),
        number("target_job_concurrency", 0, 0),
        number("max_queued_jobs", 0, QUEUED_JOBS),
        edition());
  }

  private Assignment assignment() {
    require("assignee");
    String assignee = text("assignee", Assignment.PROJECTS + "unknown");
    if (assignee.startsWith("folders/") || assignee.startsWith("organizations/")) {
      throw new QueryException(
          SqlState.UNSUPPORTED,
          "Folders and organizations are not supported. Assign each project, as 'projects/NAME'.");
    }
    String project =
        assignee.startsWith(Assignment.PROJECTS)
            ? assignee.substring(Assignment.PROJECTS.length()).strip()
            : "";
    if (project.isEmpty()) {
      throw wrong("assignee", "'projects/NAME'");
    }
    String jobType = text("job_type", Assignment.JOB_TYPE);
    if (!jobType.equalsIgnoreCase(Assignment.JOB_TYPE)) {
      throw new QueryException(
          SqlState.UNSUPPORTED,
          "job_type '%s' is not supported. Every job here is of type 'QUERY'.".formatted(jobType));
    }
    int dot = name.indexOf('.');
    return new Assignment(name.substring(0, dot), name.substring(dot + 1), project);
  }

  private Warehouse warehouse() {
    ClusterSize size = choice("size", List.of(ClusterSize.values()), ClusterSize.XX_SMALL);
    int least = number("min_clusters", 1, 1);
    int most = number("max_clusters", 1, least);
    if (most < least) {
      throw wrong("max_clusters", "at least min_clusters, which is " + least);
    }
    return new Warehouse(
        name,
        size,
        least,
        most,
        number("start_seconds", 0, 0),
        number("max_queued_jobs", 0, QUEUED_JOBS));
  }

  private Edition edition() {
    return choice("edition", List.of(Edition.values()), Edition.ENTERPRISE);
  }

  private void require(String option) {
    if (given.get(option) == null) {
      missing = option;
    }
  }

  private String text(String option, Object fallback) {
    known.add(option);
    String text = given.get(option);
    return text == null ? fallback.toString() : text;
  }

  private int number(String option, int least, int fallback) {
    String text = text(option, fallback);
    int number = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
    if (number < least || number > MOST) {
      throw wrong(option, "a whole number from " + least + " to " + MOST);
    }
    return number;
  }

  private <T> T choice(String option, List<T> choices, T fallback) {
    String text = text(option, fallback);
    List<String> names = choices.stream().map(String::valueOf).toList();
    return choices.stream()
        .filter(choice -> text.equalsIgnoreCase(String.valueOf(choice)))
        .findFirst()
        .orElseThrow(() -> wrong(option, "one of " + String.join(", ", names)));
  }

  private QueryException wrong(String option, String expected) {
    return new QueryException(
        SqlState.BAD_ARGUMENT,
        "%s of the %s %s cannot be '%s': give %s"
            .formatted(option, kind.noun(), name, given.get(option), expected));
  }
}
