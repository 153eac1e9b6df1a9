"""Prints FIMO's hits of a MEME file in a FASTA record at a p-value of 1e-4: motif, start, strand, p and q."""

import sys

from Bio import SeqIO
from pymemesuite.common import Background, MotifFile, Sequence
from pymemesuite.fimo import FIMO

record = SeqIO.read(sys.argv[2], "fasta")
sequences = [Sequence(str(record.seq), name=b"s")]
with MotifFile(sys.argv[1]) as motifs:
    for motif in motifs:
        # The reader's own background is NCBI's, whatever the file says.
        uniform = Background.from_uniform(motif.alphabet)
        for hit in FIMO(both_strands=True).score_motif(motif, sequences, uniform).matched_elements:
            print(motif.accession.decode(), min(hit.start, hit.stop), hit.strand, hit.pvalue, hit.qvalue)
