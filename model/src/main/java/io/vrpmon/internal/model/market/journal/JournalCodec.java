package io.vrpmon.internal.model.market.journal;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.agenda.Agenda;
import java.time.LocalDate;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The binary form of observations, parameter sets and corrections inside saved state. */
public final class JournalCodec {
  private JournalCodec() {}

  /** Writes what models read, and so not the closing prices or the agenda. */
  public static void write(Observation seen, StateWriter out) {
    out.writeDate(seen.date()).writeInstant(seen.time()).writeBoolean(seen.isFinal());
    out.writeDouble(seen.sessions()).writeDouble(seen.logReturn()).writeDouble(seen.rate());
    RealizedMeasures realized = seen.realized();
    out.writeDouble(realized.variance())
        .writeDouble(realized.bipower())
        .writeDouble(realized.quarticity());
    out.writeDouble(realized.jumpStatistic()).writeDouble(realized.overnightReturn());
    out.writeInt(realized.returns()).writeDouble(realized.coverage());
    out.writeList(
        seen.implied(),
        (one, to) ->
            to.writeBoolean(one.kind() == ImpliedVariance.Kind.SWAP)
                .writeDouble(one.days())
                .writeDouble(one.variance()));
    out.writeList(seen.cumulants(), JournalCodec::writeCumulants);
    out.writeList(
        seen.options(),
        (one, to) ->
            to.writeDouble(one.days())
                .writeDouble(one.strike())
                .writeDouble(one.forward())
                .writeDouble(one.discount())
                .writeDouble(one.call())
                .writeDouble(one.volatility()));
    out.writeList(seen.stale(), (channel, to) -> to.writeText(channel.name()));
  }

  public static void write(ParameterSet set, StateWriter out) {
    out.writeText(set.model()).writeText(set.version());
    writeValues(set.parameters(), out);
    writeValues(set.sd(), out);
    out.writeList(set.draws(), JournalCodec::writeValues);
    writeDate(set.dataThrough(), out);
    writeDate(set.effectiveFrom(), out);
  }

  public static void writeWithPrices(Observation closed, StateWriter out) {
    write(closed, out);
    out.writeDouble(closed.prices().official()).writeDouble(closed.prices().ticked());
    closed.agenda().save(out.writeDouble(closed.prices().adjustment()));
  }

  public static void write(Correction correction, StateWriter out) {
    out.writeText(correction.author()).writeText(correction.reason());
    out.writeList(
        correction.sessions(),
        (session, to) -> {
          writeWithPrices(session.values(), to);
          to.writeList(
              session.voided().stream().sorted().toList(),
              (input, list) -> list.writeText(input.label()));
          to.writeList(session.voidedTenors(), (days, list) -> list.writeDouble(days));
        });
  }

  public static Observation readWithPrices(StateReader in) {
    return readObservation(in)
        .withPrices(new ClosingPrices(in.readDouble(), in.readDouble(), in.readDouble()))
        .withAgenda(Agenda.restore(in));
  }

  public static Correction readCorrection(StateReader in) {
    return new Correction(
        in.readText(),
        in.readText(),
        in.readList(
            from ->
                new SessionCorrection(
                    readWithPrices(from),
                    Set.copyOf(
                        from.readList(list -> SessionCorrection.Input.named(list.readText()))),
                    from.readList(StateReader::readDouble))));
  }

  public static Observation readObservation(StateReader in) {
    return new Observation(
        in.readDate(),
        in.readInstant(),
        in.readBoolean(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        new RealizedMeasures(
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readInt(),
            in.readDouble()),
        in.readList(
            from ->
                new ImpliedVariance(
                    from.readBoolean()
                        ? ImpliedVariance.Kind.SWAP
                        : ImpliedVariance.Kind.LOG_CONTRACT,
                    from.readDouble(),
                    from.readDouble())),
        in.readList(JournalCodec::readCumulants),
        in.readList(
            from ->
                new OptionPrice(
                    from.readDouble(),
                    from.readDouble(),
                    from.readDouble(),
                    from.readDouble(),
                    from.readDouble(),
                    from.readDouble())),
        Set.copyOf(in.readList(from -> Channel.valueOf(from.readText()))),
        ClosingPrices.NONE,
        InputTiming.NONE,
        Agenda.NONE);
  }

  public static ParameterSet readParameterSet(StateReader in) {
    return new ParameterSet(
        in.readText(),
        in.readText(),
        readValues(in),
        readValues(in),
        in.readList(JournalCodec::readValues),
        readDate(in),
        readDate(in));
  }

  /** A negated tenor says that errors follow, so cumulants without them read as in format 1. */
  private static void writeCumulants(Cumulants one, StateWriter out) {
    out.writeDouble(one.isExtrapolated() ? -one.days() : one.days());
    out.writeDouble(one.second()).writeDouble(one.third());
    if (one.isExtrapolated()) {
      out.writeDouble(one.secondError()).writeDouble(one.thirdError());
    }
  }

  private static Cumulants readCumulants(StateReader in) {
    double days = in.readDouble();
    return days < 0
        ? new Cumulants(-days, in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble())
        : new Cumulants(days, in.readDouble(), in.readDouble());
  }

  private static void writeValues(Map<String, Double> values, StateWriter out) {
    out.writeList(
        values.entrySet(),
        (entry, to) -> to.writeText(entry.getKey()).writeDouble(entry.getValue()));
  }

  private static Map<String, Double> readValues(StateReader in) {
    return in.readList(from -> Map.entry(from.readText(), from.readDouble())).stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  private static void writeDate(@Nullable LocalDate date, StateWriter out) {
    out.writeBoolean(date != null);
    if (date != null) {
      out.writeDate(date);
    }
  }

  private static @Nullable LocalDate readDate(StateReader in) {
    return in.readBoolean() ? in.readDate() : null;
  }
}
