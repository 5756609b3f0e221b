package dev.slotwise.exec.slot.define;

import dev.slotwise.exec.type.Kind;
import java.util.List;
import java.util.Map;

/** Sends a project's jobs to a reservation. */
public record Assignment(String reservation, String id, String project) implements Resource {
  /** The one type of job that there is. */
  public static final String JOB_TYPE = "QUERY";

  static final String PROJECTS = "projects/";

  @Override
  public Kind kind() {
    return Kind.ASSIGNMENT;
  }

  @Override
  public String name() {
    return reservation + "." + id;
  }

  @Override
  public List<Map.Entry<String, Object>> options() {
    return List.of(Map.entry("assignee", PROJECTS + project), Map.entry("job_type", JOB_TYPE));
  }
}
