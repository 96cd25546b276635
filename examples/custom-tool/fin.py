"""A tool in Python that follows the tool contract: a straight fin, by its closed form.

The script is a JSON file. Any of its numbers can be overridden with --set NAME=VALUE.
"""
import argparse
import json
import math
import os
import sys

parser = argparse.ArgumentParser()
parser.add_argument("script")
parser.add_argument("--out-dir", default=".")
parser.add_argument("--search", action="append", default=[])
parser.add_argument("--set", action="append", default=[])
parser.add_argument("--threads")
for switch in ("--check", "--json", "--quiet"):
    parser.add_argument(switch, action="store_true")
options = parser.parse_args()

try:
    with open(options.script, encoding="utf-8") as file:
        fin = json.load(file)
    given = dict(setting.split("=", 1) for setting in options.set)
    names = ("length", "thickness", "conductivity", "filmCoefficient")
    params = {name: float(given.get(name, fin[name])) for name in names}
except (OSError, KeyError, ValueError) as error:
    print(f"{options.script}: {error!r}", file=sys.stderr)
    sys.exit(2)

# The runner learns from these lists when the step has to run again.
summary = {
    "formatVersion": 1,
    "tool": "fin",
    "version": "1",
    "status": "ok",
    "reads": [os.path.abspath(options.script)],
    "writes": [],
    "params": params,
    "metrics": {},
    "warnings": [],
}

if not options.check:
    decay = math.sqrt(2 * params["filmCoefficient"] / (params["conductivity"] * params["thickness"]))
    reach = decay * params["length"]
    summary["metrics"] = {"efficiency": math.tanh(reach) / reach}
    summary["writes"] = ["profile.csv"]
    with open(os.path.join(options.out_dir, "profile.csv"), "w", encoding="utf-8") as file:
        file.write("position,excess\n")
        for step in range(11):
            share = step / 10
            file.write(f"{share * params['length']},{math.cosh(reach * (1 - share)) / math.cosh(reach)}\n")
    with open(os.path.join(options.out_dir, "fin.fin.json"), "w", encoding="utf-8") as file:
        json.dump(summary, file, indent=2)

if options.json:
    print(json.dumps(summary))
