# BIOM tables: version 1 is JSON and version 2 is HDF5 (https://biom-format.org). Both call the
# features "observations", and count rows and columns from 0.

# The bytes of a BIOM table, from an archive too.
detect_biom <- function(source, settings) {
  file <- settings$file
  start <- unpack_file(file, function(connection) readBin(connection, "raw", 512))
  if (is_zip(file)) {
    zipped_biom(file)
  } else if (is_tar(start)) {
    tarred_biom(read_bytes(file))
  } else if (is_hdf5(start) || is_json(start)) {
    read_bytes(file)
  }
}

read_biom <- function(source, bytes, settings) {
  settings$log$turned <- TRUE
  feature_frame(read_biom_bytes(bytes), settings)
}

is_hdf5 <- function(bytes) identical(bytes[1:4], as.raw(c(0x89, 0x48, 0x44, 0x46)))

is_json <- function(bytes) {
  start <- utils::head(bytes, 100)
  start <- start[!start %in% as.raw(c(9, 10, 13, 32, 0xef, 0xbb, 0xbf))]
  identical(start[1:2], charToRaw("{\""))
}

reject_biom <- function(reason) {
  reject_file(
    "The file cannot be read as a BIOM table: {reason}",
    "Check it with {.code biom validate-table}, or export it again."
  )
}

# Whatever a library finds wrong with the file becomes our error.
reading_biom <- function(code) {
  tryCatch(code, error = function(condition) {
    if (inherits(condition, "codazero_error")) rlang::cnd_signal(condition)
    reject_biom(condition_note(condition))
  })
}

read_biom_bytes <- function(bytes) {
  if (!is_hdf5(bytes)) {
    return(read_biom_json(bytes))
  }
  file <- tempfile(fileext = ".biom")
  on.exit(unlink(file))
  writeBin(bytes, file)
  read_biom_hdf5(file)
}

read_biom_json <- function(bytes) {
  check_installed("jsonlite", "to read a BIOM file of version 1")
  # Parsed JSON takes about ten times the memory of a number in a table.
  if (length(grepRaw(",", bytes, fixed = TRUE, all = TRUE)) > most_cells / 5) {
    raise_error("too_large", c(
      "The file is too large to read as JSON.",
      i = "Convert it with {.code biom convert --to-hdf5}."
    ))
  }
  reading_biom({
    biom <- parse_json(rawToChar(bytes[seq(grepRaw("{", bytes, fixed = TRUE), length(bytes))]))
    if (!all(c("rows", "columns", "data") %in% names(biom))) {
      reject_biom("it lacks rows, columns or data.")
    }
    ids <- function(axis) vapply(biom[[axis]], function(entry) json_text(entry[["id"]]), "")
    metadata <- function(axis) json_metadata(lapply(biom[[axis]], `[[`, "metadata"))
    values <- json_values(biom, length(biom$columns), length(biom$rows))
    biom_table(values, ids("columns"), ids("rows"), metadata("columns"), metadata("rows"))
  })
}

parse_json <- function(text) {
  Encoding(text) <- "UTF-8"
  jsonlite::parse_json(text)
}

json_text <- function(value) {
  value <- unlist(value)
  if (is.numeric(value)) value <- sprintf("%.15g", value)
  paste(value, collapse = "; ")
}

json_values <- function(biom, samples, features) {
  numbers <- unlist(biom$data) %||% double()
  if (!is.numeric(numbers)) reject_biom("its cells are not all numbers.")
  dense <- identical(tolower(unlist(biom[["matrix_type"]]) %||% guess_matrix_type(biom)), "dense")
  width <- if (dense) samples else 3
  fits <- all(lengths(biom$data) == width) && length(numbers) == width * length(biom$data)
  if (!fits || (dense && length(biom$data) != features)) {
    reject_biom("its data do not fit its rows and columns.")
  }
  numbers <- matrix(as.double(numbers), width)
  if (dense) numbers else spread_cells(numbers[2, ], numbers[1, ], numbers[3, ], samples, features)
}

# With three samples a full row is as long as a cell of a sparse table, whose places are distinct.
guess_matrix_type <- function(biom) {
  size <- c(length(biom$rows), length(biom$columns))
  full <- length(biom$data) == size[1] && all(lengths(biom$data) == size[2])
  places <- if (full && size[2] == 3) matrix(unlist(biom$data), 3)[1:2, , drop = FALSE]
  sparse <- !is.null(places) && all(places < size) && !anyDuplicated(t(places))
  if (full && !sparse) "dense" else "sparse"
}

