package io.vrpmon.internal.streams.delivery;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vrpmon.schemas.Alert;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What each kind of receiver is sent.
 *
 * @param service the id that the service's instances share
 */
record Payloads(String service) {
  /** Slack cuts a text at 4,000 characters, and escaping may make one five times as long. */
  private static final int MAX_CHAT_LENGTH = 780;

  /** It cannot be seen, and keeps a chat from reading a mention or a link in what follows. */
  private static final String WORD_JOINER = Character.toString(0x2060);

  ObjectNode webhook(Notice notice) {
    Alert first = notice.start().alert();
    Alert latest = notice.latest().alert();
    return object()
        .put("key", notice.key())
        .put("status", notice.status())
        .put("service", service)
        .put("symbol", first.getSymbol())
        .put("model", first.getModel())
        .put("rule", notice.rule())
        .put("position", notice.position())
        .put("severity", first.getSeverity())
        .put("since", first.getFiring() ? first.getTime().toString() : null)
        .put("date", latest.getDate().toString())
        .put("time", latest.getTime().toString())
        .put("is_final", latest.getIsFinal())
        .put("value", latest.getValue())
        .put("threshold", latest.getThreshold())
        .put("message", latest.getMessage())
        .put("arithmetic", latest.getArithmetic())
        .put("parameter_version", latest.getParameterVersion())
        .put("revision", latest.getRevision())
        .put("journal_line", latest.getJournalLine());
  }

  /** One line for a chat room, with all markup off. */
  ObjectNode slack(Notice notice) {
    Alert first = notice.start().alert();
    String line =
        "[%s] %s %s%s, %s"
            .formatted(
                notice.isFiring() ? first.getSeverity() : "resolved",
                first.getSymbol(),
                first.getRule(),
                first.getModel().isEmpty() ? "" : " (" + first.getModel() + ")",
                summary(notice));
    String text =
        line.codePoints()
            .limit(MAX_CHAT_LENGTH)
            .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
            .toString()
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            // Chats that copy Slack's webhook read these even with its markup off.
            .replaceAll("@|](?=\\()|:(?=\\S)", "$0" + WORD_JOINER);
    return object()
        .put("text", text)
        .put("mrkdwn", false)
        .put("unfurl_links", false)
        .put("unfurl_media", false);
  }

  /** Alertmanager knows an alert by its labels. Each episode has its own, so none hides another. */
  Map<String, String> labels(Notice notice) {
    Alert first = notice.start().alert();
    Map<String, String> labels = new LinkedHashMap<>();
    labels.put("alertname", notice.rule());
    labels.put("service", service);
    labels.put("symbol", first.getSymbol());
    labels.put("model", first.getModel());
    labels.put("position", notice.position());
    labels.put("severity", first.getSeverity());
    labels.put("since", first.getTime().toString());
    labels.values().removeIf(String::isEmpty);
    return labels;
  }

  /** A {@code postableAlert} of Alertmanager's API v2. */
  ObjectNode alertmanager(Notice notice, Instant endsAt) {
    ObjectNode alert = object();
    labels(notice).forEach(alert.putObject("labels")::put);
    alert
        .putObject("annotations")
        .put("summary", summary(notice))
        .put("arithmetic", notice.latest().alert().getArithmetic())
        .put("key", notice.key());
    return alert
        .put("startsAt", notice.start().published().toString())
        .put("endsAt", endsAt.toString());
  }

  /** It leads with the session, since it may be read weeks later. */
  private static String summary(Notice notice) {
    return notice.latest().alert().getDate() + ": " + notice.latest().alert().getMessage();
  }

  private static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }
}
