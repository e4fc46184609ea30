package io.vrpmon.internal.streams.stage;

import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;

/** A value on its way out of a processor, with the name of its topic. */
public record Outgoing(String topic, byte[] value) {
  /** Stands for the internal topic between the intake and the ordering stage. */
  public static final String ARRIVALS = "";

  public static void toTheirTopics(KStream<String, Outgoing> stream, String sink) {
    Serde<Outgoing> values = Serdes.serdeFrom((topic, outgoing) -> outgoing.value(), Outgoing::new);
    stream.to(
        (key, outgoing, context) -> outgoing.topic(),
        Produced.with(Serdes.String(), values).withName(sink));
  }
}
