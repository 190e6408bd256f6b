# Which columns of a data frame are parts when the user does not say.
find_part_columns <- function(columns) {
  roles <- rep("numeric", length(columns))
  for (j in seq_along(columns)) {
    column <- columns[[j]]
    if (!is.numeric(column) || is.array(column)) roles[j] <- column_role(column)
  }
  # Whole numbers typed as text are labels, unless the whole table was read as text.
  digits <- roles == "digits"
  if (any(digits) && !any(roles == "numeric")) {
    roles[digits & !looks_like_label(names(columns))] <- "cells"
  }
  roles == "numeric" | roles == "cells"
}

looks_like_label <- function(names) {
  words <- "id|no|nr|number|name|code|label|sample|site|station|batch|group|year|date"
  spelt <- clean_text(gsub("([a-z])([A-Z])", "\\1_\\2", names, useBytes = TRUE))
  # NO is nitric oxide.
  grepl(paste0("(^|[^a-z])(", words, ")s?[^a-z0-9]*$"), spelt) & names != "NO"
}
