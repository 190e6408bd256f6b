test_that("a list of results becomes a table", {
  expect_error(read_lab("long"), "units = \"mg/L\"", class = "codazero_error_units")
  file <- test_path("inputs", "lab", "long.csv")
  expect_message(x <- read_composition(file, units = "mg/L"), "long = FALSE")
  expect_identical(forget_parts(x), data.frame(
    site = c("K1", "K2", "K3"), Ca = c(41, 58, 33), Mg = c(12, 9, 15),
    Fe = as_part(c("<0.02", "0.13", "0.075"))
  ))
  as_it_stands <- read_lab("long", long = FALSE)
  expect_identical(dim(as_it_stands), c(9L, 6L))
  expect_identical(x, pivot_parts(
    as_it_stands, site, analyte, result, flag = qualifier, limit = limit, unit = unit,
    units = "mg/L"
  ))
  expect_error(read_lab("metadata", long = TRUE), "pivot_parts", class = "codazero_error_names")
})

test_that("the Water Quality Portal's files are read under their old and new names", {
  old <- readLines(test_path("inputs", "lab", "water-portal.csv"))
  new <- paste(
    "Activity_ActivityIdentifier", "Activity_StartDate", "Location_Identifier",
    "Result_ResultDetectionCondition", "Result_Characteristic", "Result_SampleFraction",
    "Result_Measure", "Result_MeasureUnit", "DetectionLimit_MeasureA",
    "DetectionLimit_MeasureUnitA",
    sep = ","
  )
  for (header in c(old[1], chartr("/", ".", old[1]), new)) {
    x <- read_quietly(header, old[-1], units = "mg/L")
    expect_identical(part_names(x), c("Calcium", "Sodium", "Iron"))
    expect_identical(c(x[[1]], x[[3]]), c("a1", "a2", "a3", "SITE-1", "SITE-2", "SITE-1"))
    expect_identical(shown(x$Iron), c("<0.01", "0.13", "0.075"))
    expect_identical(x$Sodium, c(7.5, 12, NA))
  }
  more <- paste0("a3,2022-07-19,SITE-1,", c(
    ",Iron,Total,0.2,mg/l,,", ",\"Temperature, water\",,-0.5,deg C,,", ",pH,,7.1,std units,,",
    ",Weather,,Light rain,,,", "Present Above Quantification Limit,Sodium,Dissolved,,,200,mg/l"
  ))
  expect_message(x <- read_lines(old, more, units = "mg/L"), "Iron, Total")
  expect_identical(part_names(x), c("Calcium", "Sodium", "Iron, Dissolved", "Iron, Total"))
  expect_identical(c(x[["Temperature, water"]][3], x[["Iron, Total"]]), c(-0.5, NA, NA, 0.2))
  expect_identical(c(x$Weather[3], shown(x$Sodium)[3]), c("Light rain", ">200"))
})

test_that("other agencies' lists give the same table", {
  lists <- list(
    c(
      paste0(
        "sys_sample_code,sample_type_code,chemical_name,cas_rn,result_value,detect_flag,",
        "lab_qualifiers,method_detection_limit,reporting_detection_limit,result_unit"
      ),
      "a,N,Cu,7440-50-8,,N,U,0.3,2,ug/l", "a,N,Zn,7440-66-6,5,Y,J,1,10,ug/l",
      "mb,LB,Zn,7440-66-6,1,Y,,1,10,ug/l",
      "b,N,Cu,7440-50-8,3,Y,N*,0.3,2,ug/l", "b,N,Zn,7440-66-6,,N,U,1,4,ug/l"
    ),
    c(
      "# retrieved", "site_no\tsample_dt\tparm_cd\tremark_cd\tresult_va", "15s\t10d\t5s\t1s\t12s",
      "01\t2020-01-01\t01040\t<\t2", "01\t2020-01-01\t01090\tE\t5", "01\t2020-02-01\t01040\t\t3",
      "01\t2020-02-01\t01090\t<\t4"
    ),
    c(
      paste0(
        "@id,sample.samplingPoint.notation,sample.sampleDateTime,determinand.label,",
        "resultQualifier.notation,result,determinand.unit.label"
      ),
      paste0("http://example.org/", 1:4, ",P1,2020-01-0", c(1, 1, 2, 2), "T09:00:00,",
             c("Copper,<,2", "Zinc,,5", "Copper,,3", "Zinc,<,4"), ",ug/l")
    ),
    c("Site;Season;Parameter;Value", "p;wet;Cu;<2", "p;wet;Zn;5,0", "p;dry;Cu;3", "p;dry;Zn;<4",
      "q;wet;Cu;1", "q;wet;Zn;1")
  )
  for (lines in lists) {
    x <- read_quietly(lines)[1:2, ]
    expect_identical(unname(lapply(x[part_names(x)], shown)), list(c("<2", "3"), c("5", "<4")))
  }
})

