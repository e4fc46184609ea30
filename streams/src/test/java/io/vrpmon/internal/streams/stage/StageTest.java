package io.vrpmon.internal.streams.stage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;

class StageTest {
  @Test
  void aProcessorThatIsInitialisedAgainKeepsNothingOfItsEarlierLife() {
    List<Integer> counts = new ArrayList<>();
    var context = new MockProcessorContext<String, Outgoing>();
    var processor =
        Stage.<String>supplier(
                same ->
                    new Stage<>() {
                      private int seen;

                      @Override
                      public void process(Record<String, byte[]> record) {
                        counts.add(++seen);
                      }

                      @Override
                      public void tick(long millis) {}
                    })
            .get();

    for (int life = 0; life < 2; life++) {
      processor.init(context);
      processor.process(new Record<>("SPX", new byte[0], 0));
    }

    assertThat(counts).containsExactly(1, 1);
    assertThat(context.scheduledPunctuators())
        .extracting(MockProcessorContext.CapturedPunctuator::cancelled)
        .containsExactly(true, false);
  }
}
