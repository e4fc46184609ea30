package io.vrpmon.internal.streams.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;

/** Posts to a receiver's address and to no other: a redirect is a failure, and is not followed. */
final class Endpoint {
  static final Duration TIMEOUT = Duration.ofSeconds(10);

  private static final String ALERTS_PATH = "/api/v2/alerts";

  /**
   * Why a request was not taken, in words that hold nothing of the address or the answer.
   *
   * @param retryAfter how long the receiver asked to be left alone
   */
  record Failure(String cause, Duration retryAfter) {}

  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .followRedirects(HttpClient.Redirect.NEVER)
          .build();
  private final HttpRequest.Builder template;
  private final Duration timeout;

  Endpoint(Receiver receiver, Duration timeout) {
    this.timeout = timeout;
    template =
        HttpRequest.newBuilder(target(receiver))
            .header("Content-Type", "application/json")
            .header("User-Agent", "vrpmon");
    String login = receiver.url().getUserInfo();
    if (login != null) {
      template.header(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
    } else if (receiver.token() != null) {
      template.header("Authorization", "Bearer " + receiver.token());
    }
  }

  private static URI target(Receiver receiver) {
    URI url = receiver.url();
    String path = Objects.requireNonNullElse(url.getRawPath(), "");
    if (receiver.kind() == Receiver.Kind.ALERTMANAGER && !path.endsWith(ALERTS_PATH)) {
      path = path.replaceFirst("/+$", "") + ALERTS_PATH;
    }
    return URI.create(
        "%s://%s%s%s%s"
            .formatted(
                url.getScheme(),
                url.getHost(),
                url.getPort() < 0 ? "" : ":" + url.getPort(),
                path,
                url.getRawQuery() == null ? "" : "?" + url.getRawQuery()));
  }

  /** Empty if the receiver took it. */
  Optional<Failure> post(Backlog.Parcel parcel) throws InterruptedException {
    HttpRequest.Builder request =
        template.copy().POST(HttpRequest.BodyPublishers.ofString(parcel.body().toString()));
    if (parcel.key() != null) {
      request.header("Idempotency-Key", parcel.key());
    }
    // A request's own time-out ends with the headers, and would not stop an endless body.
    CompletableFuture<HttpResponse<Void>> sending =
        client.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding());
    try {
      return failure(sending.get(timeout.toMillis(), TimeUnit.MILLISECONDS));
    } catch (TimeoutException e) {
      return Optional.of(new Failure("it does not answer in time", Duration.ZERO));
    } catch (ExecutionException e) {
      return Optional.of(new Failure(cause(e), Duration.ZERO));
    } finally {
      sending.cancel(true);
    }
  }

  private static Optional<Failure> failure(HttpResponse<Void> response) {
    Duration pause =
        response
            .headers()
            .firstValue("Retry-After")
            .filter(seconds -> seconds.matches("\\d{1,9}"))
            .map(seconds -> Duration.ofSeconds(Long.parseLong(seconds)))
            .orElse(Duration.ZERO);
    return response.statusCode() / 100 == 2
        ? Optional.empty()
        : Optional.of(new Failure("it answers with status " + response.statusCode(), pause));
  }

  /** An exception's own message may quote the address. */
  private static String cause(ExecutionException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SSLException) {
        return "TLS failed; is its certificate in the JVM's trust store?";
      } else if (cause instanceof ConnectException) {
        return "it cannot be reached";
      }
    }
    return "the connection broke";
  }
}
