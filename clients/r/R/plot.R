# A fit's figures in base graphics.

legend_size <- 0.8

plot.limen_fit <- function(x, marker = NULL, group = NULL, horizon = NULL, efficacy = FALSE, ..., which = NULL,
                           overlay = FALSE) {
  # In a layout of the caller's own, a plot keeps to its one place.
  room <- if (prod(graphics::par("mfrow")) > 1) 1 else 0
  plot <- fetch_plot(x, which, efficacy, list(marker, group, horizon), overlay, room)
  own <- list(...)
  count <- length(plot$panels)
  if (count > 1) {
    columns <- ceiling(sqrt(count))
    layout <- graphics::par(mfrow = c(ceiling(count / columns), columns), oma = c(0, 0, 0, 0),
                            mar = c(4.1, 4.1, 1, 1))
    on.exit(graphics::par(layout))
  }
  columns <- legend_columns(plot$legend, graphics::par(if (count > 1) "din" else "fin")[1])
  above <- legend_size * (ceiling(length(plot$legend) / columns) + 1)
  margins <- margins_for(plot$panels, own, if (count > 1) 0 else above)
  # Margins that suffice are left alone, so that more can be drawn on the plot.
  if (any(margins > graphics::par("mar"))) {
    before <- graphics::par(mar = pmax(margins, graphics::par("mar")))
    on.exit(graphics::par(before), add = TRUE, after = FALSE)
  }
  if (count > 1) {
    graphics::par(oma = c(0, 0, above, 0))
  }
  for (panel in plot$panels) {
    draw_panel(panel, own)
  }
  draw_legend(plot$legend, columns, if (count > 1) "ndc" else "nfc")
  invisible(x)
}

line_height <- function() {
  graphics::par("cin")[2] * graphics::par("cex")
}

width_in_lines <- function(texts, size = 1) {
  max(0, graphics::strwidth(texts, "inches", cex = size)) / line_height()
}

legend_columns <- function(keys, inches) {
  widest <- width_in_lines(vapply(keys, `[[`, "", "text"), legend_size) + 3.4
  rows <- ceiling(length(keys) / max(1, floor(inches / line_height() / widest)))
  max(1, ceiling(length(keys) / max(1, rows)))
}

title_of <- function(panel, own) {
  if (!is.null(own[["main"]])) {
    return(own[["main"]])
  }
  # Bold letters are about half a line wide.
  paste(strwrap(panel$title, 1.7 * (graphics::par("fin")[1] / line_height() - 3)), collapse = "\n")
}

margins_for <- function(panels, own, above) {
  y <- panels[[1]]$y
  titles <- unlist(lapply(lapply(panels, title_of, own), as.character))
  title_lines <- max(0, lengths(strsplit(titles, "\n", fixed = TRUE)))
  left <- if (y$scale == "rows") width_in_lines(y$tick_labels, 0.9) + 1.5 else 0
  c(0, left, above + 1.5 * title_lines, if (length(y$notes) > 0) width_in_lines(y$notes, 0.9) + 1.5 else 0)
}

draw_panel <- function(panel, own) {
  frame <- list(x = panel$x$limits, y = panel$y$limits, type = "n", xaxs = "i", yaxs = "i", xaxt = "n", yaxt = "n",
                log = if (panel$x$scale == "log") "x" else "", bty = "l", xlab = panel$x$label, ylab = panel$y$label)
  do.call(graphics::plot.default, utils::modifyList(frame, own[names(own) != "main"]), quote = TRUE)
  graphics::title(title_of(panel, own), line = 0.5, cex.main = 1)
  draw_axis(1, panel$x, own, c("xaxt", "xlim"))
  draw_axis(2, panel$y, own, c("yaxt", "ylim"))
  for (shape in panel$shapes) {
    draw_shape(shape)
  }
}

# `settings` names the caller's arguments that take over the axis, and that move its ends.
draw_axis <- function(side, axis, own, settings) {
  if (!is.null(own[[settings[1]]]) || isFALSE(own$axes)) {
    return()
  }
  given <- axis$scale == "rows" || (axis$scale == "log" && !any(c("log", settings[2]) %in% names(own)))
  ticks <- if (given) axis$ticks else graphics::axTicks(side)
  labels <- if (given) axis$tick_labels else tick_labels(ticks, axis$scale)
  graphics::axis(side, ticks, labels, las = 1, cex.axis = 0.9, mgp = c(3, 0.7, 0), gap.axis = if (side == 2) -1 else NA)
  if (length(axis$notes) > 0) {
    graphics::axis(4, ticks, axis$notes, las = 1, cex.axis = 0.9, tick = FALSE, gap.axis = -1)
  }
}

draw_shape <- function(shape) {
  x <- shape$x
  y <- shape$y
  # A symbol on an axis is drawn whole.
  inside <- abs(graphics::grconvertX(x, to = "npc") - 0.5) < 0.501 &
    abs(graphics::grconvertY(y, to = "npc") - 0.5) < 0.501
  switch(
    shape$form,
    area = graphics::polygon(x, y, col = shape$colour, border = NA),
    line = graphics::lines(x, y, col = shape$colour, lwd = shape$lwd, lty = shape$lty, lend = "butt"),
    symbols = graphics::points(x[inside], y[inside], pch = shape$pch, col = shape$colour, bg = shape$bg, cex = 0.8,
                               xpd = TRUE),
    label = graphics::text(x, y, shape$text, srt = 90, adj = c(1, 0.5), cex = legend_size)
  )
}

draw_legend <- function(keys, columns, region) {
  if (length(keys) == 0) {
    return()
  }
  each <- function(name) unlist(lapply(keys, `[[`, name))
  form <- each("form")
  graphics::legend(
    graphics::grconvertX(0.5, region), graphics::grconvertY(1, region), paste0(each("text"), "    "), xjust = 0.5,
    xpd = NA, ncol = columns, bty = "n", cex = legend_size, col = each("colour"), pt.bg = each("bg"), pt.lwd = 1,
    lty = ifelse(form == "line", each("lty"), "blank"), lwd = each("lwd"),
    pch = ifelse(form == "area", 15, ifelse(form == "tick", 124, each("pch"))), pt.cex = ifelse(form == "area", 2, 0.8)
  )
}
