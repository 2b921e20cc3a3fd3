# scripts/docs runs this, once build_site.py has gathered the pages.
site_name: Remanence
docs_dir: ../build/manual/pages
site_dir: ../build/manual/site
use_directory_urls: false  # so that it opens from the disk

theme:
  name: material
  custom_dir: theme
  font: false  # it would fetch one
  palette: {primary: deep purple}
  features: [navigation.top]
extra: {generator: false}
extra_css: [katex/katex.min.css, assets/manual.css]
extra_javascript: [katex/katex.js, assets/equations.js]

# So that a search finds a method or a key without what stands before its dot.
plugins:
  - search: {separator: '[\s\-.]+'}

markdown_extensions:
  - toc: {permalink: true, toc_depth: 3}
  - pymdownx.arithmatex: {generic: true, tex_inline_wrap: ["", ""], tex_block_wrap: ["", ""]}
  - pymdownx.highlight
  - pymdownx.superfences:
      custom_fences:
        - name: math
          class: arithmatex
          format: !!python/name:pymdownx.superfences.fence_div_format

nav:
  - Overview: index.md
  - Your first model: first-model.md
  - Choosing a law: choosing-a-law.md
  - When it goes wrong: troubleshooting.md
  - Cookbooks:
      - Transformer: transformer.md
      - Relay: relay.md
      - Motor: motor.md
      - Ferrite at high frequency: ferrite.md
      - Recording film: recording-film.md
  - Building a model:
      - case-files.md
      - machines.md
      - windings.md
      - eddy-currents.md
      - coils.md
      - open-space.md
      - settling.md
      - energy.md
      - clusters.md
      - thin-film.md
  - Materials:
      - Material files: materials.md
      - fitting.md
      - Loss data: loss-data.md
      - stop.md
      - sheets.md
      - jiles-atherton.md
      - hodgdon.md
  - In your own code:
      - installing.md
      - library.md
      - bindings.md
  - Theory: theory.md
  - Reference:
      - case-keys.md
      - parameters.md
      - api.md
      - Python: api/python.md
      - glossary.md
  - How well it does:
      - verification.md
      - devices.md
      - robustness.md
      - performance.md
  - Appendices:
      - releases.md
      - misprints.md
      - developing.md
