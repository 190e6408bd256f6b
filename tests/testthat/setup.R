# Tables and fits are plain lists, where a partial match would pick the wrong field in silence.
withr::local_options(warnPartialMatchDollar = TRUE, .local_envir = teardown_env())
withr::local_options(cli.progress_show_after = Inf, .local_envir = teardown_env())
