package org.limen.core.estimation;

import java.util.List;

/** How a regression was fitted. It has no scores if its value was known without fitting. */
public record FitReport(NuisanceKind kind, List<Score> scores) {}
