"""The fingerprint baseline: a Morgan/Tanimoto top 10 with RDKit's BulkTanimotoSimilarity.

Usage: tanimoto.py COLLECTION.smi.gz CACHE. Answers each SMILES on standard input with the
milliseconds that its query took, from parsing to the ten best.
"""

import gzip
import os
import pickle
import sys
import time

import numpy
from rdkit import Chem, DataStructs
from rdkit.Chem import rdFingerprintGenerator

GENERATOR = rdFingerprintGenerator.GetMorganGenerator(radius=2, fpSize=2048)


def fingerprint(smiles: str) -> DataStructs.ExplicitBitVect:
    return GENERATOR.GetFingerprint(Chem.MolFromSmiles(smiles))


def load(collection: str, cache: str) -> list[DataStructs.ExplicitBitVect]:
    if not os.path.exists(cache):
        with gzip.open(collection, "rt") as lines:
            made = [fingerprint(line.split()[0]).ToBinary() for line in lines]
        with open(cache, "wb") as file:
            pickle.dump(made, file)
    with open(cache, "rb") as file:
        return [DataStructs.ExplicitBitVect(binary) for binary in pickle.load(file)]


def main() -> None:
    fingerprints = load(*sys.argv[1:])
    for line in sys.stdin:
        started = time.perf_counter()
        scores = numpy.array(DataStructs.BulkTanimotoSimilarity(fingerprint(line.strip()), fingerprints))
        best = numpy.argpartition(-scores, 10)[:10]
        sorted(best, key=lambda row: -scores[row])
        print(1000 * (time.perf_counter() - started), flush=True)


main()
