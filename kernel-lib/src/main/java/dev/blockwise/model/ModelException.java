package dev.blockwise.model;

/** A model is invalid, or a method cannot take it. The message gives the place and the remedy. */
public final class ModelException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public ModelException(String message) {
    super(message);
  }
}
