package io.vrpmon.internal.model.market.clock;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.agenda.ScheduledEvent;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Turns one symbol's observations into ordinary ones, which every model can read, and says what was
 * taken out. It learns each kind of event from earlier sessions alone, and knows no model.
 */
public final class VarianceClock {
  /** An observation as the models are to see it, and what to put back into their figures. */
  public record Split(Observation ordinary, MarketTime time) {}

  private final OrdinaryLevel level = new OrdinaryLevel();
  private final QuoteHistory quotes = new QuoteHistory();
  private final Map<String, KindVariance> kinds = new TreeMap<>();

  /** The priors of kinds that have not happened yet. They are no part of the state. */
  private final Map<String, KindVariance> priors = new HashMap<>();

  private Map<String, NextEvent> next = new TreeMap<>();
  private MarketTime atClose = MarketTime.PLAIN;

  /** A history as estimators and smoothers are to see it. Doing this twice changes nothing. */
  public static List<Observation> ordinary(List<Observation> sessions) {
    VarianceClock clock = new VarianceClock();
    List<Observation> ordinary = new ArrayList<>(sessions.size());
    sessions.forEach(session -> ordinary.add(clock.split(session).ordinary()));
    return ordinary;
  }

  /** As of the last closed session. */
  public MarketTime atClose() {
    return atClose;
  }

  /** Learns from a closed session. A nowcast leaves no trace. */
  public Split split(Observation seen) {
    Split split;
    if (seen.agenda().isListed()) {
      split = withEvents(seen);
    } else {
      MarketTime time = MarketTime.of(seen.agenda());
      split =
          new Split(time.isPlain() ? seen : OrdinarySession.withoutFuture(seen, List.of()), time);
    }
    atClose = seen.isFinal() ? split.time() : atClose;
    return split;
  }

  private Split withEvents(Observation seen) {
    double variance = level.variance();
    List<ComingEvent> before = sized(seen, variance).stream().map(this::asLastSeen).toList();
    List<ComingEvent> announced = before.stream().filter(one -> !one.isClosure()).toList();
    List<ComingEvent> today = before.stream().filter(one -> one.days() == 0).toList();
    List<ComingEvent> passed =
        today.stream().filter(one -> hasPassed(one, seen, announced)).toList();
    // An event of unknown time may have moved the price, though no quote shows it.
    List<ComingEvent> inPrice =
        today.stream().filter(one -> passed.contains(one) || timeOf(one, seen).isEmpty()).toList();
    Observation ordinary = OrdinarySession.withoutPast(seen, inPrice, variance);
    if (seen.isFinal()) {
      learn(seen, passed, announced, variance);
    }
    List<String> held = passed.stream().map(ComingEvent::kind).distinct().toList();
    List<ComingEvent> coming = new ArrayList<>(sized(seen, variance));
    coming.removeIf(one -> one.days() == 0 && held.contains(one.kind()));
    Map<String, NextEvent> found = refine(coming, seen, announced, passed);
    fitWithinQuotes(coming, seen);
    ordinary = OrdinarySession.withoutFuture(ordinary, coming);
    if (seen.isFinal()) {
      next = found;
      quotes.learn(seen, ordinary, announced, passed);
      level.learn(ordinary, passed.stream().anyMatch(one -> !one.isClosure()));
    }
    double quotedDays = seen.implied().stream().mapToDouble(ImpliedVariance::days).max().orElse(0);
    return new Split(
        ordinary, new MarketTime(seen.agenda(), held, List.copyOf(coming), quotedDays));
  }

  /** Every event and closure from this session on, each at the usual size of its kind. */
  private List<ComingEvent> sized(Observation seen, double ordinary) {
    Map<String, ComingEvent> usual = new HashMap<>();
    List<ComingEvent> all = new ArrayList<>();
    seen.agenda()
        .walk(
            seen.date(),
            (name, days, sessions) -> {
              ComingEvent one = usual.computeIfAbsent(name, first -> usual(name, ordinary));
              all.add(
                  new ComingEvent(
                      name,
                      days,
                      sessions,
                      one.variance(),
                      one.impliedVariance(),
                      one.logRealized(),
                      one.realizedSpread()));
            });
    return all;
  }

  private ComingEvent usual(String name, double ordinary) {
    KindVariance kind = kind(name);
    return new ComingEvent(
        name,
        0,
        0,
        kind.expected(ordinary),
        kind.implied(ordinary),
        kind.logRealized(),
        kind.realizedSpread(level.realizedSpread()));
  }

  private KindVariance kind(String name) {
    KindVariance learned = kinds.get(name);
    return learned != null ? learned : priors.computeIfAbsent(name, KindVariance::new);
  }

