package dev.blockwise.model;

/**
 * A comparison of two expressions, such as {@code x.plus(y).atMost(6)}, for {@link
 * Block#subjectTo(String, Relation)}. Only Blockwise implements this interface.
 */
public interface Relation {}
