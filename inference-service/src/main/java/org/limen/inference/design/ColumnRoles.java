package org.limen.inference.design;

import java.util.List;

/** The name of the column that plays each part; empty where an optional part is not played. */
public record ColumnRoles(
        List<String> markers,
        String outcome,
        List<String> covariates,
        String weight,
        String cluster,
        String time,
        String fold) {}
