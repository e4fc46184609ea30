package io.vrpmon.schemas;

import io.vrpmon.schemas.JsonRequests.Reply;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Carries a request to whichever of the registry's addresses answers, logged in, with retries. */
final class RegistryConnection {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

  /**
   * For each list of addresses, the index of the one that answered last. All serdes share it: a
   * dead address can take a whole time-out to fail, and one such wait is enough.
   */
  private static final Map<List<String>, Integer> LIVE_ADDRESS = new ConcurrentHashMap<>();

  private final RegistrySettings settings;
  private final List<String> addresses;
  private final Map<String, String> loginHeaders;
  private final @Nullable OAuthClient oauth;
  private final JsonRequests requests;

  RegistryConnection(RegistrySettings settings) {
    this.settings = settings;
    addresses = settings.addresses();
    loginHeaders = settings.loginHeaders();
    oauth = settings.oauthClient().orElse(null);
    requests = new JsonRequests(settings);
  }

  /**
   * The first answer that is not an outage. With a body the request is a POST.
   *
   * @param action what the request is for, to follow "cannot" in a message
   * @throws RegistryException once every address has failed in every round
   */
  Reply call(String action, String path, @Nullable String body) {
    for (int round = 0; ; round++) {
      RegistryException failure = null;
      int first = LIVE_ADDRESS.getOrDefault(addresses, 0);
      for (int tried = 0; tried < addresses.size(); tried++) {
        int index = (first + tried) % addresses.size();
        try {
          Reply reply = send(action, addresses.get(index), path, body);
          if (!JsonRequests.isOutage(reply.status())) {
            LIVE_ADDRESS.put(addresses, index);
            return reply;
          }
          failure = failure(reply);
        } catch (RegistryException e) {
          failure = e;
        }
      }
      if (failure != null && (round >= settings.retries() || !failure.isOutage())) {
        throw failure;
      }
      try {
        Thread.sleep(settings.pauseMillis(round));
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
  }

  /** The exception for an answer that was not the one hoped for. */
  static RegistryException failure(Reply reply) {
    return reply.failure(
        switch (reply.status()) {
          case 401 -> "it refused the credentials (check basic.auth.user.info or bearer.auth.*)";
          case 403 -> "it denied access (check the login, and its rights to the topic's subject)";
          default -> reply.body().path("message").asText("the answer is not a schema registry's");
        });
  }

  private Reply send(String action, String address, String path, @Nullable String body) {
    String task = action + " at the schema registry " + address;
    Reply reply = requests.send(task, address + path, headers(body), body);
    if (reply.status() == 401 && oauth != null) {
      // A token can be revoked before it is due for renewal.
      oauth.forgetToken();
      return requests.send(task, address + path, headers(body), body);
    }
    return reply;
  }

  private Map<String, String> headers(@Nullable String body) {
    Map<String, String> headers = new HashMap<>(loginHeaders);
    headers.put("Accept", MEDIA_TYPE + ", application/json");
    if (body != null) {
      headers.put("Content-Type", MEDIA_TYPE);
    }
    if (oauth != null) {
      headers.put("Authorization", oauth.authorization(requests));
    }
    return headers;
  }
}
