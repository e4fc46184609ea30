package io.vrpmon.internal.streams.delivery;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.rules.Severity;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One place that alerts are sent to. Its address and token are secrets, so no message holds them.
 *
 * @param token sent as a bearer token
 * @param maxAge an episode is left out if its data were older than this when it started
 * @param minDuration how long Alertmanager shows an episode at least
 */
public record Receiver(
    String name,
    Kind kind,
    URI url,
    @Nullable String token,
    Severity minSeverity,
    @Nullable Duration maxAge,
    Duration minDuration) {
  /** Alertmanager tells nobody of an alert that ends within its {@code group_wait}. */
  public static final Duration DEFAULT_MIN_DURATION = Duration.ofMinutes(2);

  private static final Duration MAX_MIN_DURATION = Duration.ofHours(1);
  private static final int MAX_PORT = 65_535;

  /** What the address expects. */
  public enum Kind {
    ALERTMANAGER,
    WEBHOOK,
    SLACK;

    /** The name in the configuration. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Receiver {
    if (!name.matches("[a-z0-9][a-z0-9-]{0,39}")) {
      throw new InvalidInputException(
          "a receiver's name has up to 40 lower-case letters, digits and hyphens");
    }
    if (token != null && !token.matches("\\p{Graph}+")) {
      throw new InvalidInputException("a token is printable ASCII, with no spaces");
    }
    if (token != null && url.getUserInfo() != null) {
      throw new InvalidInputException("give a token or a login in the url, not both");
    }
    if (minDuration.compareTo(MAX_MIN_DURATION) > 0) {
      throw new InvalidInputException("min-duration is at most an hour");
    }
  }

  /** Reads an HTTP address. */
  public static URI address(String text) {
    var fault =
        new InvalidInputException("must be an http or https address, such as https://host/path");
    URI url;
    try {
      url = new URI(text.strip());
    } catch (URISyntaxException quotesTheSecret) {
      throw fault;
    }
    if (!List.of("http", "https").contains("" + url.getScheme())
        || url.getHost() == null
        || url.getPort() > MAX_PORT) {
      throw fault;
    }
    return url;
  }

  @Override
  public String toString() {
    return name;
  }
}
