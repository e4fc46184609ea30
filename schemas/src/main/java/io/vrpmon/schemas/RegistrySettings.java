package io.vrpmon.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.kafka.common.config.ConfigDef.Importance.MEDIUM;
import static org.apache.kafka.common.config.ConfigDef.Range.atLeast;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;

/** The registry's settings, under Confluent's names. No message here quotes a secret. */
final class RegistrySettings {
  private static final String URL = "schema.registry.url";
  private static final String AUTO_REGISTER = "auto.register.schemas";
  private static final String CREDENTIALS_SOURCE = "basic.auth.credentials.source";
  private static final String USER_INFO = "basic.auth.user.info";
  private static final String BEARER_TOKEN = "bearer.auth.token";
  private static final String BEARER_SOURCE = "bearer.auth.credentials.source";
  private static final String TOKEN_ENDPOINT = "bearer.auth.issuer.endpoint.url";
  private static final String CLIENT_ID = "bearer.auth.client.id";
  private static final String CLIENT_SECRET = "bearer.auth.client.secret";
  private static final String SCOPE = "bearer.auth.scope";
  private static final String LOGICAL_CLUSTER = "bearer.auth.logical.cluster";
  private static final String IDENTITY_POOL = "bearer.auth.identity.pool.id";
  private static final String CONNECT_TIMEOUT = "http.connect.timeout.ms";
  private static final String READ_TIMEOUT = "http.read.timeout.ms";
  private static final String RETRIES = "max.retries";
  private static final String RETRY_WAIT = "retries.wait.ms";
  private static final String RETRY_MAX_WAIT = "retries.max.wait.ms";
  static final String SERDE_CLASS = "serde.class";
  private static final String TLS_PREFIX = "schema.registry.";

  private static final ConfigDef TLS = new ConfigDef().withClientSslSupport();
  private static final ConfigDef DEFINITION =
      new ConfigDef()
          .define(
              URL,
              ConfigDef.Type.PASSWORD,
              MEDIUM,
              "Addresses, tried in turn; may hold a password.")
          .define(AUTO_REGISTER, ConfigDef.Type.BOOLEAN, true, MEDIUM, "Register, or only look up.")
          .define(CREDENTIALS_SOURCE, ConfigDef.Type.STRING, null, MEDIUM, "Where the password is.")
          .define(USER_INFO, ConfigDef.Type.PASSWORD, null, MEDIUM, "user:password")
          .define(BEARER_TOKEN, ConfigDef.Type.PASSWORD, null, MEDIUM, "A static bearer token.")
          .define(BEARER_SOURCE, ConfigDef.Type.STRING, null, MEDIUM, "Where the token comes from.")
          .define(
              TOKEN_ENDPOINT,
              ConfigDef.Type.PASSWORD,
              null,
              MEDIUM,
              "Where OAuth tokens are issued.")
          .define(CLIENT_ID, ConfigDef.Type.STRING, null, MEDIUM, "Our name at the issuer.")
          .define(
              CLIENT_SECRET, ConfigDef.Type.PASSWORD, null, MEDIUM, "Our password at the issuer.")
          .define(SCOPE, ConfigDef.Type.STRING, null, MEDIUM, "The scope to ask for.")
          .define(
              LOGICAL_CLUSTER,
              ConfigDef.Type.STRING,
              null,
              MEDIUM,
              "The registry's id in Confluent Cloud.")
          .define(
              IDENTITY_POOL,
              ConfigDef.Type.STRING,
              null,
              MEDIUM,
              "The identity pool in Confluent Cloud.")
          .define(CONNECT_TIMEOUT, ConfigDef.Type.INT, 10_000, atLeast(1), MEDIUM, "Per attempt.")
          .define(READ_TIMEOUT, ConfigDef.Type.INT, 10_000, atLeast(1), MEDIUM, "Per attempt.")
          .define(
              RETRIES,
              ConfigDef.Type.INT,
              3,
              atLeast(0),
              MEDIUM,
              "Further rounds over all addresses.")
          .define(
              RETRY_WAIT,
              ConfigDef.Type.INT,
              250,
              atLeast(0),
              MEDIUM,
              "The first pause; it doubles.")
          .define(
              RETRY_MAX_WAIT, ConfigDef.Type.INT, 5_000, atLeast(0), MEDIUM, "The longest pause.")
          .define(
              SERDE_CLASS, ConfigDef.Type.CLASS, null, MEDIUM, "A serde to use instead of ours.");

  private final AbstractConfig config;

  RegistrySettings(Map<String, ?> settings) {
    config = new AbstractConfig(DEFINITION, settings, false);
  }

  static Set<String> names() {
    return Stream.concat(
            DEFINITION.names().stream(), TLS.names().stream().map(name -> TLS_PREFIX + name))
        .collect(Collectors.toUnmodifiableSet());
  }

