package io.vrpmon.internal.testing;

import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.outputs.Output;
import java.util.ArrayList;
import java.util.List;

/** What a monitor published. */
public record Outputs(List<Output> list) {
  public static Outputs of(Monitor monitor, List<? extends JournalEntry> entries) {
    List<Output> list = new ArrayList<>();
    entries.forEach(entry -> monitor.accept(entry, list::add));
    return new Outputs(list);
  }

  public static Outputs of(Monitor monitor, JournalEntry entry) {
    return of(monitor, List.of(entry));
  }

  public <T extends Output> List<T> all(Class<T> type) {
    return list.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** Everything but alerts. */
  public List<Output> figures() {
    return list.stream()
        .filter(output -> !(output instanceof Output.Alert || output instanceof Output.Ongoing))
        .toList();
  }

  /** The outputs as text that tells all doubles apart, without their line and revision. */
  public static List<String> ofAnyVintage(List<? extends Output> outputs) {
    return outputs.stream()
        .map(output -> output.toString().replaceAll("line=\\d+, revision=\\d+", ""))
        .toList();
  }

  public Outputs ofModel(String model) {
    return new Outputs(
        list.stream().filter(output -> output.stamp().model().equals(model)).toList());
  }
}
