# Writes the engine's request, a limen.v1.RunRequest, in the wire format of Protocol Buffers.

# Whole numbers, seven bits to a byte, with the top bit set on all but each one's last.
varints <- function(numbers) {
  if (length(numbers) == 0) {
    return(raw())
  }
  shifted <- outer(128^(0:floor(log(max(1, numbers) + 0.5, 128))), numbers, function(unit, number) number %/% unit)
  as.raw((shifted %% 128 + 128 * (shifted >= 128))[shifted > 0 | row(shifted) == 1])
}

wire_field <- function(number, bytes) {
  c(varints(c(8 * number + 2, length(bytes))), bytes)
}

wire_texts <- function(number, texts) {
  unlist(lapply(as_utf8(texts), function(text) wire_field(number, charToRaw(text))))
}

# In the C locale R does not know what its own bytes mean. They are nearly always UTF-8.
as_utf8 <- function(texts) {
  known <- Encoding(texts) != "unknown" | !validUTF8(texts)
  texts[known] <- iconv(enc2utf8(texts[known]), "UTF-8", "UTF-8", sub = "byte")
  texts
}

wire_column <- function(name, cells, label) {
  missing <- if (is.null(cells)) logical() else is.na(cells)
  values <- if (is.factor(cells)) {
    codes <- replace(as.integer(cells) - 1L, missing, 0L)
    wire_field(3, c(wire_texts(1, levels(cells)), wire_field(2, varints(codes))))
  } else if (!is.null(cells)) {
    wire_field(2, wire_field(1, writeBin(replace(cells, missing, 0), raw(), endian = "little")))
  }
  wire_field(1, c(wire_texts(1, name), values, wire_field(4, varints(which(missing) - 1)), wire_texts(5, label)))
}

# With its length before it, so that the engine need not wait for the end of its input.
wire_request <- function(words, table, token) {
  bytes <- c(wire_texts(1, words), if (!is.null(table)) wire_field(2, table), wire_texts(3, token))
  c(varints(length(bytes)), bytes)
}
