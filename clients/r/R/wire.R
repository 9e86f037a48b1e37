# Writes a limen.v1.RunRequest, and reads each limen.v1.RunResponse, in the wire format of Protocol Buffers.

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

wire_count <- function(number, count) {
  varints(c(8 * number, count))
}

wire_texts <- function(number, texts) {
  unlist(lapply(as_utf8(as.character(texts)), function(text) wire_field(number, charToRaw(text))))
}

# In the C locale R does not know what its own bytes mean. They are nearly always UTF-8.
as_utf8 <- function(texts) {
  known <- Encoding(texts) != "unknown" | !validUTF8(texts)
  texts[known] <- iconv(enc2utf8(texts[known]), "UTF-8", "UTF-8", sub = "byte")
  texts
}

wire_column <- function(name, cells, label, zone) {
  missing <- if (is.null(cells)) logical() else is.na(cells)
  values <- if (is.factor(cells)) {
    codes <- replace(as.integer(cells) - 1L, missing, 0L)
    wire_field(3, c(wire_texts(1, levels(cells)), wire_field(2, varints(codes))))
  } else if (!is.null(cells)) {
    wire_field(2, wire_field(1, writeBin(replace(cells, missing, 0), raw(), endian = "little")))
  }
  wire_field(1, c(wire_texts(1, name), values, wire_field(4, varints(which(missing) - 1)), wire_texts(5, label),
                  wire_texts(6, zone)))
}

wire_request <- function(command, operand, plan, tables, token, more) {
  entries <- lapply(plan, function(entry) {
    wire_field(6, c(wire_texts(1, entry$name), wire_texts(2, entry$values), wire_texts(3, entry$column)))
  })
  # The table with no name is the cohort.
  frames <- Map(function(name, table) {
    if (nzchar(name)) wire_field(7, c(wire_texts(1, name), wire_field(2, table))) else wire_field(2, table)
  }, names(tables), tables)
  c(unlist(frames, use.names = FALSE), wire_texts(3, token), wire_texts(4, command), wire_texts(5, operand),
    unlist(entries), more)
}

# The number that starts at a place, and the place after it; NULL if its end has not arrived.
read_varint <- function(bytes, at) {
  digits <- as.integer(bytes[at - 1 + seq_len(min(10, length(bytes) - at + 1))])
  size <- match(TRUE, digits < 128)
  if (!is.na(size)) list(value = sum(digits[seq_len(size)] %% 128 * 128^(seq_len(size) - 1)), after = at + size)
}

# A message's fields, named by their numbers. Each is a whole number or bytes.
read_fields <- function(bytes) {
  fields <- list()
  at <- 1
  while (at <= length(bytes)) {
    tag <- read_varint(bytes, at)
    kind <- tag$value %% 8
    first <- if (kind == 1) list(value = 8, after = tag$after) else read_varint(bytes, tag$after)
    value <- if (kind == 0) first$value else bytes[first$after - 1 + seq_len(first$value)]
    fields <- c(fields, structure(list(value), names = tag$value %/% 8))
    at <- first$after + if (kind == 0) 0 else first$value
  }
  fields
}

# The messages that have arrived whole, and the count of their bytes.
read_messages <- function(bytes) {
  messages <- list()
  at <- 1
  while (!is.null(size <- read_varint(bytes, at)) && size$after + size$value - 1 <= length(bytes)) {
    messages[[length(messages) + 1]] <- read_fields(bytes[size$after - 1 + seq_len(size$value)])
    at <- size$after + size$value
  }
  list(messages = messages, size = at - 1)
}

texts_field <- function(fields, number) {
  texts <- vapply(fields[names(fields) == number], rawToChar, "", USE.NAMES = FALSE)
  Encoding(texts) <- "UTF-8"
  texts
}

# Every value of a field of text, joined; NA if it has none.
text_field <- function(fields, number, between = "") {
  texts <- texts_field(fields, number)
  if (length(texts) > 0) paste(texts, collapse = between) else NA_character_
}

numbers_field <- function(fields, number) {
  bytes <- c(raw(), fields[[as.character(number)]])
  readBin(bytes, 0, length(bytes) / 8, endian = "little")
}

number_field <- function(fields, number) {
  c(numbers_field(fields, number), 0)[1]
}

messages_field <- function(fields, number) {
  lapply(unname(fields[names(fields) == number]), read_fields)
}

count_field <- function(fields, number) {
  as.integer(c(fields[[as.character(number)]], NA)[1])
}
