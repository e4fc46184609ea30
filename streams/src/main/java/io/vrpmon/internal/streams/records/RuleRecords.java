package io.vrpmon.internal.streams.records;

import io.vrpmon.internal.model.market.journal.RuleChange;
import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.market.rules.Severity;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.schemas.JournalRule;
import io.vrpmon.schemas.JournalRules;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;

/** Changes of the alert rules to and from their records in the journal. */
final class RuleRecords {
  private RuleRecords() {}

  static JournalRules toRecord(RuleChange change) {
    return new JournalRules(
        change.rules().stream().map(RuleRecords::toRecord).toList(),
        change.replaced().stream().map(RuleRecords::toRecord).toList());
  }

  /** Refuses rules that a monitor would not take. */
  static RuleChange toEntry(LocalDate date, Instant time, JournalRules record) {
    return new RuleChange(date, time, toRules(record.getRules()), toRules(record.getReplaced()));
  }

  private static JournalRule toRecord(AlertRule rule) {
    AlertRule.Subject subject = rule.subject();
    return new JournalRule(
        rule.name(),
        subject.figure(),
        subject.horizon(),
        subject.model(),
        subject.position(),
        rule.levels().above(),
        rule.levels().fire(),
        rule.levels().resolve(),
        rule.severity().label(),
        rule.nowcasts());
  }

  private static List<AlertRule> toRules(List<JournalRule> records) {
    return new AlertRules(records.stream().map(RuleRecords::toRule).toList()).all();
  }

  private static AlertRule toRule(JournalRule record) {
    return new AlertRule(
        record.getName(),
        new AlertRule.Subject(
            record.getFigure(), record.getHorizon(), record.getModel(), record.getPosition()),
        new AlertRule.Levels(record.getAbove(), record.getFire(), record.getResolve()),
        Severity.named(record.getSeverity()),
        record.getNowcasts());
  }
}