  /** An event of this session has the size that it had at the last close. */
  private ComingEvent asLastSeen(ComingEvent event) {
    if (event.days() > 0 || event.isClosure()) {
      return event;
    }
    return atClose.coming().stream()
        .filter(one -> one.sessions() == 1 && one.kind().equals(event.kind()))
        .findFirst()
        .map(one -> event.times(one.impliedVariance() / event.impliedVariance()))
        .orElse(event);
  }

  /** With no time given, an event is over once implied variance has fallen by half its price. */
  private boolean hasPassed(ComingEvent event, Observation seen, List<ComingEvent> announced) {
    if (seen.isFinal() || event.isClosure()) {
      return true;
    }
    return timeOf(event, seen)
        .map(time -> !time.isAfter(seen.time()))
        .or(
            () ->
                quotes
                    .step(seen, event, announced, List.of(event))
                    .map(fall -> fall.variance() > event.impliedVariance() / 2))
        .orElse(true);
  }

  private static Optional<Instant> timeOf(ComingEvent event, Observation seen) {
    return seen.agenda().events().stream()
        .filter(one -> one.session().equals(seen.date()) && one.kind().equals(event.kind()))
        .findFirst()
        .map(ScheduledEvent::time);
  }

  private void learn(
      Observation session, List<ComingEvent> held, List<ComingEvent> announced, double ordinary) {
    double variance = ordinary + held.stream().mapToDouble(ComingEvent::variance).sum();
    double excess =
        level.realizedExcess(session) - held.stream().mapToDouble(ComingEvent::logRealized).sum();
    for (ComingEvent event : held.stream().distinct().toList()) {
      int count = Collections.frequency(held, event);
      KindVariance kind = kinds.computeIfAbsent(event.kind(), KindVariance::new);
      priors.remove(event.kind());
      kind.learn(
          session,
          count,
          ordinary,
          Math.max(ordinary, variance - count * event.variance()),
          event.isClosure() ? Optional.empty() : quotes.step(session, event, announced, held));
      if (!event.isClosure()) {
        kind.learnRealized(excess + event.logRealized());
      }
    }
  }

  /** Sizes the next event of each kind by its own quotes, and returns what those have shown. */
  private Map<String, NextEvent> refine(
      List<ComingEvent> coming,
      Observation seen,
      List<ComingEvent> announced,
      List<ComingEvent> passed) {
    Map<String, NextEvent> found = new TreeMap<>();
    for (int i = 0; i < coming.size(); i++) {
      ComingEvent event = coming.get(i);
      if (event.isClosure() || found.containsKey(event.kind())) {
        continue;
      }
      LocalDate session = seen.date().plusDays(event.days());
      NextEvent known = next.get(event.kind());
      NextEvent one =
          known != null && known.session().equals(session)
              ? known
              : new NextEvent(session, List.of());
      List<ComingEvent> others =
          announced.stream()
              .filter(other -> other.days() != event.days() || !other.kind().equals(event.kind()))
              .toList();
      one = one.with(quotes.step(seen, event, others, passed));
      found.put(event.kind(), one);
      coming.set(
          i,
          event.times(
              one.factor(
                  event.impliedVariance(),
                  kind(event.kind()).impliedDoubt(),
                  quotes.termStructure(seen, event, coming))));
    }
    return found;
  }

  /** Events cannot cost more than a contract that holds them. */
  private static void fitWithinQuotes(List<ComingEvent> coming, Observation seen) {
    for (ImpliedVariance quote : seen.implied()) {
      double room = OrdinarySession.MAX_EVENT_SHARE * quote.variance() * quote.years();
      double priced = ComingEvent.impliedWithin(coming, quote.days());
      if (priced > room && room > 0) {
        coming.replaceAll(one -> one.days() <= quote.days() ? one.times(room / priced) : one);
      }
    }
  }

  public void save(StateWriter out) {
    atClose.save(out);
    level.save(out);
    quotes.save(out);
    out.writeList(kinds.entrySet(), (one, to) -> one.getValue().save(to.writeText(one.getKey())));
    out.writeList(next.entrySet(), (one, to) -> one.getValue().save(to.writeText(one.getKey())));
  }

  public void restore(StateReader in) {
    atClose = MarketTime.restore(in);
    level.restore(in);
    quotes.restore(in);
    kinds.clear();
    for (int left = in.readInt(); left > 0; left--) {
      kinds.computeIfAbsent(in.readText(), KindVariance::new).restore(in);
    }
    next = new TreeMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      next.put(in.readText(), NextEvent.restore(in));
    }
  }
}
