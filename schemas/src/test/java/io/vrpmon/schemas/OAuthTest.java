package io.vrpmon.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vrpmon.schemas.StubRegistry.Answer;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.common.config.ConfigException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OAuthTest {
  private static final Answer OK = Answer.schema(Tick.getClassSchema());

  private StubRegistry registry;
  private StubRegistry issuer;
  private Map<String, Object> settings;

  @BeforeEach
  void start(TestInfo test) throws IOException {
    registry = new StubRegistry().answering(OK);
    issuer = new StubRegistry();
    // Tokens are shared within the JVM, so each test has an endpoint of its own.
    String endpoint = issuer.url() + "/" + test.getTestMethod().orElseThrow().getName();
    settings =
        registry.settings(
            "bearer.auth.credentials.source", "OAUTHBEARER",
            "bearer.auth.issuer.endpoint.url", endpoint,
            "bearer.auth.client.id", "me",
            "bearer.auth.client.secret", "hunter2",
            "bearer.auth.scope", "read write",
            "bearer.auth.logical.cluster", "lsrc-1",
            "bearer.auth.identity.pool.id", "pool-1");
  }

  @AfterEach
  void stop() {
    registry.close();
    issuer.close();
  }

  @Test
  void oneTokenServesEverySerdeWhileItLasts() {
    issuer.answering(token("first", 3_600), token("second", 3_600));

    register();
    register();

    assertThat(issuer.bodies).containsExactly("grant_type=client_credentials&scope=read+write");
    assertThat(issuer.sent("Authorization")).containsExactly("Basic bWU6aHVudGVyMg==");
    assertThat(registry.sent("Authorization")).containsExactly("Bearer first", "Bearer first");
    assertThat(registry.sent("target-sr-cluster")).containsOnly("lsrc-1");
    assertThat(registry.sent("Confluent-Identity-Pool-Id")).containsOnly("pool-1");
  }

  @Test
  void anExpiredOrRevokedTokenIsReplaced() {
    issuer.answering(token("brief", 0), token("revoked", 3_600), token("good", 3_600));
    registry.answering(OK, new Answer(401, "{}"), OK);

    register();
    register();

    assertThat(registry.sent("Authorization"))
        .containsExactly("Bearer brief", "Bearer revoked", "Bearer good");
  }

  @Test
  void anIssuersOutageIsRiddenOut() {
    issuer.answering(new Answer(503, "busy"), token("late", 3_600));

    register();

    assertThat(registry.sent("Authorization")).containsExactly("Bearer late");
  }

  @Test
  void aWrongSecretIsNeitherRetriedNorQuoted() {
    issuer.answering(new Answer(400, "{\"error\":\"invalid_client\"}"));

    assertThatThrownBy(this::register)
        .isInstanceOfSatisfying(RegistryException.class, e -> assertThat(e.isOutage()).isFalse())
        .hasMessageContaining("invalid_client")
        .hasMessageNotContaining("hunter2");
    assertThat(issuer.requests).hasSize(1);
    assertThat(registry.requests).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "bearer.auth.client.secret, ''",
    "bearer.auth.client.id, ''",
    "bearer.auth.issuer.endpoint.url, 127.0.0.1/token",
    "bearer.auth.issuer.endpoint.url, http://me:hunter2@127.0.0.1/token",
    "bearer.auth.credentials.source, CUSTOM"
  })
  void aMissingOrUnusableSettingIsNamedAtOnce(String name, String value) {
    settings.put(name, value);

    assertThatThrownBy(() -> AvroSerdes.of(Tick.class, settings))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(name)
        .hasMessageNotContaining("hunter2");
  }

  private void register() {
    assertThat(AvroSerdes.register("t", Tick.getClassSchema(), settings)).isEqualTo(7);
  }

  private static Answer token(String token, int seconds) {
    return new Answer(200, "{\"access_token\":\"%s\",\"expires_in\":%s}".formatted(token, seconds));
  }
}
