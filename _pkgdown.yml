template:
  bootstrap: 5

reference:
- title: Start here
  contents: [codazero-package, codazero_containers, codazero_departures]
- title: Read
  contents:
  - read_composition
  - codazero_sequencing
  - pivot_parts
  - set_parts
  - as_part
  - with_assay
- title: Replace
  contents:
  - replace_rounded
  - replace_counts
  - replace_missing
  - codazero_fit
  - draw_replacements
  - dirichlet_mean
  - step_replace_rounded
- title: Models
  contents: [starts_with("method_")]
- title: Counts
  contents: [even_depth, lump_parts]
- title: Choose and check a method
  contents:
  - zero_patterns
  - compare_methods
  - audit_replacement
  - study_sensitivity
  - study_count_priors
  - censor_below
- title: Geometry
  contents: [coda_close, coda_clr, coda_basis, coda_dist, coordinate_states, coda_simulate]
- title: Estimate and test
  contents: [coda_mean, coda_variation, coda_test]
- title: Outliers
  contents: [coda_outliers, cluster_outliers, coda_atypicality]
- title: Pictures
  contents:
  - plot_ternary
  - plot_coordinates
  - plot_biplot
  - plot_dendrogram
  - plot.coda_outliers
  - scale_x_coda_part
- title: Data
  contents: [assay, microbes, bauxite, grains, count_scenarios]
