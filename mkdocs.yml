site_name: hnx_coreplus
theme:
  name: readthedocs
  highlightjs: false
strict: true
exclude_docs: |
  *.py
validation:
  omitted_files: warn
  anchors: warn
markdown_extensions:
  - pymdownx.superfences
nav:
  - index.md
  - concepts.md
  - choosing.md
  - hypernetx.md
  - applications.md
  - analysis.md
  - tables.md
  - files.md
  - commands.md
  - performance.md
  - paper.md
  - limits.md
  - architecture.md
  - api.md
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            docstring_section_style: list
            docstring_options:
              warn_missing_types: false
            filters: ["!^_", "!^plot$", "!^embeddings$"]
            members_order: alphabetical
            separate_signature: true
            show_root_heading: true
            show_source: false
