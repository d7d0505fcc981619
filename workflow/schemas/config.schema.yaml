# The keys that belong to no part. definitions.yaml holds the anchors.
properties:
  seed: {type: integer, minimum: 0, maximum: 1000000000000000}
  title: {type: string}
  results_dir: &folder {type: string, pattern: "^[^{}]+$"}
  reference_dir: *folder
  parts: {type: array, uniqueItems: true, items: *name}
