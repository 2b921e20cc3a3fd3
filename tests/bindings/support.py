"""Runs the programs of the build that holds the package under test."""

import io
import json
import subprocess
from pathlib import Path

import numpy as np

import remanence

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(remanence.__file__).parents[2]
IRON_LOSS = ROOT / "examples/iron_loss"
STEEL = IRON_LOSS / "steel.toml"
MU0 = 4e-7 * np.pi


def run(*words, **options):
    done = subprocess.run([str(word) for word in words], text=True, capture_output=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def command(*words):
    return run(BUILD / "bin/remanence", *words)


def figures(*words):
    return json.loads(command(*words, "--json"))


def table(text):
    return np.genfromtxt(io.StringIO(text), delimiter=",", names=True, deletechars="")


def worst_error(result, reference):
    assert np.shape(result) == np.shape(reference)
    return np.abs(result - reference).max() / np.abs(reference).max()
