site_name: rcopt
site_description: The cheapest reinforced-concrete frame that passes a design code and an OpenSees pushover
strict: true
use_directory_urls: false  # so that the pages open from the disk

theme:
  name: material
  font: false  # nothing is fetched
  features: [navigation.sections, navigation.footer, content.code.copy, search.highlight]
  palette:
    primary: blue grey
    accent: deep orange

extra:
  generator: false
  polyfills: [iframe-worker.js]
extra_css: [manual.css]

plugins: [search, offline]
hooks: [manual/site.py]

markdown_extensions:
  - tables
  - toc:
      permalink: true
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}  # as on GitHub
  - pymdownx.saneheaders  # a line may start with a bar size, such as #7
  - pymdownx.highlight
  - pymdownx.superfences

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Overview: README.md
  - Tutorials:
      - From a floor plan to a design: tutorial.md
      - For researchers: researcher.md
  - How to:
      - Describe a building: whole-buildings.md
      - Describe a frame: frame-file.md
      - Model a frame in a building: buildings.md
      - Review the calculations: report.md
      - Export a design: export.md
      - Run earthquake records: records.md
      - See what more money buys: trade-offs.md
      - Make training sets: training-sets.md
      - Use your own optimizer: problem.md
      - Add constraints and objectives: constraints.md
      - Compare algorithms: comparing.md
      - Vary a frame's keys: sweeps.md
      - Resume, and use a cluster: long-runs.md
      - Design a shear wall: walls.md
      - Fit shear strength: shear.md
  - Reference:
      - Keys: reference/keys.md
      - Flags: reference/flags.md
      - Python API: reference/api.md
      - Commands and results: commands.md
      - Record files: record-files.md
  - Methods:
      - Code checks, ACI 318-08: code-checks.md
      - ACI 318-19: aci318-19.md
      - Eurocodes: eurocodes.md
      - The pushover: pushover.md
      - Designs under ground motions: earthquakes.md
      - The two solvers: solver.md
      - The search: search.md
      - Algorithms: algorithms.md
  - Evidence:
      - Validation: validation.md
      - Benchmarks: benchmarks.md
      - The paper's study: paper.md
  - The project:
      - Changes: CHANGELOG.md
      - Contributing: CONTRIBUTING.md
