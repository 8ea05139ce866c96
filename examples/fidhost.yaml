# Registers the examples. See README.md.
plugins:
  uniform:
    command: [uniform/fidhost-uniform]
  loglinear:
    command: [loglinear/fidhost-loglinear]
  lognormal:
    command: [env, PYTHONPATH=../core/python, python3, lognormal.py]
  geometric:
    command: [env, PYTHONPATH=../core/python, python3, geometric.py]
