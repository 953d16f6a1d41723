package dev.blockwise.kernel;

import dev.blockwise.plot.internal.Page;
import dev.blockwise.plot.internal.TextGrid;
import java.util.stream.Collectors;

/**
 * Pages and grids as HTML. Styles are inline and colours are the theme's own or translucent, so
 * that they survive in an untrusted notebook and suit light and dark themes alike.
 */
final class Html {
  /** MathJax 2 and 3 leave these elements alone, so "$5 or $6" stays text. */
  private static final String NO_MATHS = "class=\"tex2jax_ignore mathjax_ignore\"";

  private Html() {}

  static String page(Page page) {
    return page.parts().stream().map(Html::part).collect(Collectors.joining("\n"));
  }

  private static String part(Page.Part part) {
    if (part instanceof Page.Heading heading) {
      return words("margin:8px 0 4px 0", "<b>" + escape(heading.text()) + "</b>");
    }
    if (part instanceof Page.Text text) {
      return words("margin:4px 0 8px 0;max-width:56em", escape(text.text()));
    }
    if (part instanceof Page.Banner banner) {
      return banner(banner);
    }
    if (part instanceof Page.Maths maths) {
      // Inline maths stays at the left margin, under its heading.
      return "<div style=\"margin:4px 0 8px 16px;padding:2px 0;overflow-x:auto\">$"
          + entities(maths.latex())
          + "$</div>";
    }
    if (part instanceof Page.Grid grid) {
      return grid(TextGrid.of(grid.table()));
    }
    Picture picture = Picture.of(((Page.Picture) part).chart());
    return "<div style=\"margin:8px 0\"><img src=\"data:image/png;base64,"
        + picture.base64()
        + ("\" width=\"" + picture.width())
        + ("\" alt=\"" + entities(picture.description()) + "\"></div>");
  }

  private static String banner(Page.Banner banner) {
    String colour =
        switch (banner.tone()) {
          case GOOD -> "0,158,115";
          case NEUTRAL -> "128,128,128";
          case WARNING -> "230,159,0";
          case BAD -> "213,94,0";
        };
    return words(
        "margin:4px 0 8px 0;padding:6px 10px;max-width:56em;"
            + ("border-left:4px solid rgb(" + colour + ");")
            + ("background-color:rgba(" + colour + ",0.15)"),
        "<b>" + escape(banner.lead()) + "</b> " + escape(banner.text()));
  }

  static String grid(TextGrid grid) {
    var out = new StringBuilder();
    if (!grid.title().isEmpty()) {
      out.append("<div><i>").append(escape(grid.title())).append("</i></div>");
    }
    out.append("<table style=\"margin:2px 0;table-layout:auto\"><thead>");
    out.append(row(grid, 0, "th")).append("</thead><tbody>");
    for (int i = 1; i < grid.rows().size(); i++) {
      out.append(row(grid, i, "td"));
    }
    out.append("</tbody></table>");
    if (!grid.size().isEmpty()) {
      out.append("<small>").append(grid.size()).append("</small>");
    }
    return words("margin:4px 0 8px 0;overflow-x:auto", out.toString());
  }

  private static String row(TextGrid grid, int i, String tag) {
    var out = new StringBuilder("<tr>");
    for (int j = 0; j < grid.numeric().size(); j++) {
      String number = tag.equals("td") ? "text-align:right;white-space:nowrap" : "text-align:right";
      out.append(
              "<"
                  + tag
                  + " style=\""
                  + (grid.numeric().get(j) ? number : "text-align:left")
                  + "\">")
          .append(escape(grid.rows().get(i).get(j)))
          .append("</" + tag + ">");
    }
    return out.append("</tr>").toString();
  }

  private static String words(String style, String html) {
    return "<div " + NO_MATHS + " style=\"" + style + "\">" + html + "</div>";
  }

  private static String escape(String text) {
    return entities(text).replace("\n", "<br>");
  }

  private static String entities(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
