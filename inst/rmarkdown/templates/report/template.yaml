name: Report on a compositional table
description: >
  Zeros, suspect cells, a replacement with its audit and sensitivity, a biplot and a methods
  paragraph, for amounts or counts.
create_dir: false
