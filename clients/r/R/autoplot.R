# A fit's figures in ggplot2.

utils::globalVariables(".data")

autoplot_fit <- function(object, which = NULL, marker = NULL, group = NULL, horizon = NULL, efficacy = FALSE,
                         overlay = FALSE, ...) {
  plot <- fetch_plot(object, which, efficacy, list(marker, group, horizon), overlay)
  panels <- plot$panels
  first <- panels[[1]]
  titles <- vapply(panels, `[[`, "", "title")
  ends <- lapply(panels, function(panel) panel$x$limits)
  corners <- data.frame(x = unlist(ends), y = first$y$limits, panel = rep(seq_along(panels), each = 2))
  ggplot2::ggplot(corners, ggplot2::aes(.data$x, .data$y)) + ggplot2::geom_blank() +
    shape_layers(panels) + legend_layer(plot$legend) + x_scale(lapply(panels, `[[`, "x")) + y_scale(first$y) +
    ggplot2::coord_cartesian(if (length(unique(ends)) == 1) ends[[1]], first$y$limits, expand = FALSE) +
    ggplot2::labs(x = first$x$label, y = first$y$label, title = if (length(panels) == 1 && nzchar(titles)) titles) +
    ggplot2::theme_classic() +
    ggplot2::theme(legend.position = "bottom", strip.background = ggplot2::element_blank(),
                   panel.spacing = grid::unit(12, "pt"), plot.margin = ggplot2::margin(8, 14, 6, 6)) +
    if (length(panels) > 1) {
      wrapped <- vapply(strwrap(titles, 34, simplify = FALSE), paste, "", collapse = "\n")
      named <- function(panel) wrapped[as.integer(panel)]
      ggplot2::facet_wrap("panel", scales = "free_x", labeller = ggplot2::as_labeller(named))
    }
}

# One layer for each look, in the order in which the looks last appear.
shape_layers <- function(panels) {
  shapes <- unlist(Map(function(panel, k) lapply(panel$shapes, c, panel = k), panels, seq_along(panels)), FALSE)
  looks <- vapply(shapes, function(shape) toString(shape[c("form", "colour", "lwd", "lty", "pch", "bg", "text")]), "")
  forms <- match(vapply(shapes, `[[`, "", "form"), c("area", "line", "symbols", "label"))
  lapply(unique(looks[order(forms)], fromLast = TRUE), function(look) {
    alike <- shapes[looks == look]
    sizes <- lengths(lapply(alike, `[[`, "x"))
    each <- function(name) unlist(lapply(alike, `[[`, name))
    shape_layer(alike[[1]], data.frame(x = each("x"), y = each("y"), panel = rep(each("panel"), sizes),
                                       piece = rep(seq_along(alike), sizes)))
  })
}

shape_layer <- function(shape, rows) {
  pieces <- ggplot2::aes(group = .data$piece)
  switch(
    shape$form,
    area = ggplot2::geom_polygon(pieces, rows, fill = shape$colour),
    line = ggplot2::geom_path(pieces, rows, colour = shape$colour, linetype = shape$lty,
                              linewidth = shape$lwd / ggplot2::.pt),
    symbols = ggplot2::geom_point(data = rows, colour = shape$colour, fill = shape$bg, shape = shape$pch),
    label = ggplot2::geom_text(data = rows, label = shape$text, angle = 90, hjust = 1, size = 3)
  )
}

# The entries mix lines, areas and symbols, which no one geom's legend can. So an empty layer draws each, and tells
# them apart by an opacity that is never shown.
legend_layer <- function(keys) {
  if (length(keys) == 0) {
    return(NULL)
  }
  texts <- vapply(keys, `[[`, "", "text")
  rows <- data.frame(x = NA_real_, y = NA_real_, panel = 1, entry = factor(texts, texts))
  glyph <- function(data, ...) key_grob(keys[[round(data$alpha * length(keys))]])
  list(
    ggplot2::geom_point(ggplot2::aes(alpha = .data$entry), rows, na.rm = TRUE, key_glyph = glyph),
    ggplot2::scale_alpha_manual(NULL, values = seq_along(keys) / length(keys)),
    ggplot2::guides(alpha = ggplot2::guide_legend(ncol = min(4, max(1, 80 %/% (max(nchar(texts)) + 4))), byrow = TRUE))
  )
}

key_grob <- function(key) {
  pen <- grid::gpar(col = key$colour, lwd = key$lwd, lty = key$lty, lineend = "butt")
  grid::grobTree(
    switch(
      key$form,
      area = grid::rectGrob(height = 0.6, gp = grid::gpar(fill = key$colour, col = NA)),
      line = grid::segmentsGrob(0, 0.5, 1, 0.5, gp = pen),
      tick = grid::segmentsGrob(0.5, 0.25, 0.5, 0.75, gp = pen)
    ),
    if (!is.na(key$pch)) {
      grid::pointsGrob(0.5, 0.5, key$pch, grid::unit(6, "pt"), "npc", gp = grid::gpar(col = key$solid, fill = key$bg))
    }
  )
}

x_scale <- function(axes) {
  scale <- axes[[1]]$scale
  labels <- function(ticks) tick_labels(if (scale == "log") signif(ticks, 5) else ticks, scale)
  if (scale != "log") {
    return(ggplot2::scale_x_continuous(labels = labels))
  }
  # A scale is not told which panel it is drawing, only that panel's ends.
  ticks <- function(limits) {
    axes[[which.min(vapply(axes, function(axis) sum(abs(log(axis$limits / limits))), 0))]]$ticks
  }
  ggplot2::scale_x_log10(breaks = ticks, labels = labels)
}

y_scale <- function(axis) {
  if (axis$scale != "rows") {
    return(ggplot2::scale_y_continuous(labels = function(ticks) tick_labels(ticks, axis$scale)))
  }
  notes <- if (length(axis$notes) > 0) ggplot2::dup_axis(labels = axis$notes) else ggplot2::waiver()
  ggplot2::scale_y_continuous(breaks = axis$ticks, labels = axis$tick_labels, sec.axis = notes)
}
