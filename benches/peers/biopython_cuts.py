"""Prints Biopython's cuts of a FASTA record with every enzyme that can be bought: name, and bases before the cut."""

import sys

from Bio import Restriction, SeqIO

sequence = SeqIO.read(sys.argv[1], "fasta").seq
for enzyme in Restriction.CommOnly:
    for cut in set(enzyme.search(sequence, linear=False)):
        print(enzyme, (cut - 1) % len(sequence))
