package io.vrpmon.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vrpmon.schemas.JsonRequests.Reply;
import java.net.URLEncoder;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Gets access tokens by OAuth's client-credentials grant (RFC 6749, section 4.4). */
record OAuthClient(String endpoint, String id, String secret, @Nullable String scope) {
  /** A token is renewed after this share of its life, so that none expires on its way. */
  private static final double USABLE_LIFE = 0.8;

  /** Taken when the issuer does not say how long a token lasts. */
  private static final long ASSUMED_LIFE_SECONDS = 300;

  /** The service has a serde for each topic. They share one token, since issuers ration them. */
  private static final Map<OAuthClient, Token> TOKENS = new ConcurrentHashMap<>();

  private record Token(String authorization, long renewalNanos) {}

  /** The value of the Authorization header. */
  String authorization(JsonRequests requests) {
    Token token = TOKENS.get(this);
    if (token == null || System.nanoTime() - token.renewalNanos() >= 0) {
      token = fetch(requests);
      TOKENS.put(this, token);
    }
    return token.authorization();
  }

  /** Drops a token that the registry has refused, so that the next request gets a new one. */
  void forgetToken() {
    TOKENS.remove(this);
  }

  /** Leaves out the secret. */
  @Override
  public String toString() {
    return id + " at " + endpoint;
  }

  private Token fetch(JsonRequests requests) {
    long asked = System.nanoTime();
    Reply reply =
        requests.send(
            "get a token for the schema registry as " + this,
            endpoint,
            Map.of(
                // Sent as written, which is what Kafka's and Confluent's clients do by default.
                "Authorization", RegistrySettings.basic(id + ":" + secret),
                "Content-Type", "application/x-www-form-urlencoded",
                "Accept", "application/json"),
            "grant_type=client_credentials"
                + (scope == null ? "" : "&scope=" + URLEncoder.encode(scope, UTF_8)));
    String token = reply.body().path("access_token").asText("");
    // Anything but visible ASCII could not be sent in a header.
    if (reply.status() != 200 || !token.matches("\\p{Graph}+")) {
      throw reply.failure(
          reply.body().path("error").asText("the answer holds no access token")
              + " (check bearer.auth.client.id, bearer.auth.client.secret and bearer.auth.scope)");
    }
    long life = reply.body().path("expires_in").asLong(ASSUMED_LIFE_SECONDS);
    return new Token(
        "Bearer " + token, asked + (long) (USABLE_LIFE * TimeUnit.SECONDS.toNanos(life)));
  }
}
