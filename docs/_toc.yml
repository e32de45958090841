# The site's navigation. The build fails for a page that is missing here.
root: index
subtrees:
  - caption: Getting started
    entries:
      - file: analyst
      - file: scientist
      - file: threats
  - caption: How-to guides
    entries:
      - file: groups
      - file: communities
      - file: own-detectors
      - file: attacks
      - file: evaluation
      - file: reports
      - file: long-runs
      - file: gpu
      - file: containers
  - caption: Reference
    entries:
      - file: commands
      - file: api
      - file: input
      - file: reference
      - file: detectors
      - file: glossary
  - caption: Explanation
    entries:
      - file: guarantee
      - file: exact
      - file: smoothing
      - file: experiments
      - file: performance
      - file: cuda
      - file: architecture
