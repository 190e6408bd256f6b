# phyloseq objects and their otu_tables, with taxa in rows or in columns.
read_phyloseq <- function(x, roles) {
  otus <- phyloseq::otu_table(x)
  counts <- methods::as(otus, "matrix")
  read_inner(if (phyloseq::taxa_are_rows(otus)) t(counts) else counts, roles)
}

write_phyloseq <- function(x, table, cells, log_ratios) {
  if (is.null(cells)) {
    return(x)
  }
  in_rows <- phyloseq::taxa_are_rows(x)
  values <- write_inner(table, cells, log_ratios)
  otus <- phyloseq::otu_table(if (in_rows) t(values) else values, in_rows)
  if (methods::is(x, "otu_table")) {
    return(otus)
  }
  # The package's own setter rebuilds the object, and may reorder its taxa.
  x@otu_table <- otus
  x
}

phyloseq_container <- list(
  accepts = function(x) is_s4(x, "phyloseq") || is_s4(x, "otu_table"),
  read = read_phyloseq,
  write = write_phyloseq,
  column_names = function(x) phyloseq::taxa_names(x),
  variable = function(x, name) {
    samples <- if (methods::is(x, "phyloseq")) phyloseq::sample_data(x, errorIfNULL = FALSE)
    samples[[name]][match(phyloseq::sample_names(x), row.names(samples))]
  }
)
