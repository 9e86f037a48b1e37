# A result's curves in base graphics.

curve_styles <- data.frame(
  estimator = c("srtmle", "bintmle", "unadjusted"),
  name = c("Adjusted (srTMLE)", "Adjusted (binTMLE)", "Unadjusted"),
  col = c("#005A8F", "#009E73", "#E08A00"),
  lty = c(1, 3, 2),
  pch = c(21, 24, 22)
)

plot.limen_fit <- function(x, marker = NULL, group = NULL, horizon = NULL, efficacy = FALSE, ...) {
  rows <- one_panel(x$results, list(marker = marker, group = group, horizon = horizon))
  if (efficacy && !"efficacy" %in% names(rows)) {
    stop("efficacy needs an analysis with a reference arm", call. = FALSE)
  }
  logarithmic <- "threshold_natural" %in% names(rows)
  rows$x <- if (logarithmic) rows$threshold_natural else rows$threshold
  if (efficacy) {
    limits <- c("lower", "upper", "band_lower", "band_upper")
    rows[c("estimate", limits)] <- rows[c("efficacy", paste0("efficacy_", limits))]
  }
  styles <- curve_styles[curve_styles$estimator %in% rows$estimator, ]
  main <- with_corners(rows[rows$estimator == styles$estimator[1], ])
  draw_frame(rows, main, efficacy, logarithmic, list(...))
  shades <- c(grDevices::adjustcolor(styles$col[1], 0.25), grDevices::adjustcolor(styles$col[1], 0.13))
  draw_area(main$x, main$lower, main$upper, shades[1], main$own)
  draw_area(main$x, main$band_lower, main$band_upper, shades[2], main$own)
  for (k in rev(seq_len(nrow(styles)))) {
    curve <- rows[rows$estimator == styles$estimator[k], ]
    graphics::lines(with_corners(curve)[c("x", "estimate")], col = styles$col[k], lty = styles$lty[k])
    graphics::points(curve$x, curve$estimate, col = styles$col[k], pch = styles$pch[k],
                     bg = ifelse(curve$status == "OK", styles$col[k], "white"))
  }
  draw_legend(styles, shades, any(rows$status != "OK"), if (efficacy) "bottomleft" else "topleft")
  invisible(x)
}

# The rows with a band. One that is just past a tie is repeated at the tie, so that the line steps there.
with_corners <- function(rows) {
  rows <- rows[!is.na(rows$band_upper), ]
  corners <- rows[which(rows$jump_at %in% rows$threshold), ]
  corners$x <- rows$x[match(corners$jump_at, rows$threshold)]
  rows <- cbind(rbind(rows, corners), own = rep(c(TRUE, FALSE), c(nrow(rows), nrow(corners))))
  rows[order(rows$x, rows$threshold), ]
}

one_panel <- function(rows, chosen) {
  for (key in intersect(names(chosen), names(rows))) {
    wanted <- if (is.null(chosen[[key]])) rows[[key]][1] else chosen[[key]]
    if (!wanted %in% rows[[key]]) {
      stop(key, " must be one of ", toString(unique(rows[[key]])), call. = FALSE)
    }
    rows <- rows[rows[[key]] == wanted, ]
  }
  rows
}

draw_frame <- function(rows, main, efficacy, logarithmic, own) {
  sound <- if (any(main$status == "OK")) main[main$status == "OK", ] else main
  heights <- range(if (efficacy) 1 else 0, rows$estimate, pmax(-1, sound$band_lower), sound$band_upper, na.rm = TRUE)
  # Room for the legend.
  heights <- heights + diff(heights) * if (efficacy) c(-0.2, 0) else c(0, 0.2)
  keys <- intersect(c("group", "horizon"), names(rows))
  frame <- list(
    x = range(rows$x), y = heights, type = "n", log = if (logarithmic) "x" else "", las = 1, bty = "l",
    xlab = paste("Threshold of", rows$marker[1]), ylab = if (efficacy) "Efficacy" else "Estimate",
    main = paste(keys, unlist(rows[1, keys]), collapse = ", ")
  )
  do.call(graphics::plot.default, utils::modifyList(frame, own))
}

# At a tie that ends the curve, or over one threshold, an area has no width, so it is drawn as a bar.
draw_area <- function(x, lower, upper, colour, own) {
  thin <- own & (length(x) == 1 | (x %in% x[!own] & seq_along(x) %in% c(1, length(x))))
  graphics::segments(x[thin], lower[thin], x[thin], upper[thin], col = colour, lwd = 12, lend = 1)
  graphics::polygon(c(x, rev(x)), c(lower, rev(upper)), col = colour, border = NA)
}

draw_legend <- function(styles, shades, doubts, corner) {
  keys <- rbind(
    cbind(styles[c("name", "col", "lty", "pch")], bg = styles$col),
    data.frame(name = c("Interval", "Band"), col = shades, lty = 0, pch = 15, bg = shades),
    if (doubts) data.frame(name = "Status not OK", col = styles$col[1], lty = 0, pch = 21, bg = "white")
  )
  graphics::legend(corner, keys$name, col = keys$col, lty = keys$lty, pch = keys$pch, pt.bg = keys$bg,
                   pt.cex = ifelse(keys$pch == 15, 2, 1), bty = "n", cex = 0.85)
}
