package dev.slotwise.exec.function;

import com.google.common.net.InetAddresses;
import com.google.common.net.InternetDomainName;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The NET functions. They only read and write text: none looks up a name. */
public final class Networks {
  private static final int V4 = 4;
  private static final int V6 = 16;
  private static final Pattern HOST =
      Pattern.compile(
          "(?:(?:[A-Za-z][A-Za-z0-9+.-]*+:)?//)?(?:[^/?#@]*+@)?(\\[[^/?#\\]]*+]|[^/?#:]*+)");

  private Networks() {}

  @SqlFunction(
      value = "NET.IP_FROM_STRING(STRING) -> BYTES",
      fails = true,
      doc = "The 4 or 16 bytes of an IP address.")
  public static long fromString(FunctionContext context, long view) {
    byte[] address = parse(Views.toText(view));
    if (address.length == 0) {
      throw Failures.badArgument(Failures.quote(view) + " is not an IP address");
    }
    return Views.of(address, context.arena());
  }

  @SqlFunction(
      value = "NET.SAFE_IP_FROM_STRING(STRING) -> BYTES",
      nullable = true,
      doc = "As NET.IP_FROM_STRING, with NULL for other text.")
  public static long safeFromString(FunctionContext context, long view) {
    byte[] address = parse(Views.toText(view));
    if (address.length == 0) {
      context.returnNull();
    }
    return Views.of(address, context.arena());
  }

  private static byte[] parse(String text) {
    if (text.contains("%") || !InetAddresses.isInetAddress(text)) {
      return new byte[0];
    }
    byte[] address = InetAddresses.forString(text).getAddress();
    // Java shortens an IPv4 address that is written in IPv6 form.
    return address.length == V4 && text.contains(":")
        ? ByteBuffer.allocate(V6).putLong(0).putInt(0xFFFF).put(address).array()
        : address;
  }

  @SqlFunction(
      value = "NET.IP_TO_STRING(BYTES) -> STRING",
      fails = true,
      doc = "The text of an IP address.")
  public static long toText(FunctionContext context, long view) {
    byte[] bytes = address(view);
    try {
      InetAddress address = InetAddress.getByAddress(bytes);
      String prefix = bytes.length == V6 && !(address instanceof Inet6Address) ? "::ffff:" : "";
      return Views.of(prefix + InetAddresses.toAddrString(address), context.arena());
    } catch (UnknownHostException e) {
      throw QueryException.of(e);
    }
  }

  @SqlFunction(
      value = "NET.IP_NET_MASK(INT64, INT64) -> BYTES",
      fails = true,
      doc = "A mask of 4 or 16 bytes, of which so many bits are set.")
  public static long mask(FunctionContext context, long bytes, long bits) {
    byte[] ones = new byte[checkLength(bytes)];
    Arrays.fill(ones, (byte) -1);
    return keepPrefix(context, ones, bits);
  }

  @SqlFunction(
      value = "NET.IP_TRUNC(BYTES, INT64) -> BYTES",
      fails = true,
      doc = "An IP address with only so many leading bits kept.")
  public static long truncate(FunctionContext context, long view, long bits) {
    return keepPrefix(context, address(view), bits);
  }

  private static long keepPrefix(FunctionContext context, byte[] address, long bits) {
    if (bits < 0 || bits > 8L * address.length) {
      throw Failures.badArgument(
          "The prefix of this address has 0 to " + 8 * address.length + " bits, not " + bits);
    }
    for (int i = 0; i < address.length; i++) {
      address[i] &= (byte) (0xFF00 >> Math.max(0, Math.min(8, bits - 8L * i)));
    }
    return Views.of(address, context.arena());
  }

  @SqlFunction(
      value = "NET.IPV4_FROM_INT64(INT64) -> BYTES",
      fails = true,
      doc = "The IPv4 address of a number.")
  public static long fromInteger(FunctionContext context, long value) {
    if (value < Integer.MIN_VALUE || value > 0xFFFF_FFFFL) {
      throw Failures.badArgument(value + " is not an IPv4 address");
    }
    return Views.of(ByteBuffer.allocate(V4).putInt((int) value).array(), context.arena());
  }

  @SqlFunction(
      value = "NET.IPV4_TO_INT64(BYTES) -> INT64",
      fails = true,
      doc = "The number of an IPv4 address.")
  public static long toInteger(long view) {
    if (Views.length(view) != V4) {
      throw Failures.badArgument("An IPv4 address has 4 bytes, not " + Views.length(view));
    }
    return Integer.toUnsignedLong(ByteBuffer.wrap(Views.toBytes(view)).getInt());
  }

  @SqlFunction(value = "NET.HOST(STRING) -> STRING", nullable = true, doc = "The host in a URL.")
  public static long host(FunctionContext context, long view) {
    String host = host(view);
    return Texts.writeOrNull(context, "NET.HOST", host.isEmpty() ? null : host, false);
  }

  @SqlFunction(
      value = "NET.PUBLIC_SUFFIX(STRING) -> STRING",
      nullable = true,
      doc = "The public suffix of a URL's host, such as `co.uk`.")
  public static long publicSuffix(FunctionContext context, long view) {
    return Texts.writeOrNull(context, "NET.PUBLIC_SUFFIX", suffix(host(view), 0), false);
  }

  @SqlFunction(
      value = "NET.REG_DOMAIN(STRING) -> STRING",
      nullable = true,
      doc = "The public suffix of a URL's host, with the label before it.")
  public static long registeredDomain(FunctionContext context, long view) {
    return Texts.writeOrNull(context, "NET.REG_DOMAIN", suffix(host(view), 1), false);
  }

  private static String host(long view) {
    Matcher matcher = HOST.matcher(Views.toText(view).strip());
    return matcher.lookingAt() ? matcher.group(1) : "";
  }

  private static @Nullable String suffix(String host, int more) {
    InternetDomainName suffix =
        InternetDomainName.isValid(host) ? InternetDomainName.from(host).registrySuffix() : null;
    List<String> labels = List.of(host.split("\\.", -1));
    int first =
        suffix == null
            ? -1
            : labels.size() - suffix.parts().size() - more - (host.endsWith(".") ? 1 : 0);
    return first < 0 ? null : String.join(".", labels.subList(first, labels.size()));
  }

  private static byte[] address(long view) {
    checkLength(Views.length(view));
    return Views.toBytes(view);
  }

  private static int checkLength(long bytes) {
    if (bytes != V4 && bytes != V6) {
      throw Failures.badArgument("An IP address has 4 or 16 bytes, not " + bytes);
    }
    return (int) bytes;
  }
}