test_that("repeated results are an error that names its way out", {
  lines <- c(readLines(test_path("inputs", "lab", "long.csv")), "K2,Ca,60,mg/L,,0.5")
  expect_error(
    read_lines(lines, units = "mg/L"), "lines 5 and 11", class = "codazero_error_duplicates"
  )
  expect_identical(read_quietly(lines, units = "mg/L", duplicates = "first")$Ca, c(41, 58, 33))
  expect_identical(read_quietly(lines, units = "mg/L", duplicates = "mean")$Ca, c(41, 59, 33))
  lines[11] <- "K2,Ca,-9999,mg/L,,0.5"
  expect_error(
    read_lines(lines, units = "mg/L", duplicates = "mean"), "line 11",
    class = "codazero_error_negative"
  )
})

test_that("a wide table is not taken for a list", {
  x <- doubting(read_quietly("id,Element,Value,Cu,Zn", "a,rib,3,1,2", "a,tibia,4,5,6"))
  expect_identical(nrow(x), 2L)
})

test_that("analytes and flags are found by their cells, under any name", {
  x <- read_quietly(
    "SITE_NO,ZONE,CHEM_CODE,RESULT_LETTER,VALUE,UNIT", "1,52,Fe,,1.5,%", "1,52,Cu,<,2,ppm",
    "2,53,Fe,>,10,%", "2,53,Cu,M,30,ppm", units = "ppm"
  )
  expect_identical(part_names(x), c("Fe", "Cu"))
  expect_identical(c(shown(x$Fe), shown(x$Cu)), c("15000", ">100000", "<2", "30"))
  expect_identical(x$ZONE, c(52, 53))

  lines <- c("a,Cu,U,2", "a,Zn,,9", "b,Cu,J,3", "b,Zn,,8")
  expect_identical(shown(read_quietly("id,analyte,Val_Qual,result", lines)$Cu), c("<2", "3"))
  expect_identical(read_quietly("id,analyte,reach,result", lines)$Cu, c(2, 3))
  lines <- c("plot,treatment,value", "a,N,2", "a,P,9", "b,N,3", "b,P,8")
  expect_few_parts(plots <- read_quietly(lines))
  expect_identical(names(plots), c("plot", "treatment", "value"))
})

test_that("results from different sites are never one sample", {
  x <- read_quietly("sample_kind,site,analyte,result", "core,a,Cu,1", "core,b,Zn,2", "soil,c,Cu,3")
  expect_identical(x$site, c("a", "b", "c"))
  expect_identical(x$Zn, c(NA, 2, NA))
})

test_that("parts that are only codes are pointed out", {
  lines <- c("site,p00400,p00915,p00925", "a,6.7,11,4", "b,6.9,10,3")
  expect_message(x <- read_lines(lines), "only by codes")
  expect_identical(part_names(set_parts(x, -p00400)), c("p00915", "p00925"))
})
