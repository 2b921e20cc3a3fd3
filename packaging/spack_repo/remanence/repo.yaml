repo:
  namespace: remanence
  api: v2.2
