package dev.blockwise.network;

import dev.blockwise.plot.Diagram;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A network as boxes and arrows. It draws unfinished and faulty networks too. */
final class NetworkPicture {
  private static final int MOST_BLOCKS = 60;
  private static final int MOST_NAMES = 5;
  private static final String WITH_DOMAIN = "block with a domain";
  private static final String WITHOUT_DOMAIN = "block defined everywhere";

  private NetworkPicture() {}

  static Diagram of(String name, List<NetworkBlock> all, Wiring wiring) {
    List<NetworkBlock> blocks = all.subList(0, Math.min(all.size(), MOST_BLOCKS));
    String cut =
        blocks.size() < all.size() ? " (" + blocks.size() + " of " + all.size() + " blocks)" : "";
    var diagram = new Diagram(name + cut);
    for (NetworkBlock block : blocks) {
      diagram.node(
          block.name(),
          label(block, wiring),
          block.restrictions().isEmpty() ? WITHOUT_DOMAIN : WITH_DOMAIN);
    }
    for (NetworkBlock block : blocks) {
      Map<String, List<String>> arrows = new LinkedHashMap<>();
      for (NetworkBlock.Input input : block.inputs()) {
        NetworkBlock from = wiring.producer(input.source());
        if (from != null && blocks.contains(from)) {
          arrows.computeIfAbsent(from.name(), any -> new ArrayList<>()).add(input.name());
        }
      }
      arrows.forEach((from, inputs) -> diagram.edge(from, block.name(), listed(inputs)));
    }
    return diagram;
  }

  /** The block's name, the network's own inputs that it takes, and its domains. */
  private static String label(NetworkBlock block, Wiring wiring) {
    List<String> taken =
        block.inputs().stream()
            .flatMap(input -> Stream.ofNullable(input.source()))
            .filter(source -> wiring.producer(source) == null)
            .toList();
    List<String> domains = block.restrictions().stream().map(Restriction::name).toList();
    return block.name()
        + (taken.isEmpty() ? "" : "\ntakes " + listed(taken))
        + (domains.isEmpty() ? "" : "\n[" + listed(domains) + "]");
  }

  private static String listed(List<String> names) {
    return names.size() <= MOST_NAMES
        ? String.join(", ", names)
        : String.join(", ", names.subList(0, MOST_NAMES - 1)) + ", ...";
  }
}
