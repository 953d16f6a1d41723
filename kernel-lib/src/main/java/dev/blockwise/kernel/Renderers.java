package dev.blockwise.kernel;

import dev.blockwise.plot.internal.Showable;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.kernel.display.Renderer;
import java.util.Map;
import java.util.Optional;
import org.knowm.xchart.internal.chartpart.Chart;

/** How values show in a notebook. Each has a plain-text form too. */
final class Renderers {
  private static final int LONGEST_TEXT = 100_000;

  private Renderers() {}

  /** Registered for {@code Object}, so a renderer that a user adds for a type comes first. */
  static void register(Renderer renderer) {
    renderer
        .createRegistration(Object.class)
        .preferring("text/plain")
        .supporting("text/html", "image/png")
        .register((value, context) -> render(value, context.getOutputContainer()));
  }

  static void render(Object value, DisplayData out) {
    if (value instanceof Showable showable) {
      out.putHTML(Html.page(showable.page()));
      out.putText(cut(value.toString()));
    } else if (value instanceof Chart<?, ?> chart) {
      Picture picture = Picture.of(chart);
      out.putData("image/png", picture.base64());
      out.putMetaData("image/png", Map.of("width", picture.width(), "height", picture.height()));
      out.putText(picture.description());
    } else {
      Optional<Grid> grid = Grid.of(value);
      grid.ifPresent(cells -> out.putHTML(Html.grid(cells)));
      out.putText(cut(grid.map(Grid::text).orElseGet(() -> text(value))));
    }
  }

  private static String text(Object value) {
    return value.getClass().isArray() ? Grid.entry(value) : String.valueOf(value.toString());
  }

  private static String cut(String text) {
    return text.length() <= LONGEST_TEXT
        ? text
        : text.substring(0, LONGEST_TEXT) + " ... (" + text.length() + " characters)";
  }
}
