package io.vrpmon.internal.streams.records;

import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.InputTiming;
import io.vrpmon.schemas.Contract;
import io.vrpmon.schemas.TenorVariance;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Conversions that several records share. The model's NaN is Avro's null. */
final class Fields {
  private Fields() {}

  static @Nullable Double orNull(double value) {
    return Double.isNaN(value) ? null : value;
  }

  static double orNaN(@Nullable Double value) {
    return value == null ? Double.NaN : value;
  }

  static List<TenorVariance> tenors(List<ImpliedVariance> variances) {
    return variances.stream()
        .map(one -> new TenorVariance(one.days(), one.variance(), contract(one.kind())))
        .toList();
  }

  static List<ImpliedVariance> variances(List<TenorVariance> tenors) {
    return tenors.stream()
        .map(one -> new ImpliedVariance(kind(one.getContract()), one.getDays(), one.getVariance()))
        .toList();
  }

  static List<String> labels(Set<Channel> channels) {
    return channels.stream().sorted().map(Channel::label).toList();
  }

  static InputTiming timing(Map<String, Double> ages, boolean releasedBySilence) {
    Map<Channel, Double> known = new EnumMap<>(Channel.class);
    for (Channel channel : Channel.values()) {
      known.compute(channel, (key, none) -> ages.get(key.label()));
    }
    return new InputTiming(known, releasedBySilence);
  }

  private static Contract contract(ImpliedVariance.Kind kind) {
    return kind == ImpliedVariance.Kind.SWAP ? Contract.SWAP : Contract.LOG_CONTRACT;
  }

  private static ImpliedVariance.Kind kind(Contract contract) {
    return contract == Contract.SWAP
        ? ImpliedVariance.Kind.SWAP
        : ImpliedVariance.Kind.LOG_CONTRACT;
  }
}
