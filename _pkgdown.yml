template:
  bootstrap: 5

reference:
- title: Start here
  contents:
  - codazero-package
  - read_composition
  - report_composition
  - replace_rounded
  - replace_counts
  - replace_missing
  - audit_replacement
  - plot_biplot
  - write_composition
- title: Prepare a table
  contents: [set_parts, codazero_sequencing, pivot_parts, lump_parts, with_assay, as_part]
- title: Describe
  contents: [zero_patterns, coda_summary, coda_mean, coda_variation]
- title: Find wrong cells and outliers
  contents:
  - cell_outliers
  - plot.coda_cell_outliers
  - coda_outliers
  - plot.coda_outliers
  - cluster_outliers
  - coda_atypicality
- title: Choose a method
  contents:
  - compare_methods
  - study_sensitivity
  - study_count_priors
  - censor_below
  - dirichlet_mean
  - starts_with("method_")
- title: Compare groups
  contents: [coda_test, even_depth, draw_replacements]
- title: Treat new rows alike
  contents: [codazero_fit, step_replace_rounded]
- title: Take log-ratios
  contents: [coda_clr, coda_basis, coda_dist, coordinate_states]
- title: Compute with compositions
  contents: [coda_close, coda_simulate]
- title: Draw
  contents: [plot_ternary, plot_coordinates, plot_dendrogram, scale_x_coda_part]
- title: Background
  contents: [codazero_containers, codazero_departures]
- title: Simulated data
  contents: [assay, microbes, bauxite, grains, count_scenarios]
