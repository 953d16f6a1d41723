package dev.blockwise.model.internal;

import dev.blockwise.plot.internal.Page;
import dev.blockwise.plot.internal.Showable;

/** Ties a public block to its data without publishing the data. */
public abstract class BlockHandle implements Showable {
  private final BlockData data;

  protected BlockHandle(BlockData data) {
    this.data = data;
  }

  protected final BlockData data() {
    return data;
  }

  @Override
  public final Page page() {
    return ModelPage.of(data);
  }

  @Override
  public final String toString() {
    return ModelPage.text(data);
  }
}
