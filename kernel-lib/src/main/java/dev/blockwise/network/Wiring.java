package dev.blockwise.network;

import dev.blockwise.model.ModelException;
import dev.blockwise.model.internal.Suggestions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which block feeds which, and an order in which they can be computed. */
final class Wiring {
  private final String network;
  private final List<NetworkBlock> blocks;
  private final Set<String> networkNames;
  private final Map<String, NetworkBlock> producers = new LinkedHashMap<>();

  Wiring(String network, List<NetworkBlock> blocks, Set<String> networkNames) {
    this.network = network;
    this.blocks = blocks;
    this.networkNames = networkNames;
    for (NetworkBlock block : blocks) {
      block.outputNames().forEach(output -> producers.put(block.name() + "." + output, block));
    }
  }

  /** The block that computes this source, or null if none does. */
  @Nullable NetworkBlock producer(@Nullable String source) {
    return producers.get(source);
  }

  /** Every block after those that feed it. */
  List<NetworkBlock> order() {
    blocks.forEach(this::requireKnownSources);
    Set<NetworkBlock> done = new LinkedHashSet<>();
    for (NetworkBlock block : blocks) {
      List<NetworkBlock> waiting = new ArrayList<>(List.of(block));
      while (!waiting.isEmpty()) {
        NetworkBlock last = waiting.get(waiting.size() - 1);
        Optional<NetworkBlock> feeder =
            feeders(last).filter(other -> !done.contains(other)).findFirst();
        if (feeder.isEmpty()) {
          done.add(waiting.remove(waiting.size() - 1));
        } else if (waiting.contains(feeder.get())) {
          throw cycle(waiting.subList(waiting.indexOf(feeder.get()), waiting.size()));
        } else {
          waiting.add(feeder.get());
        }
      }
    }
    return List.copyOf(done);
  }

  private Stream<NetworkBlock> feeders(NetworkBlock block) {
    return block.inputs().stream().flatMap(input -> Stream.ofNullable(producer(input.source())));
  }

  private void requireKnownSources(NetworkBlock block) {
    for (NetworkBlock.Input input : block.inputs()) {
      String source = input.source();
      if (source != null && !networkNames.contains(source) && !producers.containsKey(source)) {
        throw new ModelException(
            "Input %s of block %s comes from \"%s\", which is no variable, parameter or output in network \"%s\".%s"
                .formatted(
                    input.name(),
                    block.name(),
                    source,
                    network,
                    Suggestions.didYouMean(
                        source,
                        Stream.concat(networkNames.stream(), producers.keySet().stream()))));
      }
    }
  }

  /** Each block of the loop waits for the next, so the values flow the other way. */
  private ModelException cycle(List<NetworkBlock> loop) {
    List<String> names = new ArrayList<>(loop.stream().map(NetworkBlock::name).toList());
    names.add(names.get(0));
    Collections.reverse(names);
    return new ModelException(
        "Network \"%s\" has a cycle: %s. Cut it: feed one of these inputs from a new variable, and require with subjectTo that the variable equals the output."
            .formatted(network, String.join(" -> ", names)));
  }
}
