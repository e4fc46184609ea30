package io.vrpmon.internal.streams.http;

import io.vrpmon.internal.model.core.InvalidInputException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where the web server listens.
 *
 * @param port 0 for any free one
 * @param token what a client must present; required unless the host is loopback
 */
public record HttpSettings(String host, int port, @Nullable String token) {
  public static final String LOOPBACK = "127.0.0.1";
  public static final int DEFAULT_PORT = 8080;

  private static final int MIN_TOKEN_LENGTH = 16;
  private static final Pattern LOOPBACK_NAME =
      Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|::1|\\[::1]");

  public HttpSettings {
    if (port < 0 || port > 65_535) {
      throw new InvalidInputException("the HTTP port must be from 0 to 65535, but is " + port);
    }
    if (token == null && !isLoopback(host)) {
      throw new InvalidInputException(
          "HTTP on " + host + " can be reached from other machines, so it needs a token");
    }
    if (token != null && !token.matches("\\p{Graph}{" + MIN_TOKEN_LENGTH + ",}")) {
      throw new InvalidInputException(
          "the HTTP token needs at least " + MIN_TOKEN_LENGTH + " ASCII characters and no spaces");
    }
  }

  /**
   * Whether a host is loopback, judged by its spelling alone, because what a name resolves to can
   * change.
   */
  static boolean isLoopback(String host) {
    return LOOPBACK_NAME.matcher(host).matches();
  }

  /** Leaves out the token. */
  @Override
  public String toString() {
    return (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + port;
  }
}
