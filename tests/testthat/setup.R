# Tables and fits are plain lists, where a partial match would pick the wrong field in silence.
withr::local_options(warnPartialMatchDollar = TRUE, .local_envir = teardown_env())
withr::local_options(cli.progress_show_after = Inf, .local_envir = teardown_env())
# Some suggested packages ask the system for its time zone, and warn where it has no answer.
withr::local_envvar(TZ = "UTC", .local_envir = teardown_env())
