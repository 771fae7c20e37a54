package dev.quickmatch.codec;

/** A long text that many records repeat. A chunk holds it once, and it is read back as a {@link String}. */
record SharedText(String text) {}
