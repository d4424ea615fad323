site_name: rcopt
site_description: The cheapest reinforced-concrete frame or building that passes its design code and its earthquakes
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
  - Guides for engineers:
      - Describe a building: whole-buildings.md
      - Describe a frame: frame-file.md
      - Model a frame in a building: buildings.md
      - Review a design: report.md
      - Export a design: export.md
      - Run earthquake records: records.md
      - See what more money buys: trade-offs.md
      - Design a shear wall: walls.md
  - Guides for researchers:
      - Compare and tune algorithms: comparing.md
      - Choose or write an algorithm: algorithms.md
      - Use your own optimizer: problem.md
      - Add constraints and objectives: constraints.md
      - Vary a frame's keys: sweeps.md
      - Make training sets and networks: training-sets.md
      - Estimate and fit shear strength: shear.md
      - Resume, and use a cluster: long-runs.md
  - Explanations:
      - Code checks: code-checks.md
      - ACI 318-19: aci318-19.md
      - ACI 318-08 and basic detailing: aci318-08.md
      - Eurocodes: eurocodes.md
      - Laps, hooks and the bar schedule: bars.md
      - The pushover: pushover.md
      - Designs under ground motions: earthquakes.md
      - Time histories and collapse: time-histories.md
      - The analysis of a building: building-analysis.md
      - The search: search.md
      - The two solvers: solver.md
      - The lifetime cost: lifetime-cost.md
      - Shear-strength models: shear-models.md
  - Reference:
      - Glossary: glossary.md
      - Commands: commands.md
      - Flags: reference/flags.md
      - Keys: reference/keys.md
      - What input files may hold: inputs.md
      - Record files: record-files.md
      - Result files: results.md
      - Python API: reference/api.md
  - Evidence:
      - Validation: validation.md
      - Benchmarks: benchmarks.md
      - The source paper's study: paper.md
  - The project:
      - Changes: CHANGELOG.md
      - Contributing: CONTRIBUTING.md
