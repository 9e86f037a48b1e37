# Asks the engine for a plot, as a limen.v1.Plot, and reads it in R's graphical terms.

symbol_codes <- c(circle = 21, square = 22, diamond = 23, triangle = 24, none = NA)

fetch_plot <- function(fit, which, efficacy, chosen, overlay, most_panels = 0) {
  if (isTRUE(efficacy) && !is.null(which)) {
    fail("give `which` or `efficacy`, not both", "CONFLICTING_OPTIONS")
  }
  texts <- Map(function(number, values) wire_texts(number, as_text(values)), 2:4, chosen)
  request <- c(wire_texts(1, if (isTRUE(efficacy)) "efficacy" else which), unlist(texts),
               wire_count(5, isTRUE(overlay)), wire_count(6, most_panels))
  events <- run_on_fit("plot", fit, more = wire_field(10, request))$events
  plot <- messages_field(events, event_numbers[["plot"]])[[1]]
  list(panels = lapply(messages_field(plot, 1), read_panel), legend = lapply(messages_field(plot, 2), read_shape))
}

read_panel <- function(fields) {
  list(title = c(texts_field(fields, 1), "")[1], x = read_axis(messages_field(fields, 2)[[1]]),
       y = read_axis(messages_field(fields, 3)[[1]]), shapes = lapply(messages_field(fields, 4), read_shape))
}

read_axis <- function(fields) {
  list(label = c(texts_field(fields, 1), "")[1], limits = numbers_field(fields, 2), scale = text_field(fields, 3),
       ticks = numbers_field(fields, 4), tick_labels = texts_field(fields, 5), notes = texts_field(fields, 6))
}

read_shape <- function(fields) {
  colour <- text_field(fields, 2)
  width <- number_field(fields, 3)
  # R measures a line's width in 96ths of an inch, and its dashes in widths.
  dashes <- pmin(15, pmax(1, round(numbers_field(fields, 4) / width)))
  list(
    form = text_field(fields, 1), colour = colour, solid = substr(colour, 1, 7), lwd = width * 96 / 72,
    lty = if (length(dashes) > 0) paste(sprintf("%X", dashes), collapse = "") else "solid",
    pch = symbol_codes[[text_field(fields, 5)]], bg = if (is.null(fields[["6"]])) substr(colour, 1, 7) else "white",
    text = text_field(fields, 7), x = numbers_field(fields, 8), y = numbers_field(fields, 9)
  )
}

tick_labels <- function(ticks, scale) {
  if (scale == "percent") sprintf("%.6g%%", 100 * ticks) else sprintf("%.10g", ticks)
}
