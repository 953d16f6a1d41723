package dev.blockwise.plot;

import java.awt.Graphics2D;

/** Something drawn in the plotting area of a figure. */
interface Layer {
  /** Tells the axes what they have to cover. */
  void cover(Scale.Extent x, Scale.Extent y);

  void paint(Graphics2D g, Frame frame);

  /** Adds this layer's entries to the legend. */
  void explain(Legend legend);
}
