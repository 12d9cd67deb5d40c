# Draws a report's figure with R's own graphics. The tool writes one shape a
# line, of four kinds, and has clipped them already.
draw_svg <- function(path) {
  lines <- readLines(path, encoding = "UTF-8", warn = FALSE)
  size <- numbers(attribute(lines[1], "viewBox"))[3:4]
  margins <- graphics::par(mar = c(0, 0, 0, 0))
  on.exit(graphics::par(margins))
  graphics::plot.new()
  graphics::plot.window(
    c(0, size[1]), c(size[2], 0),
    asp = 1, xaxs = "i", yaxs = "i"
  )
  inches <- abs(diff(graphics::grconvertX(0:1, to = "inches")))
  for (line in lines) {
    kind <- sub("^ *<([a-z]*).*", "\\1", line)
    if (kind == "text") {
      draw_text(line, inches)
    } else if (kind %in% c("polyline", "polygon", "ellipse")) {
      draw_shape(line, kind, inches)
    }
  }
}

draw_text <- function(line, inches) {
  place <- numbers(attribute(line, "transform"))
  text <- sub("^[^>]*>(.*)</text>.*$", "\\1", line)
  entities <- c("&lt;" = "<", "&gt;" = ">", "&quot;" = "\"", "&amp;" = "&")
  for (entity in names(entities)) {
    text <- gsub(entity, entities[[entity]], text, fixed = TRUE)
  }

  # Not every device has arrows.
  text <- gsub("\u2192", ">", gsub("\u2190", "<", text))
  across <- c(start = 0, middle = 0.5, end = 1)[attribute(line, "text-anchor")]
  points <- 72 * inches * numbers(attribute(line, "font-size"))
  graphics::text(
    place[1], place[2], text,
    adj = c(across, 0), srt = -c(place, 0)[3],
    cex = points / graphics::par("ps") / graphics::par("cex"),
    font = if (numbers(attribute(line, "font-weight")) > 500) 2 else 1,
    col = colour(attribute(line, "fill"))
  )
}

draw_shape <- function(line, kind, inches) {
  at <- matrix(numbers(attribute(line, "points")), nrow = 2)
  if (kind == "ellipse") {
    of <- function(name) numbers(attribute(line, name))
    angles <- seq(0, 2 * pi, length.out = 25)
    at <- c(of("cx"), of("cy")) +
      c(of("rx"), of("ry")) * rbind(cos(angles), sin(angles))
  }
  style <- function(name) first_group(line, paste0("[\";]", name, ":([^;\"]*)"))
  stroke <- colour(style("stroke"), style("stroke-opacity"))
  width <- 96 * inches * max(0.5, numbers(style("stroke-width")))
  dash <- if (is.na(style("stroke-dasharray"))) "solid" else "dashed"
  if (kind == "polyline") {
    graphics::lines(t(at), col = stroke, lwd = width, lty = dash, lend = "butt")
  } else {
    fill <- colour(style("fill"), style("fill-opacity"))
    graphics::polygon(t(at), col = fill, border = stroke, lwd = width)
  }
}

colour <- function(text, opacity = NA) {
  if (is.na(text) || text == "none") {
    return(NA)
  }
  if (startsWith(text, "rgb")) {
    text <- grDevices::rgb(t(numbers(text)), maxColorValue = 255)
  }
  grDevices::adjustcolor(text, c(numbers(opacity), 1)[1])
}

attribute <- function(line, name) {
  first_group(line, paste0(" ", name, "=\"([^\"]*)"))
}

first_group <- function(line, pattern) {
  regmatches(line, regexec(pattern, line))[[1]][2]
}

numbers <- function(text) {
  if (is.na(text)) {
    return(numeric())
  }
  as.numeric(regmatches(text, gregexpr("-?[0-9.]+", text))[[1]])
}
