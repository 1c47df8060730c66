packages:
  # Outside this repository, name it by its address: `- git: ...` with a `revision`.
  - local: ../..
