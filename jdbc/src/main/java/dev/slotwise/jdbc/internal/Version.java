package dev.slotwise.jdbc.internal;

/** The version of the driver and of the engine in it. A test holds it to the build's. */
public final class Version {
  public static final int MAJOR = 0;
  public static final int MINOR = 1;
  static final String TEXT = MAJOR + "." + MINOR;

  private Version() {}
}
