package dev.blockwise.plot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.geom.Rectangle2D;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiagramTest {
  @TempDir Path folder;

  @Test
  void childrenStandSideBySideBelowTheirParentEvenIfTheyAnswer() {
    Diagram diagram = new Diagram("t").edge("c", "a", "price").edge("a", "c", "use").edge("c", "b");
    Map<String, Drawn.Place> texts = Drawn.texts(diagram, folder);
    assertEquals(texts.get("a").y(), texts.get("b").y(), 0.1);
    assertTrue(texts.get("c").y() < texts.get("price").y());
    assertTrue(texts.get("price").y() < texts.get("a").y());
    assertTrue(texts.get("a").x() < texts.get("c").x() && texts.get("c").x() < texts.get("b").x());
  }

  @Test
  void boxesOfAnyGraphNeverOverlap() {
    var random = new Random(3);
    for (int trial = 0; trial < 300; trial++) {
      int count = 1 + random.nextInt(25);
      List<Rectangle2D> boxes = new ArrayList<>();
      List<int[]> arrows = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        boxes.add(new Rectangle2D.Double(0, 0, 22 + random.nextInt(150), 24 + random.nextInt(40)));
      }
      for (int e = random.nextInt(2 * count); e > 0; e--) {
        arrows.add(new int[] {random.nextInt(count), random.nextInt(count)});
      }
      new Layering(boxes, arrows, 30 * random.nextInt(2), random.nextBoolean()).arrange();
      for (int i = 0; i < count; i++) {
        for (int j = 0; j < i; j++) {
          assertFalse(boxes.get(i).intersects(boxes.get(j)), "trial " + trial);
        }
      }
    }
  }

  @Test
  void aLongChainWindsIntoThePage() {
    var chain = new Diagram("chain");
    for (int i = 0; i < 60; i++) {
      chain.edge("link " + i, "link " + (i + 1));
    }
    assertTrue(chain.getWidth() < 1000 && chain.getHeight() < 600);
    assertTrue(Drawn.texts(chain, folder).containsKey("link 60"));
  }

  @Test
  void anEmptyDiagramIsDrawnAndAHugeOneRefused() {
    var diagram = new Diagram("only a title");
    assertEquals(List.of("only a title"), List.copyOf(Drawn.texts(diagram, folder).keySet()));
    for (int i = 0; i < 500; i++) {
      diagram.node("n" + i, "n");
    }
    var error = assertThrows(IllegalArgumentException.class, () -> diagram.node("more", "n"));
    assertTrue(error.getMessage().contains("at most 500 boxes"));
  }
}
