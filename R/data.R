#' Simulated stream-sediment assay
#'
#' A simulated table of trace elements in ppm, as a laboratory would report it:
#' non-detects are text such as `"<0.5"`, and a few values are missing. The
#' logs are normal, with a mineralisation factor that raises Cu, Pb, As and Mo
#' together. The data are open: rows have no fixed total.
#'
#' @format A data frame of 60 rows:
#' \describe{
#'   \item{sample}{Character: a label.}
#'   \item{catchment}{Factor: `"north"` or `"south"`.}
#'   \item{Cu, Pb, As, Mo}{Character: ppm, with limits of 5, 4, 2 and 0.5.}
#'   \item{Zn, Ni}{Numeric: ppm. Zn has three missing values.}
#' }
#' @source Simulated by `data-raw/assay.R` in the package's repository.
#' @examples
#' head(assay)
#' head(replace_rounded(assay))
"assay"

#' Simulated microbiome counts
#'
#' A simulated, sparse table of sequencing reads. Log-abundances are normal with
#' three common factors, and each sample is a multinomial draw of a few hundred
#' to several thousand reads.
#'
#' @format An integer matrix of 40 samples (rows) by 60 taxa (columns).
#' @source Simulated by `data-raw/microbes.R` in the package's repository.
#' @examples
#' mean(microbes == 0)
#' replace_counts(microbes)[1:3, 55:60]
"microbes"
