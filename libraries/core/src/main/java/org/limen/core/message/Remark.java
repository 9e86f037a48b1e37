package org.limen.core.message;

/** Something that the reader of a result should know: a stable code and a sentence. */
public record Remark(String code, String message) {}