  /** The addresses, without credentials or a closing slash, and so fit for messages. */
  List<String> addresses() {
    return urls().stream()
        .map(url -> url.toString().replaceFirst("//[^/]*@", "//").replaceFirst("/+$", ""))
        .toList();
  }

  /** The headers that log every request in. An OAuth token is added to them. */
  Map<String, String> loginHeaders() {
    requireOneOf(CREDENTIALS_SOURCE, "URL", "USER_INFO");
    Map<String, String> headers = new HashMap<>();
    secret(USER_INFO)
        .or(() -> Optional.ofNullable(urls().get(0).getUserInfo()))
        .map(RegistrySettings::basic)
        .or(() -> secret(BEARER_TOKEN).map(token -> "Bearer " + token.strip()))
        .ifPresent(login -> headers.put("Authorization", login));
    text(LOGICAL_CLUSTER).ifPresent(cluster -> headers.put("target-sr-cluster", cluster));
    text(IDENTITY_POOL).ifPresent(pool -> headers.put("Confluent-Identity-Pool-Id", pool));
    return headers;
  }

  /** Present if tokens are to be fetched from an issuer. */
  Optional<OAuthClient> oauthClient() {
    requireOneOf(BEARER_SOURCE, "STATIC_TOKEN", "OAUTHBEARER");
    if (!"OAUTHBEARER".equals(config.getString(BEARER_SOURCE))) {
      return Optional.empty();
    }
    String endpoint = required(TOKEN_ENDPOINT, secret(TOKEN_ENDPOINT));
    // The address is shown in messages, so it may not hold a login.
    if (!isAddress(endpoint) || endpoint.contains("@")) {
      throw new ConfigException(TOKEN_ENDPOINT + " must be an address like https://host/token");
    }
    return Optional.of(
        new OAuthClient(
            endpoint,
            required(CLIENT_ID, text(CLIENT_ID)),
            required(CLIENT_SECRET, secret(CLIENT_SECRET)),
            text(SCOPE).orElse(null)));
  }

  /** The value of the Authorization header for {@code user:password}. */
  static String basic(String login) {
    return "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
  }

  /** Sockets with the configured key and trust stores; empty leaves it to the JVM's own. */
  Optional<SSLSocketFactory> tlsSockets() {
    Map<String, Object> tls = config.originalsWithPrefix(TLS_PREFIX);
    if (tls.keySet().stream().noneMatch(TLS.names()::contains)) {
      return Optional.empty();
    }
    try (var factory = new DefaultSslEngineFactory()) {
      factory.configure(TLS.parse(tls));
      return Optional.of(factory.sslContext().getSocketFactory());
    } catch (KafkaException e) {
      throw new ConfigException(TLS_PREFIX + "ssl.*: " + e.getMessage());
    }
  }

  boolean autoRegister() {
    return config.getBoolean(AUTO_REGISTER);
  }

  int connectTimeoutMillis() {
    return config.getInt(CONNECT_TIMEOUT);
  }

  int readTimeoutMillis() {
    return config.getInt(READ_TIMEOUT);
  }

  int retries() {
    return config.getInt(RETRIES);
  }

  long pauseMillis(int failedRounds) {
    long doubled = (long) config.getInt(RETRY_WAIT) << Math.min(failedRounds, 20);
    return Math.min(doubled, config.getInt(RETRY_MAX_WAIT));
  }

  Optional<Class<?>> serdeClass() {
    return Optional.ofNullable(config.getClass(SERDE_CLASS));
  }

  private void requireOneOf(String name, String... choices) {
    String value = config.getString(name);
    if (value != null && !List.of(choices).contains(value)) {
      throw new ConfigException(name, value, "must be " + String.join(" or ", choices));
    }
  }

  private static String required(String name, Optional<String> value) {
    return value.orElseThrow(() -> new ConfigException("OAUTHBEARER needs " + name));
  }

  private Optional<String> text(String name) {
    return Optional.ofNullable(config.getString(name)).filter(value -> !value.isBlank());
  }

  private Optional<String> secret(String name) {
    return Optional.ofNullable(config.getPassword(name))
        .map(Password::value)
        .filter(value -> !value.isBlank());
  }

  private List<URI> urls() {
    return Stream.of(secret(URL).orElse("").split(",", -1)).map(RegistrySettings::url).toList();
  }

  private static URI url(String text) {
    if (!isAddress(text.strip())) {
      throw new ConfigException(
          URL + " must list addresses like https://host:8081, separated by commas");
    }
    // What follows the authority is shown in messages, and would here be part of a password.
    if (text.split("//", 2)[1].matches("(?s)[^/?#]*[/?#].*@.*")) {
      throw new ConfigException(
          URL + " has a password with '/', '?' or '#'; give it in " + USER_INFO);
    }
    return URI.create(text.strip());
  }

  private static boolean isAddress(String text) {
    try {
      return new URI(text).getRawAuthority() != null && text.matches("https?://.*");
    } catch (URISyntaxException e) {
      return false;
    }
  }
}
