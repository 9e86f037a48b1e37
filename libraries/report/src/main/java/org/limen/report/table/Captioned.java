package org.limen.report.table;

/** A table for people, and its caption. */
public record Captioned(String caption, Sheet sheet) {}