# A named list of text columns. A list without names, as biomformat writes it, is a taxonomy.
json_metadata <- function(entries) {
  entries <- lapply(entries, function(entry) {
    if (length(entry) > 0 && is.null(names(entry))) list(taxonomy = entry) else entry
  })
  fields <- unique(unlist(lapply(entries, names)))
  lapply(stats::setNames(nm = fields), function(field) {
    vapply(entries, function(entry) json_text(entry[[field]]), "")
  })
}

read_biom_hdf5 <- function(file) {
  check_installed("rhdf5", "from Bioconductor, to read a BIOM file of version 2 or a .qza")
  reading_biom({
    listing <- rhdf5::h5ls(file, recursive = 3)
    listing <- listing[listing$otype == "H5I_DATASET", ]
    paths <- paste(listing$group, listing$name, sep = "/")
    # A small file can declare a huge data set.
    extents <- regmatches(listing$dim, gregexpr("[0-9]+", listing$dim))
    sizes <- vapply(extents, function(extent) prod(as.double(extent)), 0)
    if (any(sizes > most_cells) || sum(sizes) > 5 * most_cells) reject_size()
    read <- function(path) {
      if (!path %in% paths) reject_biom(paste0("it lacks ", path, "."))
      rhdf5::h5read(file, path, bit64conversion = "double")
    }
    samples <- hdf5_text(read("/sample/ids"))
    features <- hdf5_text(read("/observation/ids"))
    biom_table(
      hdf5_values(read, length(samples), length(features)), samples, features,
      hdf5_metadata(read, paths, "/sample/metadata"),
      hdf5_metadata(read, paths, "/observation/metadata")
    )
  })
}

# The cells are stored sample by sample, and `indptr` says where each sample's begin.
hdf5_values <- function(read, samples, features) {
  field <- function(name) as.double(read(paste0("/sample/matrix/", name)))
  counts <- diff(field("indptr"))
  values <- field("data")
  if (length(counts) != samples || any(counts < 0) || sum(counts) != length(values)) {
    reject_biom("its data do not fit its samples.")
  }
  spread_cells(rep(seq_len(samples) - 1, counts), field("indices"), values, samples, features)
}

hdf5_text <- function(values) {
  text <- iconv(as.character(values), "UTF-8", "UTF-8", sub = "byte")
  if (length(dim(values)) < 2) {
    return(text)
  }
  # Lineages are padded to one length with empty strings.
  sub("(; )+$", "", apply(array(text, dim(values)), 2, paste, collapse = "; "))
}

# Version 2.0 has one string of JSON, and 2.1 a data set for each field.
hdf5_metadata <- function(read, paths, group) {
  if (group %in% paths) {
    check_installed("jsonlite", "to read a BIOM file of version 2.0")
    return(json_metadata(parse_json(as.character(read(group)))))
  }
  fields <- paths[dirname(paths) == group]
  lapply(stats::setNames(fields, basename(fields)), function(path) hdf5_text(read(path)))
}

# A matrix of samples by features from its cells. A cell that is listed twice is their sum.
spread_cells <- function(sample, feature, value, samples, features) {
  if (as.double(samples) * features > most_cells) reject_size()
  inside <- all(sample %in% (seq_len(samples) - 1)) && all(feature %in% (seq_len(features) - 1))
  if (!inside || length(feature) != length(value)) {
    reject_biom("a cell lies outside its rows and columns.")
  }
  values <- matrix(0, samples, features)
  at <- 1 + sample + samples * feature
  if (anyDuplicated(at)) {
    value <- rowsum(value, at, reorder = FALSE)
    at <- unique(at)
  }
  values[at] <- value
  values
}

biom_table <- function(values, samples, features, sample_fields, feature_fields) {
  if (length(values) == 0) reject_biom("it has no samples, or no features.")
  if (any(lengths(sample_fields) != length(samples)) ||
    any(lengths(feature_fields) != length(features))) {
    reject_biom("its metadata do not fit its samples and features.")
  }
  new_feature_table(
    values, features, c(list(sample = samples), lapply(sample_fields, typed_column)),
    lapply(feature_fields, typed_column)
  )
}
